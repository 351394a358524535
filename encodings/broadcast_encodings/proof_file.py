"""The temporary file that takes a proof, and the C stream through which an engine writes it."""

from __future__ import annotations

import ctypes
import os
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from typing import Self

from broadcast_encodings.errors import ProofFileError


class ProofFile:
    """PySAT neither closes the stream that it opens, nor tells whether a write has failed."""

    def __init__(self) -> None:
        try:
            self.file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (closed on exit)
        except OSError as error:
            raise ProofFileError(error.strerror or str(error)) from None
        self._stream: ctypes.c_void_p | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """The engine must be gone by now."""
        if self._stream:
            _c_library().fclose(self._stream)
        self.file.close()

    def attach(self, open_stream: Callable[[int], object]) -> None:
        """`open_stream` takes over a descriptor, and returns a capsule that holds its `FILE *`."""
        signature = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
        pointer_in = signature(("PyCapsule_GetPointer", ctypes.pythonapi))
        self._stream = ctypes.c_void_p(pointer_in(open_stream(os.dup(self.file.fileno())), None))

    def require_whole(self) -> None:
        if _c_library().fflush(self._stream) or _c_library().ferror(self._stream):
            try:  # the stream remembers that a write failed, but not why
                self.file.write(bytes(2**16))
                self.file.write(b"\n")
            except OSError as error:
                raise ProofFileError(error.strerror or str(error)) from None
            raise ProofFileError("a write failed")


@cache
def _c_library() -> ctypes.CDLL:
    return ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
