"""The process that cleans up after a solver, however the solver or the checker ends."""

from __future__ import annotations

import ctypes
import os
import shutil
import signal
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

_PR_SET_CHILD_SUBREAPER = 36
_POLL_SECONDS = 0.02
_SECONDS_TO_KILL = 3


def keep(work: Callable[[Path], None]) -> int:
    """Run `work` in a child, with a scratch folder, until it ends or SIGTERM comes.

    Returns its exit status, or minus the signal that ended it.
    """
    if sys.platform == "linux":  # orphans come to this process, even those of another session
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    stops: list[int] = []
    inherited = signal.signal(signal.SIGTERM, lambda number, _: stops.append(number))
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
    folder = Path(tempfile.mkdtemp(prefix="broadcast-check-"))
    if (child := os.fork()) == 0:
        try:
            signal.signal(signal.SIGTERM, inherited)
            os.setsid()
            work(folder)
        except BaseException:
            sys.excepthook(*sys.exc_info())
        finally:
            os._exit(1)
    try:
        while not stops:
            time.sleep(_POLL_SECONDS)
            while (ended := os.waitpid(-1, os.WNOHANG))[0]:
                if ended[0] == child:
                    return os.waitstatus_to_exitcode(ended[1])
        return 0
    finally:
        _kill_all(child)
        shutil.rmtree(folder, ignore_errors=True)


def kill_group(leader: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)


def _kill_all(child: int) -> None:
    give_up = time.monotonic() + _SECONDS_TO_KILL
    with suppress(ChildProcessError):  # which is what says that none is left
        while time.monotonic() < give_up:
            doomed = descendants(os.getpid())
            kill_group(child)
            for pid in doomed:
                with suppress(ProcessLookupError, PermissionError):
                    os.kill(pid, signal.SIGKILL)
            time.sleep(0.005)
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass


def descendants(ancestor: int) -> list[int]:
    import psutil

    with suppress(psutil.NoSuchProcess):
        return [process.pid for process in psutil.Process(ancestor).children(recursive=True)]
    return []
