"""Random families of graphs. A seeded generator or Hypothesis makes the choices, through `Pick`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from random import Random

from broadcast.model.instance import Instance
from broadcast.validation.instances.classes import GraphClass
from broadcast.validation.problem import Problem

Pick = Callable[[int, int], int]
"""An integer between the two given, both included."""

Edges = list[tuple[int, int]]

Family = Callable[[Pick, int], tuple[Edges, Edges]]
"""For n vertices: a spanning tree whose i-th edge joins i + 1 to an earlier vertex, and chords."""


def _random_tree(pick: Pick, n: int) -> Edges:
    return [(pick(0, v - 1), v) for v in range(1, n)]


def _random_chords(pick: Pick, n: int, count: int) -> Edges:
    return [(pick(0, n - 1), pick(0, n - 1)) for _ in range(count)]


def _sparse(pick: Pick, n: int) -> tuple[Edges, Edges]:
    return _random_tree(pick, n), _random_chords(pick, n, pick(0, 1 + n // 3))


def _dense(pick: Pick, n: int) -> tuple[Edges, Edges]:
    return _random_tree(pick, n), _random_chords(pick, n, pick(n // 2, 2 * n))


def _chains(pick: Pick, n: int) -> tuple[Edges, Edges]:
    """Long paths, some of which are closed into cycles."""
    tree = [(v - 1 if pick(0, 4) else pick(0, v - 1), v) for v in range(1, n)]
    ends = sorted(set(range(n)) - {u for u, _ in tree})
    return tree, [(pick(0, n - 1), v) for v in ends if pick(0, 2)]


def _cactus(pick: Pick, n: int) -> tuple[Edges, Edges]:
    tree: Edges = []
    chords = []
    while (first := len(tree) + 1) < n:
        anchor = pick(0, first - 1) if pick(0, 2) else 0
        last = pick(first, min(first + 5, n - 1))
        tree += [(anchor, first), *((v, v + 1) for v in range(first, last))]
        chords.append((anchor, last))
    return tree, chords


def _hubs(pick: Pick, n: int) -> tuple[Edges, Edges]:
    """A few hubs that cover every edge."""
    hubs, tree = [0], list[tuple[int, int]]()
    wanted = pick(1, 5)
    for v in range(1, n):
        if len(hubs) < wanted and pick(0, 1):
            tree.append((pick(0, v - 1), v))
            hubs.append(v)
        else:
            tree.append((hubs[pick(0, len(hubs) - 1)], v))
    return tree, [(hubs[pick(0, len(hubs) - 1)], pick(0, n - 1)) for _ in range(pick(0, n))]


def _binomial(pick: Pick, n: int) -> tuple[Edges, Edges]:
    """The tree that doubles in every round, with a few edges out of place and decoys."""
    tree = [(v - (1 << v.bit_length() - 1) if pick(0, 9) else v - 1, v) for v in range(1, n)]
    return tree, _random_chords(pick, n, pick(0, n // 2))


def _ring(pick: Pick, n: int) -> tuple[Edges, Edges]:
    chords = [(0, n - 1), *_random_chords(pick, n, pick(0, n // 3))]
    return [(v - 1, v) for v in range(1, n)], chords


def _grid(pick: Pick, n: int) -> tuple[Edges, Edges]:
    """A grid with some edges missing."""
    width = pick(2, 5)
    tree = [(v - 1 if v < width else v - width, v) for v in range(1, n)]
    return tree, [(v - 1, v) for v in range(width, n) if v % width and pick(0, 3)]


FAMILIES: dict[str, Family] = {
    "sparse": _sparse,
    "hubs": _hubs,
    "chains": _chains,
    "cactus": _cactus,
    "binomial": _binomial,
    "ring": _ring,
    "grid": _grid,
    "dense": _dense,
}


def family_names(graph_class: GraphClass) -> list[str]:
    """The families that keep their size and variety within the class."""
    if graph_class.max_vertex_cover is not None:
        return ["hubs", "sparse"]
    if graph_class.most_cycles == 0:
        return ["sparse", "hubs", "chains", "binomial"]
    return list(FAMILIES)


def random_instance(pick: Pick, family: str, n: int, graph_class: GraphClass) -> Instance:
    """A member of the family, less the vertices and chords that would take it out of the class."""
    tree, chords = FAMILIES[family](pick, n)
    while (instance := Instance(range(len(tree) + 1), tree, (0,))) not in graph_class:
        tree = tree[:-1]
    for u, v in map(sorted, chords):
        if u != v and v < instance.n and (u, v) not in instance.edges:
            larger = replace(instance, edges=[*instance.edges, (u, v)])
            if larger in graph_class:
                instance = larger
    source = pick(0, instance.n - 1) if pick(0, 2) == 2 else 0
    return shuffled(pick, replace(instance, sources=(source,)))


def shuffled(pick: Pick, instance: Instance) -> Instance:
    """The same graph under a numbering that gives nothing away."""
    name = list(range(instance.n))
    for v in range(instance.n - 1):
        other = pick(v, instance.n - 1)
        name[v], name[other] = name[other], name[v]
    edges = sorted((min(name[u], name[v]), max(name[u], name[v])) for u, v in instance.edges)
    targets = instance.targets and tuple(sorted(name[v] for v in instance.targets))
    return Instance(instance.labels, edges, tuple(name[v] for v in instance.sources), targets)


def with_ends(rng: Random, instance: Instance, problem: Problem) -> Instance:
    """The instance with further sources and with targets, if the problem has them."""

    def some(most: int) -> list[int]:
        return rng.sample(range(instance.n), rng.randint(1, min(most, instance.n)))

    if problem.sources:
        drawn = some(problem.sources)
        sources = [*dict.fromkeys([*instance.sources, *drawn])][: len(drawn)]
        instance = replace(instance, sources=tuple(sources))
    if problem.targets:
        instance = replace(instance, targets=tuple(sorted(some(problem.targets))))
    return instance
