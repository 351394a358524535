"""The flags that choose among the sources and the components."""

import json
from pathlib import Path

import pytest

pytestmark = pytest.mark.usefixtures("in_scratch")


@pytest.fixture(autouse=True)
def three_parts(in_scratch):
    Path("g.txt").write_text("a b\np q\nq r\nr s\ns t\nx y\ny z\n")


def test_the_best_source_is_reported_and_verified(command):
    out = command("solve", "path:4", "--best-source", "-o", "c")[1]
    assert out.startswith("broadcast time 2 from the best source: optimal, certified\n")
    assert "source: 1 (the best)" in out and "round 2: " in out
    assert "no vertex does better than 2" in command("verify", "c", "--graph", "path:4")[1]
    assert json.loads(command("verify", "c", "--json")[1])["best_source"]
    assert command("draw", "c", "-o", "c.svg")[0] == 0
    out = command("solve", "path:4", "--best-source", "-t", 1)[1]
    assert out.startswith("no: cannot be done in 1 round from any source, certified")
    assert "cannot be used together" in command("solve", "path:4", "--best-source", "-s", 0)[2]


def test_a_settled_worst_time_is_not_called_bounded(command):
    status, out, _ = command("solve", "grid:9x10", "--all-sources", "--time-limit", 0)
    assert status == 3 and "optimal, certified; still open from" in out.partition("\n")[0]
    answer = json.loads(
        command("solve", "grid:9x10", "--all-sources", "--time-limit", 0, "--json")[1]
    )
    assert (answer["status"], answer["lower"], answer["upper"]) == ("bounded", 17, 17)


@pytest.mark.parametrize("name", ["solve", "batch"])
@pytest.mark.parametrize(
    ("flags", "worst", "best"),
    [(["--component"], 1, 1), (["--largest-component"], 4, 3), (["--component-of", "y"], 2, 2)],
)
def test_a_component_is_chosen(command, name, flags, worst, best):
    for goal, time in ("--all-sources", worst), ("--worst-source", worst), ("--best-source", best):
        status, out, err = command(name, *flags, "g.txt", goal, "--json", "--jobs", 1)
        assert (status, json.loads(out)["upper"]) == (0, time)
        assert "dropped" in err and ("most of the graph" in err) == (worst < 4)


def test_sources_and_targets_must_be_in_the_component(command):
    for flag in "-s", "--target":
        status, _, err = command("solve", "g.txt", "--largest-component", flag, "a")
        assert status == 2 and "'a' is not in the component" in err
    assert "source: p" in command("solve", "g.txt", "--largest-component")[1]
    assert "--largest-component" in command("solve", "g.txt", "--all-sources")[2]


def test_rows_of_one_question_do_not_resume_another(command):
    flags = [], ["--all-sources"], ["--best-source"], ["--worst-source"], ["--largest-component"]
    rows = [json.loads(command("batch", "path:4", "--json", *each)[1]) for each in flags]
    assert len({row["digest"] for row in rows}) == len(flags)
