"""Vertex covers: a minimum one if it is small, and bounds on its size otherwise."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from broadcast.methods.paper.bits import bit_set, members

Neighbours = Sequence[Sequence[int]]

_MOST_TO_BRANCH_FOR = 30


def minimum_cover(
    neighbours: Neighbours, most: int, given: Collection[int] = ()
) -> list[int] | None:
    """A smallest cover that includes `given`, or None if that has more than `most` vertices."""
    # To leave out a vertex of higher degree is to take all its neighbours.
    forced = {v for v, around in enumerate(neighbours) if len(around) > most}.union(given)
    spare = most - len(forced)
    if spare < 0:
        return None
    rest: dict[int, list[int]] = {}
    for v, around in enumerate(neighbours):
        if v not in forced and not forced.issuperset(around):
            rest[v] = [u for u in around if u not in forced]
            if len(rest) > spare * (most + 1):
                return None
    vertices = list(rest)
    index = {v: i for i, v in enumerate(vertices)}
    rows = [bit_set(index[u] for u in rest[v]) for v in vertices]
    found = _branch(rows, (1 << len(rows)) - 1, spare)
    return None if found is None else sorted(forced.union(vertices[i] for i in members(found)))


def _branch(rows: list[int], left: int, most: int) -> int | None:
    """A minimum cover of the graph on `left`, if one has at most `most` vertices."""
    taken, before = 0, -1
    while left != before:
        before = left
        for v in members(left):
            around = rows[v] & left
            if left >> v & 1 and around.bit_count() <= 1:
                taken |= around
                left &= ~(around | 1 << v)
    most -= taken.bit_count()
    if _matching_size(rows, left) > most:
        return None
    if not left:
        return taken
    v = max(members(left), key=lambda u: (rows[u] & left).bit_count())
    best = None
    for choice in 1 << v, rows[v] & left:
        found = _branch(rows, left & ~(choice | 1 << v), most - choice.bit_count())
        if found is not None:
            best = taken | choice | found
            most = (choice | found).bit_count() - 1
    return best


def _matching_size(rows: list[int], left: int) -> int:
    size = 0
    for v in members(left):
        if left >> v & 1 and (around := rows[v] & left):
            left ^= 1 << v | around & -around
            size += 1
    return size


def cover_number_bounds(neighbours: Neighbours) -> tuple[int, int]:
    """A lower and an upper bound, in about linear time. They meet on forests and small covers."""
    taken, core = _without_leaves(neighbours)
    order = sorted(range(len(core)), key=lambda v: len(core[v]))
    lower = len(core) - _greedy_cliques(core, order)
    upper = len(core) - _greedy_independent(core, order)
    most = min(upper - 1, _MOST_TO_BRANCH_FOR)
    if lower <= most:
        cover = minimum_cover(core, most)
        lower, upper = (most + 1, upper) if cover is None else (len(cover), len(cover))
    return taken + lower, taken + upper


def _without_leaves(neighbours: Neighbours) -> tuple[int, Neighbours]:
    """Take the neighbour of a leaf while there is one. Return how many, and the edges left."""
    degree = [len(around) for around in neighbours]
    leaves = [v for v, count in enumerate(degree) if count == 1]
    taken = 0
    for leaf in leaves:
        if degree[leaf] == 1:
            hub = next(u for u in neighbours[leaf] if degree[u])
            taken += 1
            degree[hub] = 0
            for v in neighbours[hub]:
                if degree[v]:
                    degree[v] -= 1
                    if degree[v] == 1:
                        leaves.append(v)
    if not taken:
        return 0, neighbours
    return taken, [
        [u for u in around if degree[u]] if count else ()
        for around, count in zip(neighbours, degree, strict=True)
    ]


def _greedy_cliques(neighbours: Neighbours, order: list[int]) -> int:
    """The size of a partition into cliques. A cover leaves out at most one vertex of each."""
    free = [True] * len(neighbours)
    cliques = 0
    for v in order:
        if free[v]:
            cliques += 1
            free[v] = False
            common = {u for u in neighbours[v] if free[u]}
            while common:
                u = min(common, key=lambda w: len(neighbours[w]))
                free[u] = False
                common.intersection_update(neighbours[u])
    return cliques


def _greedy_independent(neighbours: Neighbours, order: list[int]) -> int:
    free = [True] * len(neighbours)
    size = 0
    for v in order:
        if free[v]:
            size += 1
            for u in neighbours[v]:
                free[u] = False
    return size
