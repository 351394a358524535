import random
from collections import Counter

import networkx as nx
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import broadcast
from broadcast.engine.verification import checked
from broadcast.methods.paper import kernel
from broadcast.methods.paper.kernel.branches import branches_at_source
from broadcast.methods.paper.kernel.deciding import fast_bfs_tree, trivial_answer, wide_vertex
from broadcast.methods.paper.kernel.shrinking import SHRINKING_RULES, Contraction
from broadcast.model.evidence import Schedule
from broadcast.model.graph import to_networkx
from brute_force import brute_force_time, connected_graphs, instance_of
from cover_families import (
    assert_agrees_with_oracles,
    evidence_of,
    graph_of,
    optimum,
    random_connected,
    randoms,
    says_yes,
    shuffled,
    slow_graph,
)


def printed_rule_applies(rule, graph, s):
    """The condition of a shrinking rule, word for word, with the erratum u ≠ s."""
    if rule == "6.2":
        return graph.degree(s) == 1
    if rule == "6.3":
        leaves = [sum(graph.degree(w) == 1 for w in graph[v]) for v in graph]
        return graph.degree(s) > 1 and 2 * max(leaves) >= len(graph)
    for edge in nx.bridges(graph):
        u, v = sorted(edge, key=lambda w: nx.shortest_path_length(graph, s, w))
        cut = nx.restricted_view(graph, [], [edge])
        near, far = nx.shortest_path_length(cut, s), nx.shortest_path_length(cut, v)
        if u != s and graph.degree(u) == 2 and len(near) < near[u] + max(far.values()):
            return True
    return False


@pytest.mark.parametrize("rule", SHRINKING_RULES)
def test_a_shrinking_rule_fires_as_printed_and_saves_a_round_a_vertex(rule):
    rng, fired = random.Random(0), 0
    for _ in range(150):
        graph, s = slow_graph(rng, 6, 4)
        instance = instance_of(shuffled(rng, graph), s)
        removal = SHRINKING_RULES[rule](instance)
        assert bool(removal) == printed_rule_applies(rule, graph, s)
        if removal:
            fired += 1
            contraction = Contraction(instance, removal)
            after = contraction.after
            assert not printed_rule_applies(
                rule, to_networkx(after), after.labels[after.sources[0]]
            )
            *_, best = (e for e in evidence_of("subset-dp", after) if isinstance(e, Schedule))
            (lifted,) = checked(instance, [Schedule(contraction.lift(best.calls), "lifting")])
            assert lifted.rounds == best.rounds + len(removal) == optimum("cyclomatic", instance)
    assert fired >= 10


def test_rules_6_1_and_6_5_answer_rightly():
    answered = Counter()
    for graph in connected_graphs(5):
        instance, b = instance_of(graph, 0), brute_force_time(graph, [0])
        for k in range(instance.n + 3):
            for rule in trivial_answer, fast_bfs_tree:
                if evidence := rule(instance, k):
                    yes = isinstance(evidence, Schedule)
                    assert yes == (b <= instance.n - k)
                    assert not yes or next(checked(instance, [evidence])).rounds <= instance.n - k
                    answered[rule, yes] += 1
    assert len(answered) == 3


@settings(max_examples=150)
@given(randoms, st.integers(2, 5), st.integers(0, 3), st.integers(-1, 1))
def test_rule_6_6_fires_from_4k_minus_2_vertices_and_meets_the_deadline(rng, k, depth, excess):
    graph = nx.path_graph(depth + 1)
    graph.add_edges_from((depth, v) for v in range(depth + 1, depth + 2 * k + 2))
    behind, most = 4 * k - 2 + excess, rng.choice([2, k, 4 * k])
    while behind:
        size = rng.randint(2, most)
        size, first = behind if size > behind - 2 else size, len(graph)
        part = random_connected(rng, size, rng.randint(0, size))
        graph.add_edges_from((first + u, first + v) for u, v in part.edges)
        graph.add_edges_from((depth, first + v) for v in part if v == 0 or rng.random() < 0.7)
        behind -= size
    assume(all(graph.degree(v) <= 2 * k for v in graph if v != depth))
    instance = instance_of(shuffled(rng, graph), 0)
    schedule = wide_vertex(instance, k)
    assert (schedule is not None) == (excess >= 0)
    if schedule:
        assert next(checked(instance, [schedule])).rounds <= instance.n - k


@given(randoms, st.integers(4, 5))
def test_rule_6_6_meets_the_deadline_with_no_leaves_to_spare(rng, k):
    graph = random_connected(rng, 4 * k - 2, rng.choice([0, 10]))
    graph.add_edges_from(("s", v) for v in rng.sample(range(4 * k - 2), 2 * k + 1))
    instance = instance_of(shuffled(rng, graph), "s")
    assert next(checked(instance, [wide_vertex(instance, k)])).rounds <= instance.n - k


def test_lemma_7_kernels_are_small_and_equivalent_and_every_rule_fires():
    rng, fired, undecided = random.Random(1), Counter(), 0
    inputs = [slow_graph(rng, 700) for _ in range(40)]
    inputs += [(nx.wheel_graph(600), 0), (nx.lollipop_graph(40, 600), 639)]
    for graph, s in inputs:
        b = optimum("cyclomatic", instance_of(graph, s)) if graph.size() < len(graph) + 9 else 0
        for k in range(2, 7) if len(graph) >= 300 else ():
            reduced = broadcast.kernelize(graph, s, len(graph) - k)
            assert len(reduced.graph) <= 18 * k - 12
            fired.update(reduced.rules)
            undecided += reduced.answer is None
            if b:
                small = instance_of(reduced.graph, reduced.source)
                yes = isinstance(
                    kernel.subset_dp.Families(small).decide(reduced.deadline), Schedule
                )
                assert yes == (b <= len(graph) - k)
    assert sorted(fired) == ["6.1", "6.2", "6.3", "6.4", "6.5", "6.6"]
    assert undecided >= 30


@settings(max_examples=25)
@given(randoms, st.sampled_from([10, 20, 50]))
def test_agrees_with_the_oracles(rng, longest):
    graph, source = slow_graph(rng, longest)
    assume(20 <= len(graph) <= 200)
    assert_agrees_with_oracles("kernel", instance_of(shuffled(rng, graph), source))


@given(randoms, st.integers(1, 9), st.integers(0, 8))
def test_every_deadline_agrees_with_brute_force(rng, n, extra):
    graph, source = random_connected(rng, n, extra), rng.randrange(n)
    instance, b = instance_of(graph, source), brute_force_time(graph, [source])
    assert optimum("kernel", instance) == b
    assert [says_yes("kernel", instance, t) for t in range(n)] == [t >= b for t in range(n)]


def test_erratum_the_trivial_no_instance_has_k_2():
    reduced = broadcast.kernelize(nx.path_graph(9), 0, 7)
    assert (reduced.answer, len(reduced.graph), reduced.deadline) == ("no", 2, 0)
    assert brute_force_time(reduced.graph, [reduced.source]) > reduced.deadline


def test_erratum_a_bridge_at_the_source_is_not_contracted():
    graph = graph_of("0-1 0-2 2-3 2-4 2-5 5-6 6-7")
    assert brute_force_time(graph, [0]) == 4
    assert broadcast.kernelize(graph, 0).graph.has_edge(0, 2)
    assert says_yes("kernel", instance_of(graph, 0), 4)


@pytest.mark.parametrize(("source", "b"), [(0, 201), (206, 203), (204, 201), (100, 106)])
def test_a_long_lollipop_is_certified(source, b):
    result = broadcast.solve(nx.lollipop_graph(7, 200), source, method="kernel")
    assert (result.status, result.upper, result.certified) == ("optimal", b, True)


def test_a_lollipop_is_solved_from_every_source_though_n_minus_b_is_large():
    graph = nx.lollipop_graph(10, 60)
    for source in range(10, 69):
        # The path's vertices before the clique, 4 rounds within it, and the path's other side.
        slower, faster = sorted([source - 10 + 4, 68 - source], reverse=True)
        b, instance = max(slower + 1, faster + 2), instance_of(graph, source)
        assert optimum("kernel", instance) == b
        assert says_yes("kernel", instance, b) and not says_yes("kernel", instance, b - 1)


@given(randoms, st.integers(2, 4))
def test_branches_at_the_source_are_solved_one_by_one(rng, count):
    graph = nx.empty_graph(1)
    for _ in range(count):
        first = len(graph)
        graph = nx.disjoint_union(graph, random_connected(rng, rng.randint(1, 7), 5))
        graph.add_edge(0, first)
    instance = instance_of(shuffled(rng, graph), 0)
    schedule, refutation = checked(instance, kernel._by_branches(instance, None))
    assert schedule.rounds == refutation.deadline + 1 == optimum("cyclomatic", instance)
    graph.add_edge(1, len(graph) - 1)
    assert branches_at_source(instance_of(graph, 0)) is None


def test_without_a_deadline_the_kernel_needs_a_known_number_of_rounds_fewer():
    graph = nx.relabel_nodes(nx.lollipop_graph(4, 50), str)
    reduced = broadcast.kernelize(graph, "53")
    assert (sorted(reduced.graph), reduced.source) == (["0", "1", "2", "3"], "3")
    assert (reduced.rounds_removed, reduced.deadline, reduced.rules) == (50, None, {"6.2": 50})


def test_what_is_out_of_reach_is_refused_with_a_method_that_will_do():
    graph = nx.grid_2d_graph(30, 30)
    for deadline in None, 40:
        with pytest.raises(broadcast.NotApplicableError, match=r"at most 12.*'auto'"):
            broadcast.solve(graph, (0, 0), deadline, method="kernel")
    graph.add_edges_from([("s", (0, 0)), ("s", "leaf")])
    with pytest.raises(broadcast.NotApplicableError, match=r"at most 12.*'auto'"):
        broadcast.solve(graph, "s", method="kernel")
    with pytest.raises(broadcast.NotApplicableError, match=r"single source.*'auto'"):
        broadcast.solve(nx.path_graph(4), [0, 3], method="kernel")
    with pytest.raises(broadcast.InputError, match="negative"):
        broadcast.kernelize(nx.path_graph(4), 0, -1)
