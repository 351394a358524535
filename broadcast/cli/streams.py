"""Standard streams whose reader may go away, as `head` does, without changing the exit status."""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO, cast


class _Forgiving:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        self._try(self._stream.write, text)
        return len(text)

    def flush(self) -> None:
        self._try(self._stream.flush)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _try(self, action: Callable[..., object], *arguments: str) -> None:
        try:
            action(*arguments)
        except OSError as error:
            if not is_closed_pipe(error):
                raise
            silence(self._stream)


def is_closed_pipe(error: OSError) -> bool:
    """Windows says EINVAL, which it also says of a file name that it does not allow."""
    if sys.platform == "win32" and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def silence(stream: TextIO) -> None:
    """Or Python's last flush would fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@contextmanager
def forgiving_streams(stops_with_its_reader: bool) -> Iterator[None]:
    with ExitStack() as stack:
        # A stream that was closed before Python started is None.
        out, err = (
            s or stack.enter_context(open(os.devnull, "w")) for s in (sys.stdout, sys.stderr)
        )
        stack.enter_context(redirect_stderr(cast(TextIO, _Forgiving(err))))
        stack.enter_context(
            redirect_stdout(out if stops_with_its_reader else cast(TextIO, _Forgiving(out)))
        )
        yield
