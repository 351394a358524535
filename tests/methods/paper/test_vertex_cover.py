from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import broadcast
from broadcast.methods.paper import vertex_cover
from broadcast.methods.paper.bits import bit_set, members
from broadcast.methods.paper.vertex_cover.bounds import Outlook, hall_set
from broadcast.methods.paper.vertex_cover.covers import cover_number_bounds, minimum_cover
from broadcast.methods.paper.vertex_cover.flow import Transport
from broadcast.methods.paper.vertex_cover.skeleton import only_sources
from broadcast.methods.paper.vertex_cover.twins import TwinClasses
from broadcast.model.evidence import Schedule
from brute_force import brute_force_time, instance_of
from cover_families import (
    assert_agrees_with_oracles,
    evidence_of,
    graph_of,
    hub_graph,
    optimum,
    random_connected,
    randoms,
    says_yes,
    shuffled,
)


def cover_number(graph):
    return len(graph) - nx.max_weight_clique(nx.complement(graph), None)[1]


@settings(max_examples=150)
@given(randoms, st.integers(3, 9), st.integers(0, 8), st.integers(1, 3))
def test_agrees_with_brute_force(rng, n, extra, count):
    graph = shuffled(rng, random_connected(rng, n, extra))
    sources = rng.sample(range(n), count)
    assert optimum("vertex-cover", instance_of(graph, *sources)) == brute_force_time(graph, sources)


@settings(max_examples=16)
@given(randoms, st.sampled_from([(2, 20), (2, 200), (3, 22), (3, 60), (4, 37)]), st.booleans())
def test_agrees_with_the_oracles_beyond_2k2_independent_vertices(rng, size, inside):
    k, n = size
    graph = shuffled(rng, hub_graph(rng, k, n))
    assert n - k > 2 * k * k
    source = rng.randrange(k) if inside else rng.randrange(k, n)
    assert_agrees_with_oracles("vertex-cover", instance_of(graph, source))


@given(randoms, st.integers(1, 6), st.integers(20, 200))
def test_lemma_5_the_cover_is_informed_within_2k_minus_1_rounds(rng, k, n):
    instance = instance_of(hub_graph(rng, k, n), rng.randrange(n))
    *_, best = (e for e in evidence_of("vertex-cover", instance) if isinstance(e, Schedule))
    cover = set(vertex_cover.find_hubs(instance)) - set(instance.sources)
    size = len(cover) + any(v not in cover for v in instance.neighbours[instance.sources[0]])
    assert all(r <= 2 * size - 1 for r, _, v in best.calls if v in cover)


@given(randoms, st.integers(1, 4))
def test_lemma_6_bounds_the_rounds_and_is_at_least_the_printed_bound(rng, k):
    instance = instance_of(hub_graph(rng, k, 14), rng.randrange(14))
    twins = TwinClasses(instance, vertex_cover.find_hubs(instance))
    outlook, b = Outlook(twins, only_sources(twins)), optimum("subset-dp", instance)
    for classes in range(1, 1 << len(twins.sizes)):
        hall = hall_set(twins, classes)
        assert hall.size / len(hall.hub_list) <= outlook.rounds_for(hall) <= b


@settings(max_examples=100)
@given(st.lists(st.integers(0, 9), min_size=4, max_size=4), st.data())
def test_the_flow_fails_exactly_where_halls_condition_does(capacities, data):
    customers = data.draw(st.lists(st.tuples(st.integers(1, 15), st.integers(0, 7)), max_size=6))

    def too_small(suppliers):
        demand = sum(amount for tied, amount in customers if not tied & ~suppliers)
        return demand > sum(capacities[u] for u in members(suppliers))

    transport = Transport(capacities, [tied for tied, _ in customers])
    for c, (_, amount) in enumerate(customers):
        if (short := transport.serve(c, amount)) is not None:
            assert too_small(short)
            return
    assert not any(map(too_small, range(16)))
    for c, (tied, amount) in enumerate(customers):
        assert sum(transport.sent[u].get(c, 0) for u in members(tied)) == amount
    assert all(sum(sent.values()) <= capacities[u] for u, sent in enumerate(transport.sent))


@given(randoms, st.integers(1, 20), st.integers(0, 40))
def test_the_cover_is_minimum(rng, n, extra):
    graph = random_connected(rng, n, extra)
    neighbours, k = instance_of(graph, 0).neighbours, cover_number(graph)
    cover = minimum_cover(neighbours, k + rng.randint(0, 2))
    assert len(cover) == k
    assert all(u in cover or v in cover for u, v in graph.edges)
    assert minimum_cover(neighbours, k - 1) is None
    assert cover_number_bounds(neighbours) == (k, k)


@pytest.mark.parametrize(
    ("graph", "k"),
    [(nx.cycle_graph(101), 51), (nx.hypercube_graph(7), 64), (nx.complete_graph(50), 49)],
)
def test_bounds_on_a_large_cover(graph, k):
    lower, upper = cover_number_bounds(instance_of(graph, next(iter(graph))).neighbours)
    assert k / 2 <= lower <= k <= upper < len(graph)


@given(randoms, st.integers(1, 5))
def test_twin_classes_are_the_equal_neighbourhoods(rng, k):
    graph = hub_graph(rng, k, 40)
    twins = TwinClasses(instance_of(graph, 0), range(k))
    assert len(set(twins.hubs_of)) == len(twins.hubs_of)
    found = {v: twins.hubs_of[c] for c, vertices in enumerate(twins.vertices) for v in vertices}
    assert found == {v: bit_set(graph[v]) for v in range(k, 40)}


def test_erratum_a_deadline_below_2k2_can_be_met():
    graph = graph_of("0-1 0-2 0-3 0-4 0-5 0-6 1-7 1-8 1-9 1-10")
    assert says_yes("vertex-cover", instance_of(graph, 0), 6)
    assert not says_yes("vertex-cover", instance_of(graph, 0), 5)


def test_erratum_independent_vertices_take_part_in_informing_the_cover():
    # With Y empty, as printed, nothing could carry the message from one hub to the other.
    result = broadcast.solve(nx.complete_bipartite_graph(2, 40), 0, method="vertex-cover")
    assert (result.status, result.upper, result.certified) == ("optimal", 21, True)


def test_the_proof_does_not_grow_with_the_rounds():
    def proof_of(n):
        graph = nx.Graph(combinations(range(3), 2))
        graph.add_edges_from((v, (v + i) % 3) for v in range(3, n) for i in range(2))
        return evidence_of("vertex-cover", instance_of(graph, 5))[-1].proof

    assert proof_of(30) == proof_of(3000)


def test_a_large_cover_is_refused_with_a_method_that_will_do():
    assert not vertex_cover.in_reach(instance_of(nx.cycle_graph(40), 0))
    with pytest.raises(broadcast.NotApplicableError, match=r"at most 16 vertices.*'auto'"):
        broadcast.solve(nx.cycle_graph(40), 0, method="vertex-cover")
