"""The Z3 model with targets, against brute force. Each shortcut meets a case that tempts it."""

import random
from pathlib import Path

import networkx as nx
import pytest

import broadcast
from broadcast_encodings.z3_model import ParentModel
from broadcast_encodings.z3_theories import Bits, Integers
from brute_force import brute_force_time
from small_instances import random_multicast

SAMPLES = Path(__file__).parent.parent / "samples"


def multicast_with_twins(rng, most):
    """Copies of a few vertices, with or without an edge to the original; some are targets."""
    graph, sources, targets = random_multicast(rng, 2, most // 2)
    originals = rng.choices(list(graph), k=2)
    for twin in range(len(graph), most):
        original = rng.choice(originals)
        neighbours = [*graph[original], *[original] * (rng.random() < 0.3)]
        graph.add_node(twin)
        graph.add_edges_from((twin, v) for v in neighbours)
        if rng.random() < 0.5 and any(nx.has_path(graph, twin, source) for source in sources):
            targets.append(twin)
    return graph, sources, targets


def check(theory, graph, sources, targets):
    time = brute_force_time(graph, sources, targets)
    model = ParentModel(len(graph), list(graph.edges), sources, targets)
    assert model.fewest_conceivable_rounds <= time
    if time > model.fewest_conceivable_rounds:
        assert model.solve_in([theory(time - 1)]) is None
    for deadline in time, time + 2:
        calls = model.solve_in([theory(deadline)])
        arrival = dict.fromkeys(sources, 0)
        for r, u, v in calls:
            assert arrival[u] < r <= deadline and graph.has_edge(u, v) and v not in arrival
            arrival[v] = r
        assert len({(r, u) for r, u, _ in calls}) == len(calls)
        assert arrival.keys() == {*sources, *targets, *(u for _, u, _ in calls)}


@pytest.mark.parametrize("theory", [Integers, Bits])
def test_random_instances_agree_with_brute_force(theory):
    rng = random.Random(theory.logic)
    for _ in range(20):
        check(theory, *random_multicast(rng, 2, 9))
        check(theory, *multicast_with_twins(rng, 9))


SQUARE_AND_LEAF = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 4)]  # 0 has no round to spare for 1
TEMPTING = {
    "the only target is the source": (nx.cycle_graph(5), [0], [0]),
    "a long tail with no target costs no round": (nx.lollipop_graph(3, 6), [0], [1]),
    "a target halfway down a tail": (nx.lollipop_graph(3, 6), [0], [4]),
    "a tree makes the vertex above it needed": (nx.lollipop_graph(4, 2), [0], [1, 5]),
    "the last leaf of a star": (nx.star_graph(7), [0], [7]),
    "the last of adjacent twins": (nx.complete_graph(8), [0], [7]),
    "the last of non-adjacent twins": (nx.complete_bipartite_graph(2, 6), [0], [7]),
    "a target relays, and its twin is left out": (nx.Graph(SQUARE_AND_LEAF), [0], [2, 3, 4]),
    "the same with adjacent twins": (nx.Graph([*SQUARE_AND_LEAF, (1, 3)]), [0], [2, 3, 4]),
    "optional twins must relay": (nx.complete_bipartite_graph(4, 5), [0], [1, 2, 3]),
    "a relay is further than the deadline": (nx.cycle_graph(12), [0], [1]),
    "a cycle is out of reach": (nx.disjoint_union(nx.path_graph(2), nx.cycle_graph(4)), [0], [1]),
}


@pytest.mark.parametrize("theory", [Integers, Bits])
@pytest.mark.parametrize("case", TEMPTING)
def test_no_shortcut_assumes_that_all_are_informed(theory, case):
    check(theory, *TEMPTING[case])


def test_the_method_takes_targets():
    result = broadcast.solve(nx.petersen_graph(), 0, method="z3", targets=[2, 3, 6, 7])
    time = brute_force_time(nx.petersen_graph(), [0], [2, 3, 6, 7])
    assert (result.lower, result.upper, result.certified) == (time, time, True)


def test_the_text_without_targets_is_that_of_the_stored_sample(command):
    text = command("export", "petersen", "-t", 4, "--to", "smt2")[1]
    assert text == (SAMPLES / "v1" / "petersen.smt2").read_text()
