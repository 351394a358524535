"""Smaller instances. Every step takes a connected minor, and so stays in the graph's class.

A step that cuts the graph keeps the first source's part. If no target is left, it gives None.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from random import Random

from broadcast.model.instance import UNREACHED, Instance, adjacency, distances_from, search_forest

_MOST_PLACES = 8  # at which a large piece is cut out
_MOST_VERTICES_FOR_DOUBLE_STEPS = 64


def size(instance: Instance) -> tuple[int, int, int]:
    return instance.n, len(instance.edges), len(instance.sources) + len(instance.targets or ())


def coarse_minors(instance: Instance, width: int) -> Iterator[Instance | None]:
    """A few ways to lose about `width` vertices at once, or a like share of the cycles."""
    parent, by_distance = search_forest(instance.neighbours, instance.sources[:1])
    by_branch = _preorder(parent, by_distance)[1:]

    def merged_upwards(vertices: Iterable[int]) -> Instance | None:
        heir: dict[int, int] = {}
        for v in vertices:  # a parent comes before its children
            heir[v] = heir.get(parent[v], parent[v])
        return contracted(instance, heir)

    yield without(instance, by_distance[-width:])
    # All chains get shorter and all stars thinner alike, which keeps a balance between them.
    yield merged_upwards(by_branch[:: instance.n // width])
    for piece in _some_pieces(by_branch, width):
        yield without(instance, piece)
        yield merged_upwards(piece)
    chords = [i for i, (u, v) in enumerate(instance.edges) if parent[u] != v and parent[v] != u]
    for piece in _some_pieces(chords, max(1, len(chords) * width // instance.n)):
        doomed = set(piece)
        yield with_edges(instance, [e for i, e in enumerate(instance.edges) if i not in doomed])


def _preorder(parent: Sequence[int], order: Sequence[int]) -> list[int]:
    """Every branch of the tree is a run of this list."""
    children: list[list[int]] = [[] for _ in parent]
    for v in order[1:]:
        children[parent[v]].append(v)
    preorder, stack = [], [order[0]]
    while stack:
        preorder.append(v := stack.pop())
        stack += children[v]
    return preorder


def _some_pieces(items: list[int], width: int) -> Iterator[list[int]]:
    starts = range(0, len(items), width)
    for start in Random(len(items)).sample(starts, min(len(starts), _MOST_PLACES)):
        yield items[start : start + width]


def fine_minors(instance: Instance) -> Iterator[Instance | None]:
    """Every single step, among some bolder ones that come first."""
    source, *others = instance.sources
    for fewer in _with_fewer(instance.sources):
        yield replace(instance, sources=fewer)
    for fewer in _with_fewer(instance.targets or ()):
        yield replace(instance, targets=fewer)
    distances = distances_from(instance.neighbours, [source])
    far_first = sorted(range(instance.n), key=distances.__getitem__, reverse=True)[:-1]
    for doomed in _chunks(len(far_first)):
        yield without(instance, far_first[doomed])
    for heir in instance.neighbours[source]:
        yield without(replace(instance, sources=(heir, *others)), [source])
    for u, v in instance.edges:
        yield contracted(instance, {u: v} if v == source else {v: u})
    for doomed in _chunks(len(instance.edges)):
        edges = list(instance.edges)
        del edges[doomed]
        yield with_edges(instance, edges)
    if instance.n <= _MOST_VERTICES_FOR_DOUBLE_STEPS:
        # A failure often rests on a balance between two branches, which only a double step keeps.
        leaves = [v for v in far_first if len(instance.neighbours[v]) == 1]
        for i, leaf in enumerate(leaves):
            for other in leaves[:i]:
                yield without(instance, [leaf, other])


def _with_fewer(vertices: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    if len(vertices) > 1:
        yield from (vertices[: gap.start] + vertices[gap.stop :] for gap in _chunks(len(vertices)))


def _chunks(count: int) -> Iterator[slice]:
    """Halves, then quarters, and so on down to single items."""
    width = max(count // 2, 1)
    while width:
        yield from (slice(start, start + width) for start in range(0, count, width))
        width //= 2


def without(instance: Instance, vertices: Iterable[int]) -> Instance | None:
    gone = set(vertices)
    return with_edges(instance, [edge for edge in instance.edges if gone.isdisjoint(edge)])


def contracted(instance: Instance, heir: Mapping[int, int]) -> Instance | None:
    """Each key is merged into its heir, which takes over its part as a source or target."""

    def moved(vertices: Iterable[int]) -> tuple[int, ...]:
        return tuple(heir.get(v, v) for v in vertices)

    ends = (sorted(moved(edge)) for edge in instance.edges)
    edges = list(dict.fromkeys((u, v) for u, v in ends if u != v))
    targets = instance.targets and moved(instance.targets)
    return with_edges(replace(instance, sources=moved(instance.sources), targets=targets), edges)


def with_edges(instance: Instance, edges: Sequence[tuple[int, int]]) -> Instance | None:
    distances = distances_from(adjacency(instance.n, edges), instance.sources[:1])
    kept = [v for v, distance in enumerate(distances) if distance != UNREACHED]
    index = {v: i for i, v in enumerate(kept)}

    def renumbered(vertices: Iterable[int]) -> tuple[int, ...]:
        return tuple(dict.fromkeys(index[v] for v in vertices if v in index))

    if (targets := instance.targets and renumbered(instance.targets)) == ():
        return None
    labels = [instance.labels[v] for v in kept]
    edges = [(index[u], index[v]) for u, v in edges if u in index]
    return Instance(labels, edges, renumbered(instance.sources), targets)


def fingerprint(instance: Instance) -> int:
    """Enough to skip a repeat, without keeping every large instance that was tried."""
    return hash((frozenset(instance.edges), instance.sources, instance.targets or ()))
