"""Lemmas 3 and 4, Claims 4.1 to 4.3 and the two stages, each against its definition."""

from itertools import permutations, product

import networkx as nx
from hypothesis import given, settings
from hypothesis import strategies as st

from broadcast.methods.paper.cyclomatic import chains, stages
from broadcast.methods.paper.cyclomatic.chains import Anchor, Chain
from broadcast.methods.paper.cyclomatic.skeleton import Skeleton
from brute_force import brute_force_time, instance_of
from chain_graphs import chained_graph

# A pendant tree matters only by the rounds that it needs.
pendant_trees = st.lists(st.integers(0, 5), max_size=3)
paths = st.lists(pendant_trees, max_size=5)
randoms = st.randoms(use_true_random=True)


def chain_of(path):
    return Chain([Anchor(trees, 1) for trees in path])


def outcomes(trees, left, onward=1):
    """For each order of calls that serves the trees in time, the rounds left to the other calls."""
    for order in permutations([*trees, *[None] * onward]):
        timed = [(left - place, need) for place, need in enumerate(order, 1)]
        if left >= 0 and all(need is None or rounds >= need for rounds, need in timed):
            yield [rounds for rounds, need in timed if need is None]


def exits(path, left):
    """The rounds that the vertex after the path can have left, over all orders of all calls."""
    lefts = {left}
    for trees in path:
        lefts = {onward for rounds in lefts for (onward,) in outcomes(trees, rounds)}
    return lefts


def rounds_for(path):
    return next(left for left in range(40) if exits(path, left))


@settings(max_examples=150)
@given(pendant_trees, st.integers(0, 10))
def test_calling_pendant_trees_late_is_best_for_every_rank(trees, left):
    anchor, possible = Anchor(trees, 3), list(outcomes(trees, left, 3))
    assert (left >= anchor.need) == bool(possible)
    for rank, calls in enumerate(zip(*possible, strict=True), 1):
        assert anchor.call(left, rank) == max(calls)
        assert anchor.last_rank(left, max(calls)) == rank
        assert anchor.need_for(rank, max(calls)) <= left < anchor.need_for(rank, max(calls) + 1)


@settings(max_examples=150)
@given(paths)
def test_lemma_3_gives_the_fastest_relay(path):
    chain = chain_of(path)
    best = [max(exits(path, left), default=chains.NEVER) for left in range(25)]
    assert [chains.fastest_relay(chain, left) for left in range(25)] == best
    for wanted in range(best[-1] + 1):
        assert chains.need_to_relay(chain, wanted) == sum(rounds < wanted for rounds in best)


@settings(max_examples=150)
@given(paths.filter(bool), st.integers(0, 15), st.integers(0, 15))
def test_lemma_4_gives_the_best_cut(path, from_x, from_y):
    def overrun(cut):
        sides = (path[:cut], from_x), (path[cut:][::-1], from_y)
        return max(rounds_for(side) - left for side, left in sides if side)

    cut = chains.best_cut(chain_of(path), chain_of(path[::-1]), from_x, from_y)
    assert overrun(cut) == min(map(overrun, range(len(path) + 1)))
    served = sum(rounds_for(path[: i + 1]) <= from_x for i in range(len(path)))
    assert chains.vertices_served(chain_of(path), from_x) == served


@given(randoms, st.integers(1, 12))
def test_claims_4_1_to_4_3_on_the_size_and_shape_of_the_skeleton(rng, cycles):
    graph = chained_graph(rng, cycles, 10, 30)
    instance = instance_of(graph, rng.randrange(len(graph)))
    skeleton, k = Skeleton(instance), instance.cyclomatic_number
    assert len(skeleton.anchors) <= 2 * k or k == 0
    assert len(skeleton.paths) // 2 == len(skeleton.anchors) + k - 1
    graph = nx.Graph(instance.edges)
    junctions = {*instance.sources, *(path[0] for path in skeleton.paths)}
    inner = {frozenset(path[1:-1]) for path in skeleton.paths}
    for part in nx.connected_components(graph.subgraph(set(graph) - junctions)):
        assert nx.is_tree(graph.subgraph(part))
        assert nx.cut_size(graph, part) == 1 + any(path and path <= part for path in inner)


def passes(skeleton, ranks, deadline):
    return stages.stage_two(skeleton, stages.stage_one(skeleton, ranks, deadline)) is None


@given(randoms)
def test_the_stages_pass_some_scheme_exactly_when_there_is_a_protocol(rng):
    graph = chained_graph(rng, 2, 2, 3)
    source = rng.randrange(len(graph))
    skeleton, b = Skeleton(instance_of(graph, source)), brute_force_time(graph, [source])
    schemes = [
        {end: rank for order in orders for rank, end in enumerate(order, 1)}
        for orders in product(*map(permutations, skeleton.ends))
    ]
    assert any(passes(skeleton, ranks, b) for ranks in schemes)
    assert not any(passes(skeleton, ranks, b - 1) for ranks in schemes)


@given(randoms)
def test_the_blamed_ranks_fail_by_themselves(rng):
    skeleton = Skeleton(instance_of(chained_graph(rng, 6, 6, 20), 0))
    ranks = [rng.randint(1, len(skeleton.ends[x])) for x in skeleton.tail]
    deadline = 0
    while not passes(skeleton, ranks, deadline):
        times = stages.stage_one(skeleton, ranks, deadline)
        at_best = stages.stage_one(skeleton, [1] * len(ranks), deadline)
        blamed = stages.ranks_to_blame(skeleton, times, at_best, stages.stage_two(skeleton, times))
        assert all(rank < ranks[end] for end, rank in blamed.items())
        assert not passes(skeleton, [blamed.get(e, 0) + 1 for e in range(len(ranks))], deadline)
        deadline += 1
    assert deadline > 0
