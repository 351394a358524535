"""Nothing that a solver starts outlives the check, however that ends."""

import os
import signal
import subprocess
from pathlib import Path

import pytest

from processes import is_running, needs_proc

pytestmark = needs_proc

# It leaves a child on its output and another in a session of its own.
LITTER = """\
#!/bin/sh
sleep 600 & echo $! >> pids
setsid sleep 600 & echo $! >> pids
echo $$ $PPID >> pids
touch started
"""


def left_running():
    pids = Path("pids").read_text().split()
    assert pids
    return list(filter(is_running, pids))


@pytest.mark.parametrize(("ending", "status"), [("echo 9", 0), ("exit 3", 1)])
def test_after_a_program(check, write, ending, status):
    write("solver", LITTER + ending)
    assert check("--command", "./solver {}", "--mode", "upper", "--max-vertices", 2)[0] == status
    assert not left_running()


def test_after_a_hang(check, write):
    write("solver", LITTER + "trap '' TERM INT; wait")
    assert check("--command", "./solver {}", "--timeout", 1)[1]["failure"]["kind"] == "hang"
    assert not left_running()


def test_after_a_function(check_function, write):
    write("litter", LITTER)
    status, _ = check_function("subprocess.run('./litter')\nreturn exact()", "--max-vertices", 2)
    assert status == 0 and not left_running()


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_after_the_check_is_stopped(spawn, wait_for, write, in_scratch, how):
    write("solver", LITTER + "wait")
    (temporary := in_scratch / "temporary").mkdir()
    process = spawn(
        *("check", "--command", "./solver {}", "--timeout", "600", "--random", "0"),
        env=os.environ | {"TMPDIR": str(temporary)},
        stdout=subprocess.PIPE,
    )
    wait_for(Path("started").exists)
    assert list(temporary.glob("*/*.in"))
    process.send_signal(how)
    out, _ = process.communicate()
    if how == signal.SIGKILL:
        wait_for(lambda: not left_running() and not list(temporary.iterdir()))
    else:
        assert process.returncode == 3 and out.startswith(b"INTERRUPTED")
    assert not left_running() and not list(temporary.iterdir())
