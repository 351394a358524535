import csv
import json
import shutil
from pathlib import Path

import pytest

from broadcast_verify import verify

SAMPLES = Path(__file__).parents[1] / "samples" / "v1"


@pytest.mark.parametrize("name", ["rows.csv", "rows.jsonl"])
def test_a_file_cut_anywhere_is_completed(command, name):
    Path('odd,\n"é".txt').write_text("a b\n")
    words = "batch", "path:2", 'odd,\n"é".txt', "missing.in", "path:1", "-o", name
    assert command(*words)[0] == 2
    whole = Path(name).read_bytes()
    ends = [i + extra for i, byte in enumerate(whole) if byte == ord("\n") for extra in (0, 1)]
    for end in *range(0, len(whole), 11), *ends:
        Path(name).write_bytes(whole[:end])
        assert command(*words, "--resume")[0] == 2
        assert Path(name).read_bytes() == whole


@pytest.mark.parametrize(
    "other",
    [
        ["g.txt", "path:3", "-t", "5"],
        ["g.txt", "path:3", "--all-sources"],
        ["g.txt", "path:3", "--json"],
        ["path:3", "g.txt"],
        ["g.txt"],
    ],
)
def test_another_run_is_refused_and_the_file_kept(command, other):
    Path("g.txt").write_text("a b\n")
    command("batch", "g.txt", "path:3", "-o", "rows")
    before = Path("rows").read_bytes()
    status, _, err = command("batch", *other, "-o", "rows", "--resume")
    assert status == 2 and "not from this run" in err
    assert Path("rows").read_bytes() == before


def test_a_changed_graph_is_noticed(command):
    for edges, status in ("a b\nb c\n", 0), ("a b\na c\n", 2):
        Path("g.txt").write_text(edges)
        assert command("batch", "g.txt", "-o", "rows", "--resume")[0] == status


@pytest.mark.parametrize("text", ["my notes", "my notes\n", '{"graph": "other"'])
@pytest.mark.parametrize("flags", [[], ["--resume"], ["--resume", "--json"]])
def test_somebody_elses_file_is_never_touched(command, text, flags):
    Path("rows").write_text(text)
    assert command("batch", "path:3", "-o", "rows", *flags)[0] == 2
    assert Path("rows").read_text() == text


def test_another_runs_certificates_are_never_overwritten(command):
    command("batch", "path:3", "--certificates", "proofs")
    for _ in range(2):
        status, _, err = command(
            "batch", "path:4", "--certificates", "proofs", "-o", "rows", "--resume"
        )
        assert status == 2 and "already holds" in err
    assert verify("proofs/000001.cert").upper == 2


def test_a_run_killed_between_its_first_certificate_and_row_goes_on(command):
    words = "batch", "path:3", "--certificates", "proofs", "-o", "rows.jsonl", "--resume"
    command(*words)
    Path("rows.jsonl").write_text("")
    assert command(*words)[0] == 0


@pytest.mark.parametrize("name", ["batch.csv", "batch.jsonl"])
def test_stored_result_files_keep_their_fields_and_can_be_resumed(command, name):
    shutil.copy(SAMPLES / name, name)
    inputs = "path:4", "missing.in", "cycle:5", "petersen"
    command("batch", *inputs, "--all-sources", "-o", name, "--resume")
    assert Path(name).read_bytes().startswith((SAMPLES / name).read_bytes())
    lines = Path(name).read_text().splitlines()
    rows = list(csv.DictReader(lines) if name.endswith("csv") else map(json.loads, lines))
    assert [row["status"] for row in rows] == ["optimal", "error", "optimal", "optimal"]
    assert list(rows[0]) == list(rows[-1]) and int(rows[-1]["upper"]) == 4
