"""A solver in a process of its own, where it can hang, crash or print without harm."""

from __future__ import annotations

import json
import os
import re
import selectors
import subprocess
import time
from contextlib import suppress
from typing import Any, Self

from broadcast.engine.process import Process
from broadcast.model.errors import InputError
from broadcast.model.instance import Instance
from broadcast.validation.instances.cases import numbered_from
from broadcast.validation.solvers import commands
from broadcast.validation.solvers.answers import Answer, Fault
from broadcast.validation.solvers.keeper import descendants

_LEAST_SECONDS_TO_LOAD = 30.0
_LOG_BYTES = 8192
_CALLS_BETWEEN_HEAD_COUNTS = 50
_MOST_PROCESSES = 200
_COULD_NOT_EXECUTE = [commands.how_it_ended(status) for status in (126, 127)]  # a wrapper's codes
_COMPLAINT = re.compile("error|exception|panic|assert|fatal", re.IGNORECASE)


class HostedSolver:
    """One of `function` and `command` is given. No process of it outlives the `with` block."""

    def __init__(self, function: str | None = None, command: str | None = None) -> None:
        if os.name != "posix":
            raise InputError("running a solver in a process of its own needs Linux, macOS or WSL")
        self.name = function or command or ""
        self._words = None if command is None else commands.split(command)
        self._spec = {"command": self._words} if self._words else {"function": function}
        self.first_vertex = 1 if self._words else 0
        self.slowest = 0.0
        self._answers = 0
        self._host: _Host | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        """The next question, if there is one, goes to a fresh process."""
        if self._host:
            self._host.stop()
        self._host = None

    def labelled(self, instance: Instance) -> Instance:
        return numbered_from(self.first_vertex, instance)

    def ask(self, instance: Instance, timeout: float) -> Answer:
        host = self._host or self._start(max(timeout, _LEAST_SECONDS_TO_LOAD))
        labels = [self.first_vertex, self.first_vertex + instance.n]
        started = time.monotonic()
        request = {"labels": labels, "edges": instance.edges, "s": instance.sources[0]}
        reply = host.exchange(request, timeout)
        if reply is None:
            self.stop()
            raise Fault("hang", f"gave no answer within {timeout:g} s", host.log)
        self.slowest = max(self.slowest, time.monotonic() - started)
        if "ended" in reply or host.is_overrun():
            self.stop()
        if "kind" in reply:
            raise self._fault(reply, host.log)
        self._answers += 1
        return Answer(reply["rounds"], reply["calls"])

    def _start(self, timeout: float) -> _Host:
        self._host = host = _Host()
        reply = host.exchange(self._spec, timeout)
        if reply is None:
            raise InputError(f"cannot load {self.name}: it is still loading after {timeout:g} s")
        if "ended" in reply:
            raise InputError(f"cannot load {self.name}: it {reply['what']}{_last_words(host.log)}")
        return host

    def _fault(self, reply: dict[str, Any], log: str) -> Fault | InputError:
        what = reply["what"]
        if self._words and reply["kind"] == "crash":
            never_started = what in _COULD_NOT_EXECUTE or commands.missing_script(self._words, log)
            what += _last_words(log)
            if never_started and not self._answers:
                return InputError(f"cannot start {self.name!r}: it {what}")
        return Fault(reply["kind"], what, log)


def _last_words(log: str) -> str:
    lines = [line.strip() for line in log.splitlines() if line.strip()]
    telling = list(filter(_COMPLAINT.search, lines)) or lines
    return f", saying {telling[-1][:200]!r}" if telling else ""


class _Host:
    """The pipes to `host.py`."""

    def __init__(self) -> None:
        self._process = Process(
            "broadcast.validation.solvers.host",
            # A replay must see the same order in sets.
            environment={"PYTHONHASHSEED": os.environ.get("PYTHONHASHSEED", "0")},
            errors=subprocess.PIPE,
            tidies_up=True,
            flags=["-u"],  # a solver that hangs or crashes never flushes what it has printed
        )
        assert self._process.errors
        self._noise = self._process.errors
        self._selector = selectors.DefaultSelector()
        for pipe in self._process.replies, self._noise:
            self._selector.register(pipe, selectors.EVENT_READ)
        self._unread = self._log = b""
        self._calls = 0

    @property
    def log(self) -> str:
        """The end of what the solver wrote during the last exchange."""
        return self._log.decode(errors="replace")

    def exchange(self, request: object, timeout: float) -> dict[str, Any] | None:
        """The reply, or None if the time runs out."""
        self._log = b""
        self._calls += 1
        give_up = time.monotonic() + timeout
        with suppress(BrokenPipeError):  # the keeper's reply says how it died
            self._process.requests.write(json.dumps(request).encode() + b"\n")
            self._process.requests.flush()
        while b"\n" not in self._unread:
            if (left := give_up - time.monotonic()) <= 0:
                return None
            self._read(min(left, 60))
        self._read(0)
        line, _, self._unread = self._unread.partition(b"\n")
        reply: dict[str, Any] = json.loads(line)
        if "unusable" in reply:
            raise InputError(reply["unusable"])
        return reply

    def _read(self, timeout: float) -> None:
        for key, _ in self._selector.select(timeout):
            chunk = os.read(key.fd, 2**16)
            if key.fileobj is self._noise:
                self._log = (self._log + chunk)[-_LOG_BYTES:]
            else:
                self._unread += chunk or b'{"kind": "crash", "what": "died", "ended": true}\n'

    def is_overrun(self) -> bool:
        """A function may keep a pool of workers, but not leave one more behind at every call."""
        if self._calls % _CALLS_BETWEEN_HEAD_COUNTS:
            return False
        return len(descendants(self._process.pid)) > _MOST_PROCESSES

    def stop(self) -> None:
        self._process.stop()
        self._selector.close()
