"""Forests of a huge graph, a level at a time in NumPy.

The results are exactly those of the plain loops in `instance` and `tree_schedule`. A level costs as
much as a few dozen vertices do there, so a forest that is too deep gives None.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from broadcast.model.rows import Rows

Numbers = NDArray[np.integer[Any]]

_LEAST_MEAN_WIDTH = 50


def packed(numbers: Numbers) -> array[int]:
    """Python reads single items from this far faster."""
    return array("i", numbers.astype(np.intc, copy=False).tobytes())


def search(
    n: int, edges: Sequence[tuple[int, int]], sources: Sequence[int]
) -> tuple[array[int], array[int], array[int]] | None:
    """Breadth first: the parents (−2 if unreached), the order, and the distances (−1)."""
    ends = edges.flat if isinstance(edges, Rows) else array("i", chain.from_iterable(edges))
    tails = np.asarray(ends)
    found = _search(n, tails, tails.reshape(-1, 2)[:, ::-1].ravel(), np.asarray(sources))
    if found is None:
        return None
    parent, levels = found
    order, distance = np.concatenate(levels), np.full(n, -1, np.intc)
    distance[order] = np.repeat(np.arange(len(levels)), list(map(len, levels)))
    return packed(parent), packed(order), packed(distance)


def timed(
    parent: Sequence[int], order: Sequence[int] | None
) -> tuple[array[int], Rows[tuple[int, int, int]]] | None:
    """What each vertex needs for its subtree, and the calls, if slow subtrees are called first."""
    above = np.asarray(parent)
    if order:
        vertices = np.asarray(order)
    elif found := _search(len(above), *_arcs_down(above)):
        vertices = np.concatenate(found[1])
    else:
        return None
    # From here on a vertex goes by its place in the order, where siblings and levels are slices.
    place = np.zeros(len(above), np.intc)
    place[vertices] = np.arange(len(vertices))
    callers = above[vertices]
    up = np.where(callers < 0, -1, place[callers])
    starts = [int(np.count_nonzero(up < 0))]
    while starts[-1] < len(up):
        if len(starts) * _LEAST_MEAN_WIDTH > len(above):
            return None
        starts.append(int(up.searchsorted(np.intc(starts[-1]))))
    levels = [slice(*ends) for ends in pairwise(starts)]
    need, arrival = np.zeros_like(up), np.zeros_like(up)
    for level in reversed(levels):
        ups = up[level]
        turn = np.arange(1, len(ups) + 1) - ups.searchsorted(ups)
        arrival[level][np.lexsort((-need[level], ups))] = turn
        np.maximum.at(need, ups, arrival[level] + need[level])
    for level in levels:
        arrival[level] += arrival[up[level]]
    needs = np.zeros_like(place)
    needs[vertices] = need
    calls = np.column_stack((arrival, callers, vertices))[starts[0] :]
    return packed(needs), Rows(packed(calls[np.argsort(calls[:, 0], kind="stable")]), 3)


def _arcs_down(parent: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    children = np.flatnonzero(parent >= 0)
    return parent[children], children, np.flatnonzero(parent < 0)


def _search(
    n: int, tails: Numbers, heads: Numbers, sources: Numbers
) -> tuple[Numbers, list[Numbers]] | None:
    # Sorting these numbers is a stable sort of the arcs by tail, and a far quicker one.
    keys = tails.astype(np.int64) << 32 | np.arange(len(tails))
    keys.sort()
    heads = heads[keys & 0xFFFFFFFF]
    degree = np.bincount(tails, minlength=n)
    stop = degree.cumsum()
    parent, levels = np.full(n, -2, np.intc), [sources]
    parent[sources] = -1
    while len(levels) * _LEAST_MEAN_WIDTH <= n:
        level = levels[-1]
        counts = degree[level]
        seen = heads[np.repeat(stop[level] - counts.cumsum(), counts) + np.arange(counts.sum())]
        new = np.flatnonzero(parent[seen] == -2)
        if not len(new):
            return parent, levels
        first = new[np.sort(np.unique(seen[new], return_index=True)[1])]
        parent[seen[first]] = np.repeat(level, counts)[first]
        levels.append(seen[first])
    return None
