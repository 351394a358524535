"""A source whose edges are all bridges: each branch is a question of its own, as in Lemma 2."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import cast

from broadcast.methods.elementary.tree_schedule import timed_calls
from broadcast.model.evidence import Evidence, Refutation, Schedule
from broadcast.model.instance import Instance, search_forest


def branches_at_source(instance: Instance) -> list[Instance] | None:
    """The components of G − s, labelled by their numbers in G. None if s lies on a cycle."""
    parent, (source, *others) = search_forest(instance.neighbours, instance.sources)
    head: dict[int, int] = {}
    place = {}
    vertices: dict[int, list[int]] = {u: [] for u in instance.neighbours[source]}
    for v in others:
        head[v] = v if parent[v] == source else head[parent[v]]
        place[v] = len(vertices[head[v]])
        vertices[head[v]].append(v)
    edges: dict[int, list[tuple[int, int]]] = {u: [] for u in vertices}
    for u, v in instance.edges:
        if source not in (u, v):
            if head[u] != head[v]:
                return None
            edges[head[u]].append((place[u], place[v]))
    return [Instance(vertices[u], edges[u], (0,)) for u in vertices]


def joined(
    instance: Instance,
    branches: list[Instance],
    searches: Iterable[Iterator[Evidence]],
    deadline: int | None,
) -> Iterator[Evidence]:
    """The answer for the whole, from a search for the optimum of each branch."""
    parent = [-1] * instance.n
    for branch, search in zip(branches, searches, strict=True):
        vertex = cast(list[int], branch.labels)
        best = min((e for e in search if isinstance(e, Schedule)), key=lambda e: e.rounds)
        parent[vertex[0]] = instance.sources[0]
        for _, u, v in best.calls:
            parent[vertex[v]] = vertex[u]
    schedule = Schedule(timed_calls(parent), "Lemma 2")
    if deadline is None or schedule.rounds <= deadline:
        yield schedule
    if deadline is None or schedule.rounds > deadline:
        yield Refutation(schedule.rounds - 1 if deadline is None else deadline, "Lemma 2")
