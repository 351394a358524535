"""How every worker process begins, and its end of the pipes. `process.py` is the other side."""

from __future__ import annotations

import importlib
import os
import pickle
from collections.abc import Iterator
from io import BufferedReader
from typing import Any, BinaryIO

_PR_SET_PDEATHSIG = 1


def main(module: str, parent: str, ending: str) -> None:
    """`ending` is the signal to ask Linux for when the parent ends, or 0 if a guard sends it."""
    if int(ending):
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(ending))
        if os.getppid() != int(parent):
            os._exit(1)
    requests, replies = os.dup(0), os.dup(1)
    # Whatever the work reads or prints must stay out of the two pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    importlib.import_module(module).serve(open(requests, "rb"), open(replies, "wb"))  # noqa: SIM115


def received(requests: BufferedReader) -> Iterator[Any]:
    while requests.peek(1):
        yield pickle.load(requests)


def reply(replies: BinaryIO, message: object) -> None:
    pickle.dump(message, replies)
    replies.flush()
