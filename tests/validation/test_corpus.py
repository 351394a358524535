"""The corpus: its certificates, every method on it, and `broadcast corpus`."""

import json
from collections import Counter
from pathlib import Path

import pytest

from agreement import own_answer
from broadcast import NotApplicableError
from broadcast.methods.paper import vertex_cover
from broadcast.methods.registry import METHODS
from broadcast.model.graph import to_networkx
from broadcast.questions.given_sources import solve_instance
from broadcast.validation.instances import corpus
from broadcast.validation.instances.plan import plan
from broadcast.validation.options import Options
from broadcast_verify.certificate import verify_lines
from broadcast_verify.cli import main as verify
from brute_force import brute_force_time

ENTRIES = corpus.entries()
SHARES = 6  # each is a test of its own, for pytest-xdist to hand out
SAMPLES = Path(__file__).parents[1] / "samples" / "v1"


def is_affordable(method, instance):
    """These two accept instances on which they take from seconds to minutes."""
    if method == "vertex-cover":
        return instance.n <= 20 or vertex_cover.in_reach(instance)
    return method != "subset-dp" or instance.n <= 28


def test_every_certificate_proves_the_optimum():
    for entry in ENTRIES:
        claim = verify_lines(iter(entry.certificate.splitlines()))
        assert claim.lower == claim.upper == entry.optimum, entry.name
        assert len(entry.certificate) <= 20_000 and entry.instance.n <= 40 and entry.why
    assert len({entry.name for entry in ENTRIES}) == len(ENTRIES) > 250


def test_the_slow_instances_are_certified_and_come_only_when_asked_for(command):
    slow = corpus.slow_entries()
    for entry in slow:
        claim = verify_lines(iter(entry.certificate.splitlines()))
        assert claim.lower == claim.upper == entry.optimum and entry.instance.n <= 130
    assert command("corpus", "slow")[1].count("over 10 s") == len(slow) > 5
    for asked in False, True:
        stages = [case.stage for case in plan(Options(random=0, slow=asked))]
        assert stages.count("slow") == asked * len(slow)


def test_brute_force_agrees_on_the_smallest():
    for entry in ENTRIES:
        if entry.instance.n <= 9:
            graph = to_networkx(entry.instance)
            assert brute_force_time(graph, entry.instance.sources) == entry.optimum, entry.name


@pytest.mark.parametrize("share", range(SHARES))
@pytest.mark.parametrize("method", METHODS)
def test_every_method_that_applies_finds_the_optimum(method, share):
    entries, solved = ENTRIES[share::SHARES], 0
    for entry in entries:
        if not is_affordable(method, entry.instance):
            continue
        try:
            ledger = own_answer(method, entry.instance, None)
        except NotApplicableError:
            continue
        assert ledger.lower == ledger.upper == entry.optimum, entry.name
        solved += 1
    if method == "tree":
        assert solved == sum(entry.instance.cyclomatic_number == 0 for entry in entries)
    else:
        assert solved > 0.6 * len(entries)


@pytest.mark.parametrize("share", range(SHARES))
def test_auto_certifies_the_optimum(share):
    for entry in ENTRIES[share::SHARES]:
        result = solve_instance(entry.instance, jobs=1)
        assert (result.lower, result.upper) == (entry.optimum, entry.optimum), entry.name
        assert result.certified, entry.name


def test_the_list_has_each_family_in_order(command):
    status, out, _ = command("corpus")
    names = [line.split()[0] for line in out.splitlines()[1:]]
    sizes = sorted(Counter(entry.family for entry in ENTRIES).items())
    assert status == 0
    assert names == [f"{family}-{i}" for family, size in sizes for i in range(1, size + 1)]


def test_an_export_is_accepted_by_the_verifier(command, in_scratch, capsys):
    words = "corpus", "errata", "tree-1", "--class", "trees", "--export", "a/b"
    assert command(*words)[:2] == (0, "wrote 4 instances with certificates to a/b\n")
    assert command(*words, "--json")[1] == Path("a/b/index.jsonl").read_text()
    for row in map(json.loads, Path("a/b/index.jsonl").read_text().splitlines()):
        stem = f"a/b/{row['name']}"
        assert verify([f"{stem}.cert", "--graph", f"{stem}.in"]) == 0
        assert f"exactly {row['optimum']}" in capsys.readouterr().out
        numbers = [row["n"], 1, len(row["edges"]), *(v for e in row["edges"] for v in e)]
        assert Path(f"{stem}.in").read_text().split() == [*map(str, numbers), str(row["source"])]


def test_the_index_keeps_what_the_stored_sample_has(command):
    stored = json.loads((SAMPLES / "corpus-index.jsonl").read_text("utf-8"))
    assert stored.items() <= json.loads(command("corpus", stored["name"], "--json")[1]).items()


def test_an_export_overwrites_nothing(command, in_scratch):
    Path("errata-3.in").write_text("mine")
    status, _, errors = command("corpus", "errata", "--export", ".")
    assert status == 2 and "exists and differs" in errors
    assert [path.read_text() for path in in_scratch.iterdir()] == ["mine"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [(["eratta"], "did you mean errata?"), (["flower", "--class", "trees"], "none of these")],
)
def test_bad_usage(command, words, cause):
    status, out, errors = command("corpus", *words)
    assert (status, out) == (2, "") and cause in errors
