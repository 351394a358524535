"""`broadcast solve` as a process: limits, signals, crashes and files."""

import json
import os
import select
import signal
import subprocess

import pytest

import broadcast_verify
from processes import children, is_running, needs_proc

pytestmark = pytest.mark.usefixtures("in_scratch")
ENDLESS = "bipartite:2,40", "--method", "sat", "--bare"  # the pigeonhole principle
HARD = ("random-regular:20000,3",)  # its bounds stay several rounds apart


@pytest.fixture
def solving(spawn, wait_for, in_scratch):
    """Start a long run, with its temporary files in the scratch folder. Wait for its engines."""

    def start(*words):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        environment = os.environ | {"TMPDIR": str(in_scratch)}
        process = spawn("solve", *words, "--json", "-o", "c.cert", env=environment, **pipes)

        def engines():
            # On a busy machine a time limit may pass before the first engine starts.
            has_answered = select.select([process.stdout], [], [], 0)[0]
            return [process.pid] if has_answered else children(process)

        return process, wait_for(engines)

    return start


def assert_ends_with_certified_bounds(process, workers, folder):
    out, err = process.communicate()
    answer, claim = json.loads(out), broadcast_verify.verify("c.cert")
    assert (process.returncode, answer["status"], answer["certified"]) == (3, "bounded", True)
    assert 0 < claim.lower == answer["lower"] < answer["upper"] == claim.upper
    assert "Traceback" not in err and not any(map(is_running, workers))
    assert os.listdir(folder) == ["c.cert"]
    return err


@needs_proc
@pytest.mark.parametrize("problem", [ENDLESS, HARD])
def test_the_time_limit_gives_certified_bounds(problem, solving, in_scratch):
    assert_ends_with_certified_bounds(*solving(*problem, "--time-limit", "2"), in_scratch)


@needs_proc
@pytest.mark.parametrize(("problem", "how"), [(ENDLESS, signal.SIGINT), (HARD, signal.SIGTERM)])
def test_an_interruption_gives_certified_bounds(problem, how, solving, in_scratch):
    process, workers = solving(*problem)
    process.send_signal(how)
    assert "interrupted" in assert_ends_with_certified_bounds(process, workers, in_scratch)


@needs_proc
def test_no_engine_outlives_a_killed_command(solving, wait_for, in_scratch):
    process, workers = solving(*ENDLESS)
    process.kill()
    wait_for(lambda: not any(map(is_running, workers)))
    assert os.listdir(in_scratch) == []


@needs_proc
def test_a_crashed_engine_is_a_message(solving):
    process, (worker,) = solving(*ENDLESS)
    os.kill(worker, signal.SIGKILL)
    assert process.communicate()[1] == "error: the engine crashed (signal 9)\n"
    assert process.returncode == 3


@needs_proc
def test_auto_keeps_its_bounds_when_engines_keep_crashing(solving, wait_for, in_scratch):
    process, killed = solving(*HARD, "--jobs", "1")[0], []
    for _ in range(3):
        killed.extend(wait_for(lambda: set(children(process)) - set(killed)))
        os.kill(killed[-1], signal.SIGKILL)
    assert "keep crashing" in assert_ends_with_certified_bounds(process, killed, in_scratch)


def test_one_job_and_a_seed_repeat_a_run(command):
    def answer(seed):
        return command("solve", "small-world:300,4,0.3,1", "--jobs", 1, "--seed", seed, "--json")

    assert answer(1) == answer(1) != answer(2)


def test_a_long_schedule_is_shortened(command):
    lines = command("solve", "path:500")[1].splitlines()
    assert len(lines) < 35 and "  round 499: 498 -> 499" in lines


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["missing.in"], "missing.in"),
        (["petersen", "-s", "10"], "not a vertex"),
        (["petersen", "-t", "-1"], "negative"),
        (["petersen", "--jobs", "0"], "zero"),
        (["petersen", "--bare"], "'sat' only"),
        (["petersen", "-o", "no/such/folder.cert"], "no/such"),
    ],
)
def test_bad_usage_exits_2_and_names_the_cause(words, cause, command):
    status, out, err = command("solve", *words)
    assert (status, out) == (2, "") and cause in err


def test_the_graph_is_never_overwritten_by_its_certificate(command, in_scratch):
    (in_scratch / "g.txt").write_text("0 1\n")
    assert command("solve", "g.txt", "-o", "g.txt")[0] == 2
    assert (in_scratch / "g.txt").read_text() == "0 1\n"


def test_a_failed_write_keeps_the_old_certificate(command, in_scratch, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    (in_scratch / "c.cert").write_text("old")
    monkeypatch.setattr(os, "replace", full_disk)
    status, out, err = command("solve", "petersen", "-o", "c.cert")
    assert status == 2 and "optimal" in out and "No space" in err
    assert [(path.name, path.read_text()) for path in in_scratch.iterdir()] == [("c.cert", "old")]


@needs_proc
def test_a_terminal_sees_the_bounds(spawn):
    import pty

    ours, theirs = pty.openpty()
    spawn("solve", *HARD, stderr=theirs)
    shown = b""
    while b"at most" not in shown:
        shown += os.read(ours, 200)
    assert b"at least" in shown
    os.close(ours)
    os.close(theirs)


@pytest.mark.parametrize(("output", "cause"), [("g.edges", "overwrite"), ("-", "name of a file")])
def test_a_certificate_goes_to_a_file_of_its_own(command, tmp_path, monkeypatch, output, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.edges").write_text("0 1\n")
    status, _, err = command("solve", "g.edges", "-o", output)
    assert status == 2 and cause in err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["0 1\n"]
