"""The bytes of a file or of standard input, gunzipped if need be."""

from __future__ import annotations

import gzip
import io
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any, cast

from broadcast.formats import foreign, graph6
from broadcast.model.errors import InputError
from broadcast.model.limits import LIMITS, require_within

_HEAD_BYTES = 4096
_CHUNK_BYTES = 1 << 20
_GZIP = b"\x1f\x8b"


class Input(io.RawIOBase):
    """A stream whose first bytes can be looked at before it is read, even from a pipe."""

    def __init__(self, stream: IO[bytes], rewindable: bool) -> None:
        self._stream, self._rewindable = stream, rewindable
        self.head = self._unread = _head(cast(io.BufferedIOBase, stream))

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        size = len(buffer)
        data = self._unread[:size] or cast(io.BufferedIOBase, self._stream).read1(size)
        self._unread = self._unread[size:]
        buffer[: len(data)] = data
        return len(data)

    def whole(self) -> bytes:
        if self._rewindable:  # measure it first, so that refusing it takes no memory
            for _ in self._chunks():
                pass
            self._stream.seek(len(self.head))
        return b"".join([self.head, *self._chunks()])

    def lines(self, encoding: str | None) -> Iterator[str]:
        """As they arrive, so the limit on bytes holds for each line and not for their sum."""
        text = io.TextIOWrapper(io.BufferedReader(self), encoding or "utf-8", "replace")
        while line := text.readline(LIMITS["bytes"] + 1):
            require_within("bytes", len(line))
            yield line.lstrip("\ufeff")

    def _chunks(self) -> Iterator[bytes]:
        size = len(self.head)
        while chunk := self._stream.read(_CHUNK_BYTES):
            size += len(chunk)
            require_within("bytes", size)
            yield chunk


@contextmanager
def opened(path: str) -> Iterator[Input]:
    """`-` is standard input. A failure while reading becomes an `InputError` too."""
    try:
        with ExitStack() as stack:
            file = _standard_input() if path == "-" else stack.enter_context(open(path, "rb"))
            rewindable = path != "-" and file.seekable()
            source = Input(file, rewindable)
            if source.head.startswith(_GZIP):
                if rewindable:
                    file.seek(0)
                packed = file if rewindable else io.BufferedReader(source)
                source = Input(
                    cast(IO[bytes], gzip.GzipFile(fileobj=packed, mode="rb")), rewindable
                )
            for marks, description in foreign.BINARY.items():
                if source.head.startswith(marks):
                    raise InputError(f"it is {description} first")
            yield source
    except (gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise InputError(f"the gzip data is damaged or cut short ({error})") from None
    except IsADirectoryError:
        raise InputError("it is a folder; `broadcast batch` takes folders") from None
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}") from None


def shown_path(path: str) -> str:
    return "standard input" if path == "-" else path


def _head(stream: io.BufferedIOBase) -> bytes:
    """A generator may pause after a graph, and that graph's answer should not wait for the next."""
    head = b""
    while chunk := stream.read1(_HEAD_BYTES - len(head)):
        head += chunk
        if len(head) == _HEAD_BYTES or graph6.are_whole_graphs(head):
            break
    return head


def _standard_input() -> IO[bytes]:
    if sys.stdin is None:
        raise InputError("it is closed")
    return sys.stdin.buffer
