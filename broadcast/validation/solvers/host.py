"""The child's side of a solver's process. `hosted.py` is the parent's.

It receives the solver and then instances, pickled, and replies with one JSON object a line. Each
instance gets two replies: one when the call begins, so that preparing it is not charged to the
solver, and one with the answer.
"""

from __future__ import annotations

import faulthandler
import json
import os
import resource
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from io import BufferedReader
from pathlib import Path
from typing import BinaryIO

from broadcast.engine.child import received
from broadcast.model.errors import InputError
from broadcast.model.instance import Instance
from broadcast.validation.solvers import commands, functions
from broadcast.validation.solvers.answers import Answer, Fault
from broadcast.validation.solvers.keeper import keep


def serve(requests: BufferedReader, replies: BinaryIO) -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if it is ignored, exit statuses are lost
    status = keep(partial(_answer, requests, replies))
    with suppress(BrokenPipeError):
        _reply(replies, {"kind": "crash", "what": commands.how_it_ended(status), "ended": True})


def _answer(requests: BufferedReader, replies: BinaryIO, folder: Path) -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # shrinking repeats a crash many times
    faulthandler.enable()
    host = os.getpid()
    with requests:
        messages = received(requests)
        solver, problem = next(messages)
        prepared: Callable[[Instance, int | None], Callable[[], Answer]]
        try:
            if isinstance(solver, commands.Program):
                prepared = partial(solver.prepared, folder)
            else:
                prepared = functions.LocalSolver(functions.load(solver, problem), problem).prepared
            _reply(replies, {})
            for labels, instance, deadline in messages:
                call = prepared(replace(instance, labels=labels), deadline)
                _reply(replies, {})
                outcome = _outcome(call)
                if os.getpid() != host:  # the solver forked, and both copies returned
                    return
                _reply(replies, outcome)
        except InputError as error:
            _reply(replies, {"unusable": str(error)})


def _outcome(call: Callable[[], Answer]) -> dict[str, object]:
    try:
        return call()._asdict()
    except Fault as fault:
        os.write(2, fault.output.encode(errors="replace"))
        return {"kind": fault.kind, "what": fault.what}


def _reply(replies: BinaryIO, message: dict[str, object]) -> None:
    for stream in sys.stdout, sys.stderr:
        with suppress(Exception):  # the solver may have closed or replaced it
            stream.flush()
    replies.write(json.dumps(message).encode() + b"\n")
    replies.flush()
