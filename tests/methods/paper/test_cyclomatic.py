from itertools import islice

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import broadcast
from broadcast.engine.verification import checked
from broadcast.methods.paper import cyclomatic
from broadcast.methods.paper.cyclomatic.skeleton import Skeleton
from broadcast.methods.registry import run_method
from broadcast.model.errors import NotApplicableError
from broadcast.model.evidence import Question, Refutation, Schedule
from brute_force import brute_force_time, instance_of
from chain_graphs import add_chain, chained_graph, flower

randoms = st.randoms(use_true_random=True)


def optimum(graph, *sources):
    """b, once the method has certified it as the optimum and has decided b and b − 1."""
    instance = instance_of(graph, *sources)

    def evidence(deadline):
        return list(checked(instance, cyclomatic.search(instance, Question(deadline))))

    found = evidence(None)
    b = min(piece.rounds for piece in found if isinstance(piece, Schedule))
    (yes,), (no,) = evidence(b), evidence(b - 1)
    assert yes.rounds == b
    assert no.deadline == found[-1].deadline == b - 1
    assert no.proof and found[-1].proof
    return b


def oracle_says_yes(method, instance, deadline):
    found = run_method(method, Question(deadline), instance)
    return any(isinstance(piece, Schedule) and piece.rounds <= deadline for piece in found)


@settings(max_examples=100)
@given(randoms, st.integers(1, 3))
def test_agrees_with_brute_force_from_any_sources(rng, count):
    graph = chained_graph(rng, rng.randint(1, 3), 2, 3)
    sources = rng.sample(list(graph), count)
    assert optimum(graph, *sources) == brute_force_time(graph, sources)


@pytest.mark.parametrize(("oracle", "sizes"), [("sat", (20, 200)), ("z3", (20, 60))])
@settings(max_examples=25)
@given(randoms, st.integers(1, 5), st.data())
def test_agrees_with_the_oracles_on_long_chains(oracle, sizes, rng, cycles, data):
    n = data.draw(st.integers(*sizes))
    graph = chained_graph(rng, cycles, min(n // (cycles + 2), 20), 0)
    while len(graph) < n:
        graph.add_edge(rng.randrange(len(graph)), len(graph))
    sources = rng.sample(list(graph), rng.choice([1, 1, 1, 2]))
    b, instance = optimum(graph, *sources), instance_of(graph, *sources)
    assert oracle_says_yes(oracle, instance, b)
    assert not oracle_says_yes(oracle, instance, b - 1)


@pytest.mark.parametrize("n", [3, 4, 200, 2001])
def test_a_cycle_is_fed_from_both_ends(n):
    assert optimum(nx.cycle_graph(n), 0) == (n + 1) // 2


def test_equal_petals_pair_an_early_call_with_a_late_one():
    # Calls in rounds i and 11 − i inform 2t − 9 vertices of a petal by round t.
    assert optimum(flower(*[301] * 5), 0) == 155


def test_the_proof_does_not_grow_with_the_chains():
    def proof_lines(length):
        graph = nx.empty_graph(4)
        for u, v in nx.complete_graph(4).edges:
            add_chain(graph, u, v, length)
        return len(list(cyclomatic.search(instance_of(graph, 0), Question()))[-1].proof)

    assert proof_lines(20) == proof_lines(2000) > 2


def test_components_with_a_source_each_and_a_lone_vertex():
    assert optimum(nx.disjoint_union(nx.cycle_graph(9), nx.complete_graph(5)), 0, 9) == 5
    assert broadcast.solve(nx.empty_graph(1), 0, method="cyclomatic").status == "optimal"


def test_erratum_the_calls_of_a_vertex_without_pendant_trees_must_fit():
    assert broadcast.solve(nx.cycle_graph(3), 0, 1, "cyclomatic").status == "no"


PAW = nx.Graph([(0, 2), (0, 3), (1, 3), (2, 3)])


def test_erratum_a_chain_fed_from_one_end_starts_at_its_first_vertex():
    assert broadcast.solve(PAW, 0, 2, "cyclomatic").status == "yes"


def test_erratum_the_printed_set_u_can_have_4k_vertices():
    instance = instance_of(PAW, 1)
    junctions = {instance.labels[path[0]] for path in Skeleton(instance).paths}
    assert len(junctions | {0, 2}) == 4 * instance.cyclomatic_number  # with the feedback edge's
    assert optimum(PAW, 1) == brute_force_time(PAW, [1])


def test_a_long_search_shows_both_bounds_early():
    instance = instance_of(flower(*range(40, 49), 41), 0)
    upper, lower = islice(checked(instance, cyclomatic.search(instance, Question())), 2)
    assert isinstance(lower, Refutation) and lower.proof
    assert 20 < lower.deadline < upper.rounds - 1


def test_reach_depends_on_how_the_cycles_meet():
    assert cyclomatic.in_reach(instance_of(nx.circular_ladder_graph(40), 0))
    assert not cyclomatic.in_reach(instance_of(nx.random_regular_graph(4, 31, seed=0), 0))
    assert cyclomatic.in_reach(instance_of(flower(*[9] * 6), 0))
    assert cyclomatic.in_reach(instance_of(nx.star_graph(500), 0))
    assert not cyclomatic.in_reach(instance_of(flower(*[9] * 10), 0))
    with pytest.raises(NotApplicableError, match=r"number is 129.*'auto'"):
        cyclomatic.search(instance_of(nx.hypercube_graph(6), (0,) * 6), Question())
