"""A graph as a core and the trees that hang from it, read off its breadth-first forest."""

from __future__ import annotations

from collections.abc import Sequence

from broadcast.methods.elementary.tree_schedule import subtree_needs, towards
from broadcast.model.instance import Instance


class PendantTrees:
    """The core is the sources, the ends of the edges that the forest lacks, and their ancestors.

    `neighbours` has those within the core, for each of its vertices in breadth-first order.
    `roots` has, for a core vertex, those of its trees that hold a target. `need` has, for a vertex
    of such a tree, the rounds from its arrival until its subtree is done.
    """

    def __init__(self, instance: Instance) -> None:
        parent, order = instance.forest
        in_core = bytearray(instance.n)
        for source in instance.sources:
            in_core[source] = True
        for u, v in instance.edges:
            if parent[u] != v and parent[v] != u:
                while not in_core[u] and parent[u] >= 0:
                    in_core[u], u = True, parent[u]
                while not in_core[v] and parent[v] >= 0:
                    in_core[v], v = True, parent[v]
        neighbours: dict[int, list[int]] = {v: [] for v in filter(in_core.__getitem__, order)}
        self.neighbours = neighbours
        self.roots: dict[int, list[int]] = {}
        if instance.targets is not None:
            parent, order = towards(instance.targets, parent), ()
        for u, v in instance.edges:
            if in_core[u] and in_core[v]:
                neighbours[u].append(v)
                neighbours[v].append(u)
            elif in_core[u] and parent[v] == u:
                self.roots.setdefault(u, []).append(v)
            elif in_core[v] and parent[u] == v:
                self.roots.setdefault(v, []).append(u)
        self.need: Sequence[int] = subtree_needs(parent, order) if self.roots else ()

    def needs(self) -> dict[int, list[int]]:
        """For a core vertex with such trees: the rounds that each needs, shortest first."""
        return {u: sorted(map(self.need.__getitem__, roots)) for u, roots in self.roots.items()}
