"""What a worker of the crew does. `crew.py` is the parent's side."""

from __future__ import annotations

import sys
from io import BufferedReader
from typing import BinaryIO

from broadcast.engine.child import received, reply
from broadcast.engine.collector import relax_garbage_collector
from broadcast.engine.verification import Checker
from broadcast.model.errors import BroadcastError, EngineError
from broadcast_encodings.errors import ProofFileError


def serve(requests: BufferedReader, replies: BinaryIO) -> None:
    """Read an instance, then tasks. Answer each with checked evidence, then None or an error."""
    relax_garbage_collector()
    messages = received(requests)
    instance = next(messages)
    # No engine needs SciPy, but Numba takes a quarter longer to load if it finds it.
    sys.modules.setdefault("scipy", None)  # type: ignore[arg-type]
    checker = Checker(instance)
    for task in messages:
        try:
            for evidence in task(instance):
                checker.check(evidence)
                reply(replies, evidence)
            reply(replies, None)
        except BroadcastError as error:
            reply(replies, error)
        except ProofFileError as error:
            reply(replies, EngineError(str(error)))
        except MemoryError:
            reply(replies, EngineError("the engine ran out of memory"))
