import random
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import broadcast
from broadcast.methods.paper import subset_dp
from broadcast.methods.paper.bits import bit_set, members
from broadcast.methods.paper.matchings import Matchings
from broadcast.model.evidence import Refutation
from brute_force import brute_force_time, instance_of
from cover_families import (
    assert_agrees_with_oracles,
    hub_graph,
    optimum,
    random_connected,
    randoms,
    shuffled,
)


@settings(max_examples=150)
@given(randoms, st.integers(3, 9), st.integers(0, 8), st.integers(1, 3))
def test_agrees_with_brute_force(rng, n, extra, count):
    graph = shuffled(rng, random_connected(rng, n, extra))
    sources = rng.sample(range(n), count)
    assert optimum("subset-dp", instance_of(graph, *sources)) == brute_force_time(graph, sources)


@settings(max_examples=12)
@given(randoms, st.integers(20, 24), st.sampled_from([1, 3, 6, 12, 60]))
def test_agrees_with_the_oracles(rng, n, extra):
    graph = random_connected(rng, n, extra)
    assert_agrees_with_oracles("subset-dp", instance_of(graph, rng.randrange(n)))


@given(randoms, st.integers(2, 5))
def test_agrees_with_theorem_3_on_hubs(rng, k):
    instance = instance_of(shuffled(rng, hub_graph(rng, k, 16)), rng.randrange(16))
    assert optimum("subset-dp", instance) == optimum("vertex-cover", instance)


@settings(max_examples=150)
@given(randoms, st.integers(3, 10), st.integers(0, 25))
def test_claim_3_1_next_sets_are_the_largest_matchable_sets_up_to_twins(rng, n, extra):
    graph = random_connected(rng, n, extra)
    informed = rng.sample(range(n), rng.randint(1, n // 2))
    rest = sorted(set(graph) - set(informed))

    def matchable(callees):
        between = nx.Graph((u, v) for u in informed for v in callees if graph.has_edge(u, v))
        return len(nx.max_weight_matching(between)) == len(callees)

    def up_to_twins(callees):
        twins = [[u for u in rest if {*graph[u]} - {v} == {*graph[v]} - {u}] for v in callees]
        return tuple(sorted(map(min, twins)))

    for size in range(len(informed), 0, -1):
        if expected := {up_to_twins(c) for c in combinations(rest, size) if matchable(c)}:
            break
    found = Matchings(instance_of(graph, *informed)).next_sets(bit_set(informed))
    assert sorted(up_to_twins(list(members(x ^ bit_set(informed)))) for x in found) == sorted(
        expected
    )


@given(st.sets(st.integers(1, 255), min_size=1, max_size=40))
def test_exactly_the_dominated_sets_are_dropped(sets):
    families = subset_dp.Families(instance_of(nx.complete_graph(8), 0))
    maximal = [x for x in sets if not any(x != y and x & y == x for y in sets)]
    assert sorted(families._useful(sets, 8)) == sorted(maximal)


def test_a_narrow_pass_that_fails_is_not_a_refutation():
    rng, undecided = random.Random(0), 0
    for _ in range(60):
        instance = instance_of(random_connected(rng, 14, 6), 0)
        b = optimum("cyclomatic", instance)
        for width in 1, 2, 4:
            evidence = subset_dp.Families(instance).attempt(b, width)
            assert not isinstance(evidence, Refutation)
            undecided += evidence is None
    assert undecided > 10


def test_a_narrow_pass_heads_for_the_far_corner_of_a_dense_graph():
    graph = nx.from_graph6_bytes(b"SwCWW{^Fxnb|F~F|a~w~vEnsN~wQ~we~[")
    assert subset_dp.Families(instance_of(graph, 4)).attempt(5, width=8).rounds == 5


def test_a_large_graph_is_refused_with_a_method_that_will_do():
    with pytest.raises(broadcast.NotApplicableError, match=r"at most 32 vertices.*'auto'"):
        broadcast.solve(nx.cycle_graph(33), 0, method="subset-dp")


def test_too_many_sets_is_a_message(monkeypatch):
    monkeypatch.setattr(subset_dp, "_MOST_SETS", 3)
    with pytest.raises(broadcast.EngineError, match="more than 3 sets"):
        optimum("subset-dp", instance_of(nx.petersen_graph(), 0))
