"""The child's side of a worker process. `crew.py` is the parent's."""

from __future__ import annotations

import os
import pickle
import signal
import sys
import threading
import time

from broadcast.engine.collector import relax_garbage_collector
from broadcast.engine.verification import checked
from broadcast.model.errors import BroadcastError, EngineError

_PR_SET_PDEATHSIG = 1


def serve(parent: int) -> None:
    """Read an instance, then tasks. Answer each with checked evidence, then None or an error."""
    die_with(parent)
    relax_garbage_collector()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever an engine prints must stay out of the replies

    def reply(message: object) -> None:
        pickle.dump(message, replies)
        replies.flush()

    instance = pickle.load(sys.stdin.buffer)
    # No engine needs SciPy, but Numba takes a quarter longer to load if it finds it.
    sys.modules.setdefault("scipy", None)  # type: ignore[arg-type]
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        task = pickle.load(sys.stdin.buffer)
        try:
            for evidence in checked(instance, task(instance)):
                reply(evidence)
            reply(None)
        except BroadcastError as error:
            reply(error)
        except MemoryError:
            reply(EngineError("the engine ran out of memory"))


def die_with(parent: int) -> None:
    if sys.platform == "linux":
        import ctypes

        # The kernel does it, so it works even while an engine holds the interpreter's lock.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent:
            os._exit(1)
    elif os.name == "posix":
        threading.Thread(target=_watch, args=[parent], daemon=True).start()


def _watch(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)
