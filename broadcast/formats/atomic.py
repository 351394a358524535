"""Writing a file so that it is either whole or untouched."""

from __future__ import annotations

import gzip
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, cast

from broadcast.model.errors import InputError


def require_writable(path: str | os.PathLike[str]) -> None:
    """Fail now, before a long search, if the file could not be written afterwards."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if is_stream(target):
        return
    folder = target.resolve().parent
    if not folder.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {target.parent}")
    if not os.access(folder, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A binary file that replaces `path` on success. It is gzipped if the name ends in `.gz`."""
    require_writable(path)
    try:
        with _replacing(Path(path)) as file:
            if os.fspath(path).endswith(".gz"):
                with gzip.GzipFile("", "wb", 3, file, mtime=0) as zipped:
                    yield cast(IO[bytes], zipped)
            else:
                yield file
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def is_stream(path: Path) -> bool:
    """A pipe, a device or a file that the shell holds open must be written to, not replaced."""
    return path.exists() and (not path.is_file() or _open_descriptor(path) is not None)


def _open_descriptor(path: Path) -> int | None:
    """The descriptor behind /dev/fd/3, or behind any name of standard output or error."""
    named = [int(path.name)] if path.name.isdecimal() and path.parent.name == "fd" else []
    for descriptor in *named, 1, 2:
        with suppress(OSError, OverflowError):
            if os.path.samestat(path.stat(), os.fstat(descriptor)):
                return descriptor
    return None


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    if is_stream(path):
        if (descriptor := _open_descriptor(path)) == 1:
            sys.stdout.flush()
        # A copy of the descriptor keeps its place in the file, and appends if the shell asked so.
        with open(path if descriptor is None else os.dup(descriptor), "wb") as stream:
            yield stream
        return
    target = path.resolve()
    partial = target.with_name(f".{os.urandom(6).hex()}.partial")
    try:
        with partial.open("xb") as file:
            _keep_access(target, partial)
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    finally:
        with suppress(OSError):
            partial.unlink()


def _keep_access(old: Path, new: Path) -> None:
    """Before anything is written, so that a private file is never open to others."""
    with suppress(FileNotFoundError):
        before = old.stat()
        if hasattr(os, "chown"):
            with suppress(OSError):  # only root may give a file away
                os.chown(new, -1, before.st_gid)
                os.chown(new, before.st_uid, -1)
        with suppress(PermissionError):  # some file systems have no modes
            new.chmod(stat.S_IMODE(before.st_mode))
