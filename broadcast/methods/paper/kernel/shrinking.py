"""Rules 6.2 to 6.4. Each vertex that they remove takes exactly one round with it, so they keep
k = n − t, and need not know it. A rule returns all the vertices that it can remove in a row."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate

from broadcast.methods.elementary.tree_schedule import timed_calls
from broadcast.model.evidence import Call
from broadcast.model.instance import Instance

Removal = dict[int, int]
"""For each vertex that goes, the neighbour that it merges into, listed earlier if it goes too."""


def remove_stem(instance: Instance) -> Removal:
    """Rule 6.2: a source of degree one gives way to its neighbour."""
    removal: Removal = {}
    (source,) = instance.sources
    while len(onward := [v for v in instance.neighbours[source] if v not in removal]) == 1:
        removal[source] = onward[0]
        source = onward[0]
    return dict(reversed(removal.items()))


def remove_leaves(instance: Instance) -> Removal:
    """Rule 6.3: a vertex loses leaves while they are at least half of the graph."""
    (source,) = instance.sources
    hub_of = {v: around[0] for v, around in enumerate(instance.neighbours) if len(around) == 1}
    if not hub_of or source in hub_of:
        return {}
    ((hub, count),) = Counter(hub_of.values()).most_common(1)
    leaves = [v for v, u in hub_of.items() if u == hub]
    # A source's last leaf is left to Rule 6.2.
    return dict.fromkeys(leaves[max(instance.n - count - 1, 1) :], hub)


def contract_bridges(instance: Instance) -> Removal:
    """Rule 6.4: contract a bridge uv, where u ≠ s has degree two and |V(G₁)| < dist(s, u) + ρ(v).

    G₂ then holds the furthest vertex, so all such bridges lie on one shortest path, and the right
    side is its length less one. A contraction lowers both sides alike for the bridges beyond it.
    """
    path, branch = _longest_shortest_path(instance)
    spans = [0] * len(path)
    for u, v in instance.edges:
        spans[min(branch[u], branch[v])] += 1
        spans[max(branch[u], branch[v])] -= 1
    crossing = list(accumulate(spans))
    sizes = Counter(branch)
    near_side = list(accumulate(sizes[i] for i in range(len(path))))
    return {
        path[i]: path[i + 1]
        for i in reversed(range(1, len(path) - 1))
        if len(instance.neighbours[path[i]]) == 2
        and crossing[i] == 1
        and near_side[i] < len(path) - 2
    }


def _longest_shortest_path(instance: Instance) -> tuple[list[int], list[int]]:
    """That path from the source, and for each vertex the place on it that it hangs from."""
    neighbours, distance = instance.neighbours, instance.distances
    path = [distance.index(max(distance))]
    while distance[path[-1]]:
        path.append(min(neighbours[path[-1]], key=distance.__getitem__))
    path.reverse()
    branch = [-1] * instance.n
    for i, v in enumerate(path):
        branch[v] = i
    queue = path.copy()
    for u in queue:
        for v in neighbours[u]:
            if branch[v] < 0:
                branch[v] = branch[u]
                queue.append(v)
    return path, branch


SHRINKING_RULES = {"6.2": remove_stem, "6.3": remove_leaves, "6.4": contract_bridges}


class Contraction:
    """An instance with a removal carried out, and the way back for its protocols."""

    def __init__(self, before: Instance, removal: Removal) -> None:
        self._before = before
        kept = [v for v in range(before.n) if v not in removal]
        self._image = image = [0] * before.n
        for i, v in enumerate(kept):
            image[v] = i
        for v, neighbour in removal.items():
            image[v] = image[neighbour]
        self.after = Instance(
            [before.labels[v] for v in kept],
            [(image[u], image[v]) for u, v in before.edges if image[u] != image[v]],
            (image[before.sources[0]],),
        )

    def lift(self, calls: Iterable[Call]) -> Sequence[Call]:
        """The same tree with the contracted edges put back: at most one more round for each."""
        image = self._image
        caller = {v: u for _, u, v in calls}
        parent = [-1] * self._before.n
        queue = list(self._before.sources)
        for u in queue:
            for v in self._before.neighbours[u]:
                if v != parent[u] and image[u] in (image[v], caller.get(image[v])):
                    parent[v] = u
                    queue.append(v)
        return timed_calls(parent)
