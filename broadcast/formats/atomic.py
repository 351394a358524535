"""Writing a file so that it is either whole or untouched."""

from __future__ import annotations

import gzip
import os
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
    if _is_stream(target):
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


def _is_stream(path: Path) -> bool:
    return path.exists() and not path.is_file()


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    if _is_stream(path):  # a pipe or a device must be written to, not replaced
        with path.open("wb") as stream:
            yield stream
        return
    target = path.resolve()
    partial = target.with_name(f".{os.urandom(6).hex()}.partial")
    try:
        with partial.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    finally:
        with suppress(OSError):
            partial.unlink()
