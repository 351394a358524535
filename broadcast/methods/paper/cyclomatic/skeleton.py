"""The set U, its x-trees and its (x,y)-trees: Claims 4.1 to 4.3."""

from __future__ import annotations

from collections.abc import Sequence

from broadcast.methods.elementary.pendant_trees import PendantTrees
from broadcast.methods.paper.cyclomatic.chains import Anchor, Chain
from broadcast.model.instance import Instance


class Skeleton:
    """Junctions (the set U), numbered with the sources first, and the chains between them.

    A chain has two *ends*, e and e ^ 1. End e leads from the junction `tail[e]` along the
    vertices `paths[e]`, which include the junctions at both ends. U holds only the sources and
    the vertices where three paths meet, so a chain may be a loop, a single edge, or one of several
    between the same junctions.
    """

    def __init__(self, instance: Instance) -> None:
        self._parent, trees = instance.forest[0], instance.shared(PendantTrees)
        around, tree_needs = trees.neighbours, trees.needs()  # b(Tᵢ, uᵢ) for each pendant tree
        self.sources = range(len(instance.sources))
        junctions = [*instance.sources]
        junctions += [v for v in around if len(around[v]) > 2 and self._parent[v] >= 0]
        number = {v: x for x, v in enumerate(junctions)}
        self.anchors = [Anchor(tree_needs.get(v, ()), len(around[v])) for v in junctions]
        self.paths = _paths_between(number, around)
        self.tail = [number[path[0]] for path in self.paths]
        self.ends: list[list[int]] = [[] for _ in junctions]
        for end, x in enumerate(self.tail):
            self.ends[x].append(end)
        self.chains: list[Chain] = []
        bare = Anchor((), 1)
        for path in self.paths[::2]:
            inner = [Anchor(tree_needs[v], 1) if v in tree_needs else bare for v in path[1:-1]]
            self.chains += Chain(inner), Chain(inner[::-1])

    def spanning_forest(self, served: Sequence[int]) -> list[int]:
        """Every vertex's parent, if each end informs that many vertices of its path."""
        parent = list(self._parent)
        for path, count in zip(self.paths, served, strict=True):
            for i in range(count):
                parent[path[i + 1]] = path[i]
        return parent


def branching(instance: Instance) -> int:
    """How hard the schemes are to search: Σ (c − 1)², for junctions with c calls to put in order.

    It is about 2k if no more than three chains meet anywhere, and 4k² if they all meet.
    """
    parent, around = instance.forest[0], instance.shared(PendantTrees).neighbours
    calls = (len(others) - (parent[v] >= 0) for v, others in around.items())
    return sum((c - 1) ** 2 for c in calls if c)


def _paths_between(junctions: dict[int, int], around: dict[int, list[int]]) -> list[list[int]]:
    """Each chain's path, followed by its reverse."""
    paths: list[list[int]] = []
    walked = set()
    for x in junctions:
        for first in around[x]:
            if (x, first) not in walked:
                path = [x, first]
                while path[-1] not in junctions:
                    one, other = around[path[-1]]
                    path.append(other if one == path[-2] else one)
                walked.add((path[-1], path[-2]))
                paths += path, path[::-1]
    return paths
