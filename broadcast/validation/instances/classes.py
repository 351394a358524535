"""The classes of graph that a solver can be restricted to.

Each is closed under connected minors, so shrinking never leaves one.
"""

from __future__ import annotations

from dataclasses import dataclass

from broadcast.methods.paper.vertex_cover.covers import minimum_cover
from broadcast.model.errors import InputError
from broadcast.model.graph import counted
from broadcast.model.instance import Instance, distances_from
from broadcast.validation.problem import require_whole

KINDS = ("all", "trees", "cacti")


@dataclass(frozen=True)
class GraphClass:
    """The connected graphs that meet every restriction given."""

    kind: str = "all"
    max_vertices: int | None = None
    max_cyclomatic: int | None = None
    max_vertex_cover: int | None = None

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f"unknown class {self.kind!r}; choose from {', '.join(KINDS)}")
        for name, bound, least in (
            ("number of vertices", self.max_vertices, 1),
            ("cyclomatic number", self.max_cyclomatic, 0),
            ("vertex cover number", self.max_vertex_cover, 0),
        ):
            if bound is not None:
                require_whole(f"the largest {name}", bound, least)

    @property
    def most_cycles(self) -> int | None:
        return 0 if self.kind == "trees" else self.max_cyclomatic

    def __contains__(self, instance: Instance) -> bool:
        if self.max_vertices is not None and instance.n > self.max_vertices:
            return False
        if self.most_cycles is not None and instance.cyclomatic_number > self.most_cycles:
            return False
        if self.kind == "cacti" and not _is_cactus(instance):
            return False
        return self.max_vertex_cover is None or has_cover(instance, self.max_vertex_cover)

    def __str__(self) -> str:
        limits = []
        if self.max_vertices is not None:
            limits.append(f"at most {counted(self.max_vertices, 'vertex', 'vertices')}")
        if self.max_cyclomatic is not None:
            limits.append(f"cyclomatic number at most {self.max_cyclomatic}")
        if self.max_vertex_cover is not None:
            limits.append(f"vertex cover number at most {self.max_vertex_cover}")
        noun = "connected graphs" if self.kind == "all" else self.kind
        return f"{noun} with {' and '.join(limits)}" if limits else noun


def has_cover(instance: Instance, most: int) -> bool:
    return minimum_cover(instance.neighbours, most) is not None


def _is_cactus(instance: Instance) -> bool:
    """No edge is on two cycles: the cycles that close a spanning tree share none of its edges."""
    depth = distances_from(instance.neighbours, instance.sources[:1])
    parent = [min([v, *near], key=depth.__getitem__) for v, near in enumerate(instance.neighbours)]
    on_a_cycle: set[int] = set()  # tree edges, each named by its lower end
    for u, v in instance.edges:
        if parent[u] == v or parent[v] == u:
            continue
        while u != v:
            if depth[u] < depth[v]:
                u, v = v, u
            if u in on_a_cycle:
                return False
            on_a_cycle.add(u)
            u = parent[u]
    return True
