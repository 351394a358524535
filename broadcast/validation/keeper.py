"""The process that cleans up after a solver, however the solver or the checker ends."""

from __future__ import annotations

import ctypes
import os
import select
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

_PR_SET_CHILD_SUBREAPER = 36
_POLL_SECONDS = 0.02
_SECONDS_TO_KILL = 3


def keep(lifeline: int, work: Callable[[Path], None]) -> int:
    """Run `work` in a child, with a scratch folder, until it ends or the pipe `lifeline` closes.

    Returns its exit status, or minus the signal that ended it.
    """
    if sys.platform == "linux":  # orphans come to this process, even those of another session
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    folder = Path(tempfile.mkdtemp(prefix="broadcast-check-"))
    if (child := os.fork()) == 0:
        try:
            os.close(lifeline)
            os.setsid()
            work(folder)
        except BaseException:
            sys.excepthook(*sys.exc_info())
        finally:
            os._exit(1)
    try:
        while not select.select([lifeline], [], [], _POLL_SECONDS)[0]:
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
    children = defaultdict(list)
    for pid, parent in _parents():
        children[parent].append(pid)
    found = [ancestor]
    for pid in found:
        found += children.pop(pid, ())
    return found[1:]


def _parents() -> list[tuple[int, int]]:
    pairs = []
    if sys.platform == "linux":
        for name in filter(str.isdigit, os.listdir("/proc")):
            with suppress(OSError, IndexError):  # it has just ended
                after_name = Path("/proc", name, "stat").read_bytes().rpartition(b")")[2]
                pairs.append((int(name), int(after_name.split()[1])))
    else:
        table = subprocess.check_output(["ps", "-A", "-o", "pid=", "-o", "ppid="]).splitlines()
        pairs += [(int(pid), int(parent)) for pid, parent in map(bytes.split, table)]
    return pairs
