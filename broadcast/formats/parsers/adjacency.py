"""What matrices and lists of neighbours share: an undirected edge is given at both of its ends."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import chain

from broadcast.formats.notices import allow_directed, quoted
from broadcast.formats.options import ReadOptions
from broadcast.model.graph import LabelledGraph, simple_edges
from broadcast.model.limits import require_size, require_within

Arc = tuple[int, int]


def folded(
    arcs: list[Arc], labels: Sequence[Hashable], line: int, options: ReadOptions
) -> list[Arc]:
    """Each edge once. An arc without its mirror image makes the graph directed."""
    present = set(arcs)
    lone = [(u, v) for u, v in arcs if (v, u) not in present]
    for u, v in lone[:1]:
        one, other = (quoted(labels[w]) if 0 <= w < len(labels) else w + 1 for w in (u, v))
        allow_directed(line, f"the entry from {one} to {other} has no mirror image", options)
    alone = set(lone)
    return [arc for arc in arcs if arc[0] <= arc[1] and arc not in alone] + lone


def are_mutual(lists: Sequence[Sequence[int]]) -> bool:
    """Whether they are the neighbours in a simple graph, which chance hardly ever makes them."""
    if not all(0 <= v < len(lists) and v != u for u, some in enumerate(lists) for v in some):
        return False
    listed_by: list[list[int]] = [[] for _ in lists]
    for u, some in enumerate(lists):
        for v in some:
            listed_by[v].append(u)
    return any(lists) and all(
        others == sorted(some) and len(set(some)) == len(some)
        for some, others in zip(lists, listed_by, strict=True)
    )


def run_one_way(lists: Sequence[Sequence[int]]) -> bool:
    """Whether each edge is at its earlier end only, as networkx writes it, or at its later end."""
    return len({u < v for u, some in enumerate(lists) for v in some if u != v}) < 2


def from_lists(
    names: Sequence[Hashable], lists: Sequence[Sequence[Hashable]], line: int, options: ReadOptions
) -> LabelledGraph:
    """`lists[i]` has the neighbours of `names[i]`. All edges are given twice, or all once."""
    require_within("edges", sum(map(len, lists)) / 2)
    index = {name: v for v, name in enumerate(dict.fromkeys(chain(names, *lists)))}
    numbers = [list(map(index.__getitem__, some)) for some in lists]
    arcs = [(index[name], v) for name, some in zip(names, numbers, strict=True) for v in some]
    is_once = set(arcs).isdisjoint((v, u) for u, v in arcs if u != v)
    # Who gives every vertex a list, and follows no order in it, has written a directed graph.
    if not is_once or (len(index) == len(names) == len(set(names)) and not run_one_way(numbers)):
        arcs = folded(arcs, list(index), line, options)
    require_size(len(index), len(arcs))
    return LabelledGraph(list(index), simple_edges(arcs), read_as="lists of neighbours")


def by_position(rows: Sequence[Sequence[str]]) -> LabelledGraph | None:
    """The graph, if row i has the neighbours of vertex i, counted from 0 or from 1."""
    for first in 0, 1:
        try:
            # The first row mostly says no, without a look at the million others.
            if all(first in map(float, rows[int(float(v)) - first]) for v in set(rows[0])):
                lists = [
                    [int(v) - first if v == int(v) else -1 for v in map(float, row)] for row in rows
                ]
                if are_mutual(lists):
                    edges = [(u, v) for u, some in enumerate(lists) for v in some if u < v]
                    require_size(len(rows), len(edges))
                    read_as = f"lists of neighbours, a row for each vertex from {first}"
                    return LabelledGraph(range(first, first + len(rows)), edges, read_as=read_as)
        except (ValueError, TypeError, IndexError, OverflowError):
            continue
    return None
