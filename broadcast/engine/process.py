"""The one way to start, watch and stop a worker process. `child.py` is the other side.

Workers are plain subprocesses. `multiprocessing` would import the caller's script again, and
refuses to start inside another pool's worker.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import IO, Any

ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}

_BOOT = (
    "import sys; sys.path[:] = sys.argv[4:]; "
    "from broadcast.engine.child import main; main(*sys.argv[1:4])"
)
# Linux signals a worker whose parent has ended. Elsewhere a guard does, when its input closes.
# It is a process because a thread cannot run while an engine holds the interpreter's lock.
_NEEDS_GUARD = sys.platform != "linux"
_GUARD = "import os, sys; sys.stdin.read(); os.kill(*map(int, sys.argv[1:]))"
_KILL = getattr(signal, "SIGKILL", signal.SIGTERM)  # on Windows, SIGTERM cannot be caught either
_SECONDS_TO_TIDY_UP = 10


class Ended(Exception):
    """The worker has died. The text says how."""


class Process:
    """A new Python that calls `serve(requests, replies)` of a module, with two binary files.

    It ends with `stop`, or with this process, or on Linux with the thread that started it. It is
    killed, unless it `tidies_up`: then it gets SIGTERM. `errors` is where its output goes, and
    `flags` are Python's own.
    """

    def __init__(
        self,
        module: str,
        *,
        environment: Mapping[str, str] = ONE_THREAD,
        errors: IO[bytes] | int | None = None,
        tidies_up: bool = False,
        flags: Sequence[str] = (),
    ) -> None:
        self._ending = int(signal.SIGTERM if tidies_up else _KILL)
        self._guard: subprocess.Popen[bytes] | None = None
        asked_of_linux = 0 if _NEEDS_GUARD else self._ending
        self._worker = worker = _python(
            [*flags, "-c", _BOOT, module, os.getpid(), asked_of_linux, *sys.path],
            stdout=subprocess.PIPE,
            stderr=errors,
            env={**os.environ, **environment},
        )
        assert worker.stdin and worker.stdout
        self.pid, self.errors = worker.pid, worker.stderr
        self.requests, self.replies = worker.stdin, worker.stdout
        if _NEEDS_GUARD:
            try:
                quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
                self._guard = _python(["-I", "-S", "-c", _GUARD, self.pid, self._ending], **quiet)
            except BaseException:
                self.stop()
                raise

    def send(self, pickled: bytes) -> None:
        try:
            self.requests.write(pickled)
            self.requests.flush()
        except (OSError, ValueError):  # the latter if another thread has stopped it
            raise self._ended() from None

    def receive(self) -> Any:
        try:
            return pickle.load(self.replies)
        except (OSError, ValueError, EOFError, pickle.UnpicklingError):
            raise self._ended() from None

    def stop(self) -> None:
        """Any thread may call it, and more than once. One that waits on the worker gets Ended."""
        self._worker.send_signal(self._ending)
        if self._ending != _KILL:
            with suppress(subprocess.TimeoutExpired):
                self._worker.wait(_SECONDS_TO_TIDY_UP)
        for process in filter(None, [self._guard, self._worker]):
            process.kill()
            process.wait()
            for pipe in filter(None, [process.stdin, process.stdout, process.stderr]):
                with suppress(OSError):
                    pipe.close()

    def _ended(self) -> Ended:
        with suppress(subprocess.TimeoutExpired):  # its pipes may close before its last words
            self._worker.wait(_SECONDS_TO_TIDY_UP)
        self.stop()
        status = self._worker.returncode
        return Ended(f"signal {-status}" if status < 0 else f"exit status {status}")


def _python(arguments: list[object], **options: Any) -> subprocess.Popen[bytes]:
    """It is out of the reach of Ctrl-C, which is the parent's to handle."""
    if sys.platform == "win32":
        options["creationflags"] = subprocess.CREATE_NEW_PROCESS_GROUP
    else:
        options["start_new_session"] = True
    words = [sys.executable, *map(str, arguments)]
    return subprocess.Popen(words, stdin=subprocess.PIPE, **options)
