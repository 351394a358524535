"""A solver in a process of its own, where it can hang, crash or print without harm."""

from __future__ import annotations

import json
import os
import pickle
import re
import selectors
import subprocess
import time
from contextlib import suppress
from dataclasses import replace
from typing import Any, Self

from broadcast.engine.process import Process
from broadcast.model.errors import InputError
from broadcast.model.instance import Instance
from broadcast.validation.instances.cases import numbered_from
from broadcast.validation.problem import Problem
from broadcast.validation.solvers import commands
from broadcast.validation.solvers.answers import Answer, Fault
from broadcast.validation.solvers.dialect import Dialect
from broadcast.validation.solvers.keeper import descendants

_LEAST_SECONDS_TO_LOAD = 30.0
_LOG_BYTES = 8192
_CALLS_BETWEEN_HEAD_COUNTS = 50
_MOST_PROCESSES = 200
_COULD_NOT_EXECUTE = [commands.how_it_ended(status) for status in (126, 127)]  # a wrapper's codes
_COMPLAINT = re.compile("error|exception|panic|assert|fatal", re.IGNORECASE)


class HostedSolver:
    """One of `function` and `command` is given. No process of it outlives the `with` block."""

    def __init__(
        self, function: str | None, command: str | None, problem: Problem, dialect: Dialect
    ) -> None:
        if os.name != "posix":
            raise InputError("running a solver in a process of its own needs Linux, macOS or WSL")
        self.name, self.problem = function or command or "", problem
        self._program = None if command is None else commands.Program(command, dialect, problem)
        self._dialect = dialect
        self.least_vertices = dialect.least_vertices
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
        if self._program is None:
            return numbered_from(0, instance)
        instance = numbered_from(self._dialect.first, instance)
        if source := self._program.starts_at_first and instance.sources[0]:
            labels = list(instance.labels)
            labels[0], labels[source] = labels[source], labels[0]
            return replace(instance, labels=labels)
        return instance

    def ask(self, instance: Instance, deadline: int | None, timeout: float) -> Answer:
        patience = max(timeout, _LEAST_SECONDS_TO_LOAD)
        host = self._host or self._start(patience)
        reply = host.exchange((instance.labels, instance, deadline), patience)
        if reply == {}:
            reply = host.next_reply(timeout)
        if reply is None:
            self.stop()
            raise Fault("hang", f"gave no answer within {timeout:g} s", host.log)
        if "ended" in reply or host.is_overrun():
            self.stop()
        if "kind" in reply:
            raise self._fault(reply, host.log)
        self._answers += 1
        return Answer(**reply)

    def _start(self, timeout: float) -> _Host:
        self._host = host = _Host()
        reply = host.exchange((self._program or self.name, self.problem), timeout)
        if reply is None:
            raise InputError(f"cannot load {self.name}: it is still loading after {timeout:g} s")
        if "ended" in reply:
            raise InputError(f"cannot load {self.name}: it {reply['what']}{_last_words(host.log)}")
        return host

    def _fault(self, reply: dict[str, Any], log: str) -> Fault | InputError:
        what = reply["what"]
        if self._program and reply["kind"] == "crash":
            words = self._program.words
            never_started = what in _COULD_NOT_EXECUTE or commands.missing_script(words, log)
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
        with suppress(BrokenPipeError):  # the keeper's reply says how it died
            self._process.requests.write(pickle.dumps(request))
            self._process.requests.flush()
        return self.next_reply(timeout)

    def next_reply(self, timeout: float) -> dict[str, Any] | None:
        give_up = time.monotonic() + timeout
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
