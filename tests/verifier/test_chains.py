"""The `chains` step: whatever it accepts must be true."""

import json
import random
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

from broadcast.evidence import Question
from broadcast.paper import cyclomatic
from broadcast_verify.certificate import check_proof, verify
from broadcast_verify.chains import Chains
from broadcast_verify.game import Game
from broadcast_verify.graph import Graph
from broadcast_verify.reading import Rejected
from brute_force import brute_force_time, instance_of
from chain_graphs import chained_graph

STEP = {"kind": "chains", "ends": [[0, 1], [0, 4]]}
CASES = [[[], [[0, 1]], "late"], [[], [[1, 1]], "late"], [[[0, 1], [1, 1]], [], "crowded"]]
PENTAGON_PROOF = [STEP, *CASES, [[], [], [0, 1, 2]]]


def check(graph, sources, deadline, proof):
    checked = Graph(range(len(graph)), list(graph.edges), sources)
    return check_proof(checked, deadline + 1, map(json.dumps, proof))


def accepts(*arguments):
    try:
        check(*arguments)
    except Rejected:
        return False
    return True


def small_case(rng):
    graph = nx.convert_node_labels_to_integers(chained_graph(rng, rng.randint(1, 3), 2, 2))
    return graph, rng.sample(list(graph), rng.choice([1, 1, 1, 2]))


def true_proofs(rng, count):
    """Those that need more than one case."""
    while count:
        graph, sources = small_case(rng)
        no = list(cyclomatic.search(instance_of(graph, *sources), Question()))[-1]
        if len(no.proof) > 3:
            count -= 1
            yield graph, sources, no.deadline, [json.loads(line) for line in no.proof]


def mutated(rng, value):
    """The same JSON value with one number nudged, one reason swapped or one item dropped."""
    if isinstance(value, dict):
        return value | rng.choice([{"ends": mutated(rng, value["ends"])}, {"fold": False}])
    if isinstance(value, int):
        return value + rng.choice([-1, 1])
    if isinstance(value, str) or not value:
        return rng.choice(["late", "crowded", [0], [[0, 1]]])
    i = rng.randrange(len(value))
    changed = [] if rng.random() < 0.2 else [mutated(rng, value[i])]
    return value[:i] + changed + value[i + 1 :]


def test_the_stored_sample_is_accepted():
    claim = verify(Path(__file__).parents[1] / "samples" / "v1" / "chains.cert")
    assert claim.refuted_by == ["chains"]
    assert claim.lower == claim.upper == brute_force_time(nx.Graph(claim.edges), claim.sources)


def test_whatever_survives_a_change_of_graph_claim_or_proof_is_true():
    rng = random.Random(0)
    verdicts = Counter()
    for original, first_sources, first_deadline, proof in true_proofs(rng, 60):
        assert accepts(original, first_sources, first_deadline, proof)
        for _ in range(8):
            graph, sources, deadline = original.copy(), first_sources, first_deadline
            match rng.randrange(4):
                case 0:
                    graph.add_edge(*rng.sample(list(graph), 2))
                case 1:
                    graph.remove_edge(*rng.choice(list(graph.edges)))
                    graph.add_edge(*rng.sample(list(graph), 2))
                case 2:
                    sources = [*sources[rng.randrange(2) :], rng.randrange(len(graph))]
                case 3:
                    deadline += rng.choice([-1, 1, 1])
            proofs = [proof, *(mutated(rng, proof) for _ in range(10))]
            accepted = any(accepts(graph, sources, deadline, each) for each in proofs)
            assert not accepted or brute_force_time(graph, sources) > deadline
            verdicts[accepted] += 1
    assert min(verdicts[True], verdicts[False]) > 50


@pytest.mark.parametrize("fold", [True, False])
def test_no_case_that_holds_a_real_protocol_is_late(fold):
    rng = random.Random(1)
    for _ in range(300):
        graph, sources = small_case(rng)
        arrival, calls = dict.fromkeys(sources, 0), []
        while len(arrival) < len(graph):
            r = max(arrival.values()) + 1
            for u in list(arrival):
                if waiting := [v for v in graph[u] if v not in arrival]:
                    calls.append((u, rng.choice(waiting)))
                    arrival[calls[-1][1]] = r
        game = Game(Graph(range(len(graph)), list(graph.edges), sources), r, fold)
        chains = Chains(game)
        after = {}
        for u, v in chains.inner:
            called = [w for caller, w in calls if caller == u and w in game.neighbours]
            after[u, v] = called.index(v) if v in called else len(game.neighbours[u])
        assert not chains.something_is_late(after)


def test_it_stands_beneath_a_split_and_takes_nothing_from_it():
    split = {"kind": "split", "vertex": 1, "callers": [0], "by": 1}
    proof = [split, *PENTAGON_PROOF, *PENTAGON_PROOF]
    assert check(nx.cycle_graph(5), [0], 2, proof) == {"split", "chains"}
    assert not accepts(nx.cycle_graph(5), [0], 2, proof[:6])
    assert not accepts(nx.cycle_graph(5), [0], 3, proof)


@pytest.mark.parametrize(
    ("proof", "complaint"),
    [
        (PENTAGON_PROOF[:-1], "ends before"),
        ([STEP, [[], [], "late"]], "case 0 is not ruled out"),
        ([STEP, [[[0, 1]], [], "late"]], "case 0 is not ruled out"),
        ([STEP, [[], [], "crowded"]], "case 0 is not ruled out"),
        ([STEP, [[[0, 1], [1, 2]], [], "crowded"]], "case 0 is not ruled out"),
        ([STEP, [[], [], []]], "case 0 is not ruled out"),
        ([STEP, *CASES, [[], [], [0, 2]]], "case 3 is not ruled out"),
        ([STEP, *CASES, [[], [], [2, 0, 1]]], "case 3 is not ruled out"),
        ([STEP, *CASES, [[], [], [3]]], "a cited case"),
        ([STEP, *CASES, [[], [], [0, 1, -1]]], "a cited case"),
        ([STEP | {"ends": [[0, 1], [0, 1]]}, CASES[2]], "twice"),
        ([STEP | {"ends": [[1, 2]]}], "not a junction"),
        ([STEP | {"ends": [[0, 2]]}], "not a junction"),
        ([STEP, [[], [[0, 10**18]], "late"]], "a rank"),
        ([STEP, [[], [[2, 1]], "late"]], "an end's number"),
        ([STEP, [[], [], "obvious"]], "reason"),
        ([STEP, {"kind": "folding"}], "a case must be a list"),
        ([{"kind": "chains"}], "the ends"),
    ],
)
def test_a_faulty_step_is_rejected_with_its_cause(proof, complaint):
    with pytest.raises(Rejected, match=complaint):
        check(nx.cycle_graph(5), [0], 2, proof)


def test_ends_of_different_junctions_do_not_crowd_each_other():
    proof = [{"kind": "chains", "ends": [[0, 1], [3, 4]]}, CASES[2]]
    with pytest.raises(Rejected, match="case 0 is not ruled out"):
        check(nx.cycle_graph(7), [0, 3], 1, proof)
