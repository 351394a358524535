"""Large graphs that break real code, and whose broadcast time can still be certified.

Each builder returns the edges of a connected graph on exactly n vertices. Vertex 0 is the source
that it was designed for.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from math import isqrt
from random import Random

from broadcast.model.instance import Instance
from broadcast.validation.instances.cases import Case, Recipe
from broadcast.validation.instances.classes import GraphClass
from broadcast.validation.instances.families import Edges, shuffled, with_ends
from broadcast.validation.problem import Problem

Builder = Callable[[Random, int], Edges]

SMALLEST = 32
_FIRST_POWER = 64
_LAST_POWER_WITH_ALL_NEIGHBOURS = 256
_MOST_CYCLES, _MOST_HUBS = 4, 5  # the paper's algorithms then take seconds on 10⁵ vertices


def _tree(parent: Callable[[Random, int, int], int]) -> Builder:
    return lambda rng, n: [(parent(rng, n, v), v) for v in range(1, n)]


_star = _tree(lambda rng, n, v: 0)
_deep_tree = _tree(lambda rng, n, v: max(0, v - rng.randint(1, 5)))


def _equal_subtrees(rng: Random, n: int) -> Edges:
    """Copies of one small tree under the source, so that every comparison is a tie."""
    parent = [0, *(rng.randrange(v) for v in range(1, rng.randint(3, 9)))]
    places = ((v, (v - 1) % len(parent)) for v in range(1, n))
    return [(v - place + parent[place] if place else 0, v) for v, place in places]


_TREES: dict[str, Builder] = {
    "path": _tree(lambda rng, n, v: v - 1),
    "broom": _tree(lambda rng, n, v: min(v - 1, n // 2)),
    "caterpillar": _tree(lambda rng, n, v: v - 1 if v <= n // 3 else rng.randint(0, n // 3)),
    "spider": _tree(lambda rng, n, v: max(0, v - isqrt(n))),
    "equal-subtrees": _equal_subtrees,
    "binary-tree": _tree(lambda rng, n, v: (v - 1) // 2),
    "binomial-tree": _tree(lambda rng, n, v: v & (v - 1)),
    "random-tree": _tree(lambda rng, n, v: rng.randrange(v)),
}


def _stretched(frame: Edges, rng: Random, n: int) -> Edges:
    """Long chains of nearly one length for the edges of a multigraph, and some pendant paths.

    Each path ends about as far away as the farthest vertex. So it competes with its chain for
    calls, and moves the place where the chain's two ends should meet.
    """
    edges: Edges = []
    fresh = max(map(max, frame)) + 1
    length = (n - fresh) * rng.choice([2, 3, 4]) // 4 // len(frame)
    for u, v in frame:
        inner = range(fresh, fresh := fresh + max(2, length - rng.randint(0, 3)))
        edges += pairwise([u, *inner, v])
    distances = Instance(range(fresh), edges, (0,)).distances
    farthest = max(distances)
    while fresh < n:
        root = rng.randrange(len(distances))
        length = max(1, farthest - distances[root] + rng.randint(-1, 1))
        edges += pairwise([root, *range(fresh, fresh := min(n, fresh + length))])
    return edges


def _tree_with_chords(cycles: int, rng: Random, n: int) -> Edges:
    chords = {(rng.randrange(n // 3), rng.randrange(n // 2, n)) for _ in range(cycles)}
    return [*_deep_tree(rng, n), *sorted(chords)]


def _necklace(cycles: int | None, rng: Random, n: int) -> Edges:
    """Short cycles in a row, then a tail: the best protocol takes the short way round each."""
    edges: Edges = []
    anchor, fresh = 0, 1
    for _ in range(cycles or n):
        if fresh + 16 > n:
            break
        ring = range(fresh, fresh := fresh + rng.randint(2, 7))
        edges += pairwise([anchor, *ring, anchor])
        anchor = rng.choice(ring)
    return [*edges, *pairwise([anchor, *range(fresh, n)])]


def _bushy_cactus(cycles: int | None, rng: Random, n: int) -> Edges:
    """Short cycles glued at random, and deep among them a star that must be reached first."""
    edges: Edges = []
    fresh = 1
    for _ in range(cycles or n):
        if fresh > n // 3:
            break
        anchor, ring = rng.randrange(fresh), range(fresh, fresh := fresh + rng.randint(2, 7))
        edges += pairwise([anchor, *ring, anchor])
    return [*edges, (fresh - 1, fresh), *((fresh, v) for v in range(fresh + 1, n))]


def _hubs_with_leaves(hubs: int, cycles: int, rng: Random, n: int) -> Edges:
    """Hubs of nearly one degree. A vertex that two neighbouring hubs share closes a triangle."""
    between = [(rng.randrange(hub), hub) for hub in range(1, hubs)]
    shared = [(hub, v) for v, pair in enumerate(between[:cycles], hubs) for hub in pair]
    leaves = range(hubs + len(shared) // 2, n)
    return between + shared + [(v % hubs if v > 20 else rng.randrange(hubs), v) for v in leaves]


def _twin_classes(hubs: int, rng: Random, n: int) -> Edges:
    classes = [rng.sample(range(hubs), rng.randint(1, 2)) for _ in range(2 * hubs)]
    around = [range(hubs), *(rng.choice(classes) for _ in range(hubs + 1, n))]
    return [(hub, v) for v, near in enumerate(around, hubs) for hub in near]


def _complete_bipartite(hubs: int, rng: Random, n: int) -> Edges:
    return [(hub, v) for v in range(hubs, n) for hub in range(hubs)]


# No method is quick on these. Their proofs rest on the distance from vertex 0 to one far part.
_MANY_CYCLES = {"necklace": _necklace, "bushy-cactus": _bushy_cactus}


def builders(graph_class: GraphClass, problem: Problem) -> dict[str, Builder]:
    """The families that stay in the class, and for which the answer can be certified."""
    most_cycles, cover = graph_class.most_cycles, graph_class.max_vertex_cover
    if problem.targets or not problem.has_source:  # only on trees is there a quick method
        most_cycles = 0
    cycles = _MOST_CYCLES if most_cycles is None else min(most_cycles, _MOST_CYCLES)
    hubs = min(cover or _MOST_HUBS, _MOST_HUBS)
    is_free = graph_class.kind == "all"
    found: dict[str, Builder] = {"star": _star}
    if hubs > 1:
        found["hubs"] = partial(_hubs_with_leaves, hubs, cycles)
        if is_free and most_cycles is None and (problem.sources or 1) <= 3:
            found["twin-classes"] = partial(_twin_classes, min(hubs, 4))
            found["complete-bipartite"] = partial(_complete_bipartite, min(hubs, 3))
    if cover is not None:
        return found
    found = _TREES | found
    if cycles:
        found["cycle"] = partial(_stretched, [(0, 0)])
    if cycles > 1:
        found["flower"] = partial(_stretched, [(0, 0)] * cycles)
        found["cycle-chain"] = partial(_stretched, [*pairwise(range(cycles + 1))] * 2)
        if is_free:
            found["theta"] = partial(_stretched, [(0, 1)] * (cycles + 1))
            found["tree-with-chords"] = partial(_tree_with_chords, cycles)
    if most_cycles is None or most_cycles > cycles:
        found |= {name: partial(build, most_cycles) for name, build in _MANY_CYCLES.items()}
    return found


def large_cases(graph_class: GraphClass, problem: Problem, most: int, seed: int) -> list[Recipe]:
    """Every family at every size, from small to large."""
    most = min(most, graph_class.max_vertices or most)
    recipes = []
    for step, (group, sizes) in enumerate(_ladder(most)):
        for turn, (family, build) in enumerate(builders(graph_class, problem).items(), step):
            is_cheap = sizes[0] < _LAST_POWER_WITH_ALL_NEIGHBOURS
            for n in sizes if is_cheap else [sizes[turn % len(sizes)]]:
                built = partial(_built, family, build, n, problem, seed)
                recipes.append(Recipe("large", group, f"{family}/{n}", built))
    return recipes


def family_of(case: Case | Recipe) -> str:
    return case.name.partition("/")[0]


def _ladder(most: int) -> Iterator[tuple[str, list[int]]]:
    """Powers of two with their neighbours, where fixed widths and buffers end, and then `most`."""
    power = _FIRST_POWER
    while power + 1 < most:
        yield f"about {power:,} vertices", [power - 1, power, power + 1]
        power *= 2
    yield f"{most:,} vertices", [most]


def _built(family: str, build: Builder, n: int, problem: Problem, seed: int) -> Instance:
    rng = Random(f"{seed} {family} {n}")
    instance = Instance(range(n), [(min(edge), max(edge)) for edge in build(rng, n)], (0,))
    if family not in _MANY_CYCLES:
        source = rng.choice([0, 0, 0, n // 2, n - 1, rng.randrange(n)])
        instance = with_ends(rng, Instance(range(n), instance.edges, (source,)), problem)
    # Numbers in their natural order break some code, and shuffled ones other code.
    return shuffled(rng.randint, instance) if rng.randrange(3) else instance
