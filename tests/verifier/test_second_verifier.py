"""The docs define the format: a verifier written from them alone gives the same verdicts."""

import json
import random
import re
from collections import Counter
from pathlib import Path

import pytest

import second_verifier
from both_verifiers import verify, verify_lines
from broadcast.model.evidence import proof_line
from broadcast_verify import Rejected, certificate
from broadcast_verify.clauses import Meanings
from broadcast_verify.game import Game
from broadcast_verify.graph import Graph
from brute_force import brute_force_time
from second_verifier.core import Core, Question
from second_verifier.lrat import _impossible
from small_instances import random_clusters, random_multicast

DOCS = Path(__file__).parents[2] / "docs"
EXAMPLES = {
    name: text.splitlines()
    for page in ("certificates", "case-splits", "every-source")
    for name, text in re.findall(
        r"# file: (\S+)\n(.*?)```", (DOCS / f"{page}.md").read_text("utf-8"), re.DOTALL
    )
}


def header(**claim):
    """Of a triangle, which takes two rounds."""
    shape = {"vertices": [0, 1, 2], "edges": [[0, 1], [0, 2], [1, 2]], "sources": [0]}
    return json.dumps({"format": certificate.FORMAT, "version": 2, "lower": 2} | shape | claim)


def accepts(lines):
    try:
        verify_lines(lines)
    except Rejected:
        return False
    return True


@pytest.mark.parametrize("name", EXAMPLES)
def test_both_accept_the_examples_of_the_docs(name):
    assert accepts(EXAMPLES[name])


COUNTING, DISTANCE = proof_line("counting"), proof_line("distance")
PART = [proof_line("part", vertices=[1, 2], rounds=0), DISTANCE]
WEIGHTS = proof_line("weights", weights=[1, 1, 1])
COVER = proof_line("cover", hubs=[0, 1], sets=[[2]], cases=[0])
COVER_OF_PART = proof_line("cover", hubs=[2, 0], sets=[[1]], cases=[0])
LRAT = [proof_line("lrat"), "v 1 informed 0 0", "v 2 informed 1 0"]
RECORD = [proof_line("sources", count=1), '{"source":0,"lower":2}']


@pytest.mark.parametrize(
    "lines",
    [
        [header(version=1), *PART, WEIGHTS],
        [header(version=1, every_source=True), COUNTING, *RECORD, *PART, WEIGHTS],
    ],
    ids=["header", "record"],
)
def test_version_1_has_no_parts(lines):
    with pytest.raises(second_verifier.Rejected, match="no part in version 1"):
        second_verifier.verify("\n".join(lines).encode())
    with pytest.raises(Rejected):
        certificate.verify_lines(iter(lines))


@pytest.mark.parametrize(
    ("lines", "verdict"),
    [
        (["\ufeff " + header(), " \t\r", COUNTING + "\r"], True),
        ([header(vertices=[float("nan"), float("inf"), None]), COUNTING], True),
        ([header(vertices=[float("nan"), float("nan"), None]), COUNTING], False),
        ([header(unknown=[1.5, 2**70]), COUNTING], True),
        ([header(unknown=json.loads("[" * 99 + "]" * 99)), COUNTING], True),
        ([header(unknown=json.loads("[" * 100 + "]" * 100)), COUNTING], False),
        ([header(upper=None), COUNTING], True),
        ([header(every_source=None), COUNTING], False),
        ([header(lower=0, targets=[], upper=0, calls=[])], True),
        ([header(version=1, targets=[1]), COUNTING], True),
        ([header(targets=[1]), COUNTING], False),
        ([header(), proof_line("counting", fold=None)], True),
        ([header(), *PART, proof_line("weights", weights=[1, 1, 1], fold=None)], True),
        ([header(), *PART, COUNTING], False),
        ([header(), proof_line("split", vertex=0, callers=[0, 0], by=0), WEIGHTS, WEIGHTS], True),
        (
            [header(), proof_line("split", vertex=1, callers=[], by=0), *PART, WEIGHTS, WEIGHTS],
            False,
        ),
        ([header(), proof_line("weights", weights=[1, 1, 1], distinct=None)], False),
        ([header(lower=1), COVER], True),
        ([header(lower=1, targets=[1, 2]), COVER], False),
        ([header(), PART[0], COVER_OF_PART, WEIGHTS], False),
        ([header(lower=1), *LRAT, "i 0 2 0", "i -01 -2 0", "7 0 0 -1 99 0"], True),
        ([header(lower=1), *LRAT, "i 1 2 0", "i 2 -2 0", "3 9 -9 0 1 2 0", "4 0 1 2 0"], True),
        ([header(lower=1), *LRAT, "i 1 2 0", "i 2 -2 0", "3 9 -9 0 0", "4 0 1 2 0"], False),
    ],
)
def test_the_fine_print(lines, verdict):
    path = Path("c")
    path.write_bytes("\n".join(lines).encode())
    if verdict:
        verify(path)
    else:
        with pytest.raises(Rejected):
            verify(path)


def questions(rng, count):
    """(graph, sources, targets, a deadline that is at or just below the optimum)"""
    while count:
        graph, sources, targets = rng.choice([random_multicast(rng, 4, 8), random_clusters(rng, 8)])
        if (b := brute_force_time(graph, sources, targets)) > 1:
            count -= 1
            yield graph, sources, targets, b - rng.choice([0, 1, 1])


def test_both_judge_random_weights_alike(count=150):
    rng, verdicts = random.Random(0), Counter()
    for graph, sources, targets, t in questions(rng, count):
        shape = {"vertices": list(graph), "edges": list(graph.edges), "sources": sources}
        fold = rng.random() < 0.7
        core = list(Game(Graph(list(graph), shape["edges"], sources, targets), t, fold).neighbours)
        for _ in range(15):
            step = proof_line(
                "weights",
                fold=fold,
                weights=[rng.choice([-3, -1, 0, 1, 2, 2, 3]) for _ in core],
                distinct=rng.choice([0, 2, 3]),
                regions=[[rng.randrange(4), rng.choices(core, k=2)]] * rng.randrange(2),
            )
            verdicts[accepts([header(lower=t + 1, targets=targets, **shape), step])] += 1
    assert min(verdicts[True], verdicts[False]) > count


def test_both_judge_random_clauses_alike(count=150):
    rng, verdicts = random.Random(0), Counter()
    for graph, sources, targets, t in questions(rng, count):
        fold = rng.random() < 0.7
        game = Game(Graph(list(graph), list(graph.edges), sources, targets), t, fold)
        question = Question({v: set(graph[v]) for v in graph}, set(sources), set(targets or graph))
        core = Core(question, t, fold)
        windows = core.windows()
        for _ in range(60):
            meanings, facts, v = Meanings(game), [], rng.choice(list(core.neighbours))
            for x in range(1, rng.randint(2, 6)):
                u, r = rng.choice([v, *core.neighbours[v]]), rng.randint(0, t)
                callees = rng.choice([None, {w for w in core.neighbours[u] if rng.random() < 0.6}])
                kind = "informed" if callees is None else "calls"
                meanings.declare(x, kind, [u, r, *(callees or ())])
                facts.append((rng.random() < 0.3, u, r, callees))
            try:
                meanings.justify(1, [-x if fact[0] else x for x, fact in enumerate(facts, 1)])
                is_justified = True
            except Rejected:
                is_justified = False
            assert is_justified == _impossible(facts, core, windows)
            verdicts[is_justified] += 1
    assert min(verdicts[True], verdicts[False]) > 10 * count
