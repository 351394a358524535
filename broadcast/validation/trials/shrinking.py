"""Making a failing instance small. Every step takes a minor, and so stays in the graph's class."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace

from broadcast.model.instance import UNREACHED, Instance, adjacency, distances_from


def size(instance: Instance) -> tuple[int, int]:
    return instance.n, len(instance.edges)


def shrink(instance: Instance, fails: Callable[[Instance], bool]) -> Instance:
    """A failing minor that passes with any one vertex or edge deleted, or edge contracted."""
    tried = set()

    def fails_anew(candidate: Instance) -> bool:
        key = frozenset(candidate.edges), candidate.sources
        if key in tried:
            return False
        tried.add(key)
        return fails(candidate)

    while smaller := next(filter(fails_anew, _minors(instance)), None):
        instance = smaller
    return instance


def _minors(instance: Instance) -> Iterator[Instance]:
    """The boldest steps come first. One that cuts the graph keeps the source's part."""
    [source] = instance.sources
    far_first = sorted(range(instance.n), key=instance.distances.__getitem__, reverse=True)[:-1]
    for doomed in _chunks(len(far_first)):
        yield _without(instance, far_first[doomed])
    for heir in instance.neighbours[source]:
        yield _without(replace(instance, sources=(heir,)), [source])
    for u, v in instance.edges:
        yield _contracted(instance, {u: v} if v == source else {v: u})
    for doomed in _chunks(len(instance.edges)):
        edges = list(instance.edges)
        del edges[doomed]
        yield _source_component(instance, edges)
    # A failure often rests on a balance between two branches, which only a double step keeps.
    leaves = [v for v in far_first if len(instance.neighbours[v]) == 1]
    for i, leaf in enumerate(leaves):
        for other in leaves[:i]:
            yield _without(instance, [leaf, other])


def _chunks(count: int) -> Iterator[slice]:
    """Halves, then quarters, and so on down to single items."""
    width = max(count // 2, 1)
    while width:
        yield from (slice(start, start + width) for start in range(0, count, width))
        width //= 2


def _without(instance: Instance, vertices: Iterable[int]) -> Instance:
    gone = set(vertices)
    return _source_component(instance, [edge for edge in instance.edges if gone.isdisjoint(edge)])


def _contracted(instance: Instance, merged: Mapping[int, int]) -> Instance:
    ends = (sorted((merged.get(u, u), merged.get(v, v))) for u, v in instance.edges)
    return _source_component(instance, list(dict.fromkeys((u, v) for u, v in ends if u != v)))


def _source_component(instance: Instance, edges: list[tuple[int, int]]) -> Instance:
    distances = distances_from(adjacency(instance.n, edges), instance.sources)
    kept = [v for v, distance in enumerate(distances) if distance != UNREACHED]
    index = {v: i for i, v in enumerate(kept)}
    return Instance(
        [instance.labels[v] for v in kept],
        [(index[u], index[v]) for u, v in edges if u in index],
        (index[instance.sources[0]],),
    )
