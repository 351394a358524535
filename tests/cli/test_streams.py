"""The exit status does not depend on whether anyone reads the output."""

import errno
import io
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from broadcast.cli import main, streams

WRONG_SOLVER = f"{sys.executable} -S -c 'print(99)' {{}}"
CASES = {
    "failed check": (["check", "--command", WRONG_SOLVER, "--max-vertices", "3"], 1),
    "limit": (["solve", "ccc:5", "--time-limit", "0"], 3),
    "bad input": (["solve", "no-such-graph"], 2),
    "rejected": (["draw", "cut.cert"], 1),
    "answer": (["solve", "petersen"], 0),
    "file": (["generate", "petersen"], 0),
}


@pytest.fixture(autouse=True)
def certificate_without_its_proof(in_scratch):
    sample = Path(__file__).parents[1] / "samples/v1/weights.cert"
    (in_scratch / "cut.cert").write_text(sample.read_text().splitlines()[0])


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("case", CASES)
def test_a_closed_pipe_leaves_the_status(case, unbuffered, spawn):
    words, status = CASES[case]
    reader, writer = os.pipe()
    os.close(reader)
    environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    process = spawn(*words, stdout=writer, stderr=writer, env=environment)
    os.close(writer)
    assert process.wait() == status


@pytest.mark.parametrize("case", CASES)
def test_so_do_streams_that_were_never_open(case, monkeypatch, command):
    words, status = CASES[case]
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        patch.setattr(sys, "stderr", None)
        assert command(*words)[0] == status


class ClosedPipeOfWindows(io.FileIO):
    def write(self, data):
        if os.path.samestat(os.fstat(self.fileno()), os.stat(os.devnull)):
            return len(data)
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize(
    ("words", "status"), [CASES["limit"], CASES["file"], (["batch", "petersen"], 0)]
)
def test_and_a_closed_pipe_as_windows_reports_it(words, status, monkeypatch):
    with io.TextIOWrapper(ClosedPipeOfWindows("out", "w")) as out, monkeypatch.context() as patch:
        patch.setattr(streams, "sys", SimpleNamespace(platform="win32", stdout=out, stderr=out))
        assert main(words) == status
