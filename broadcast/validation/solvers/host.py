"""The child's side of a solver's process. `hosted.py` is the parent's.

It reads one JSON object a line, first the solver and then instances, and answers each with one.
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
from functools import partial
from pathlib import Path
from typing import BinaryIO

from broadcast.model.errors import InputError
from broadcast.model.instance import Instance
from broadcast.validation.solvers import commands, functions
from broadcast.validation.solvers.answers import Answer, Fault
from broadcast.validation.solvers.keeper import keep


def serve(requests: BinaryIO, replies: BinaryIO) -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if it is ignored, exit statuses are lost
    status = keep(partial(_answer, requests, replies))
    with suppress(BrokenPipeError):
        _reply(replies, {"kind": "crash", "what": commands.how_it_ended(status), "ended": True})


def _answer(requests: BinaryIO, replies: BinaryIO, folder: Path) -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # shrinking repeats a crash many times
    faulthandler.enable()
    host = os.getpid()
    with requests as lines:
        solver = json.loads(next(lines))
        ask: Callable[[Instance], Answer]
        try:
            if "function" in solver:
                ask = partial(functions.call_on_instance, functions.load(solver["function"]))
            else:
                ask = partial(commands.run, solver["command"], folder)
            _reply(replies, {})
            for request in map(json.loads, lines):
                edges = [(u, v) for u, v in request["edges"]]
                outcome = _outcome(ask, Instance(range(*request["labels"]), edges, (request["s"],)))
                if os.getpid() != host:  # the solver forked, and both copies returned
                    return
                _reply(replies, outcome)
        except InputError as error:
            _reply(replies, {"unusable": str(error)})


def _outcome(ask: Callable[[Instance], Answer], instance: Instance) -> dict[str, object]:
    try:
        return ask(instance)._asdict()
    except Fault as fault:
        os.write(2, fault.output.encode(errors="replace"))
        return {"kind": fault.kind, "what": fault.what}


def _reply(replies: BinaryIO, message: dict[str, object]) -> None:
    for stream in sys.stdout, sys.stderr:
        with suppress(Exception):  # the solver may have closed or replaced it
            stream.flush()
    replies.write(json.dumps(message).encode() + b"\n")
    replies.flush()
