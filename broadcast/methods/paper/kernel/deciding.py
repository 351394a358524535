"""Rules 6.1, 6.5 and 6.6, which answer the question outright. A "yes" comes with its protocol."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from broadcast.methods.elementary.linear_bounds import shortest_path_schedule
from broadcast.methods.elementary.tree_schedule import timed_calls
from broadcast.model.evidence import Evidence, Refutation, Schedule
from broadcast.model.instance import Instance

Parents = dict[int, int]
"""A tree: the parent of each of its vertices, which is negative for the source."""


def trivial_answer(instance: Instance, k: int) -> Evidence | None:
    """Rule 6.1: any spanning tree takes at most n − 1 rounds, and none takes fewer than 0."""
    if k <= 1:
        return shortest_path_schedule(instance)
    return Refutation(instance.n - k, "Rule 6.1") if k > instance.n else None


def fast_bfs_tree(instance: Instance, k: int) -> Schedule | None:
    """Rule 6.5: the breadth-first tree B meets the deadline."""
    schedule = shortest_path_schedule(instance)
    return schedule if schedule.rounds <= instance.n - k else None


def wide_vertex(instance: Instance, k: int) -> Schedule | None:
    """Rule 6.6: v has 2k + 1 neighbours X on the next level, with 4k − 2 vertices behind them."""
    distance = instance.distances
    bfs_parent = {v: u for _, u, v in shortest_path_schedule(instance).calls}
    for v, around in enumerate(instance.neighbours):
        below = [u for u in around if distance[u] > distance[v]]
        if len(below) < 2 * k + 1:
            continue
        path, u = {}, v
        while u >= 0:
            path[u] = bfs_parent.get(u, -1)
            u = path[u]
        components = [part for part in _components(instance, path, v, below) if len(part) > 1]
        if sum(map(len, components)) >= 4 * k - 2:
            # The two cases of Claim 6.3: v calls into one large component, or into many small.
            largest = max(components, key=len)
            parts = [largest[: k + 1]] if len(largest) > k else components
            tree = dict.fromkeys(below, v) | path | dict(pair for part in parts for pair in part)
            _grow(instance, tree, tree)
            return Schedule(timed_calls([tree[u] for u in range(instance.n)]), "Rule 6.6")
    return None


def _components(
    instance: Instance, path: Parents, v: int, below: list[int]
) -> Iterator[list[tuple[int, int]]]:
    """Those of G − V(P) that meet X, as trees hung from v: pairs of vertex and parent, top down."""
    tree = path.copy()
    for u in below:
        if u not in tree:
            tree[u] = v
            yield [(w, tree[w]) for w in _grow(instance, tree, [u])]


def _grow(instance: Instance, tree: Parents, start: Iterable[int]) -> list[int]:
    """Extend the tree breadth first from some of its vertices. Return them and the new ones."""
    queue = list(start)
    for u in queue:
        for v in instance.neighbours[u]:
            if v not in tree:
                tree[v] = u
                queue.append(v)
    return queue
