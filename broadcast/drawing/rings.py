"""The layout by rounds: the sources in the middle, and one ring for each round."""

from __future__ import annotations

import cmath
from collections.abc import Sequence

from broadcast.drawing.subject import Subject
from broadcast.model.instance import UNREACHED, search_forest


def ring_layout(subject: Subject) -> tuple[list[complex], list[float]]:
    """Points in the unit disc and the rings' radii. Without a protocol, rings are distances.

    The vertices that have no ring lie outside the last one.
    """
    instance = subject.instance
    children: list[list[int]] = [[] for _ in range(instance.n)]
    if subject.calls is None:
        ring = {v: d for v, d in enumerate(instance.distances) if d != UNREACHED}
        parent, order = instance.forest
        for v in order[len(instance.sources) :]:
            children[parent[v]].append(v)
    else:
        ring = subject.arrival
        for _, u, v in sorted(subject.calls):
            children[u].append(v)
    last = max(ring.values())
    outermost = last if len(ring) == instance.n else last + 1
    hole = 0 if len(instance.sources) == 1 else 1 + last / 5
    radii = [(hole + r) / max(1, hole + outermost) for r in range(outermost + 1)]
    turns = _turns(children, instance.sources)
    # The others share their circle evenly, in the order of the nearest vertices that have a ring.
    parent, order = search_forest(instance.neighbours, ring)
    for v in order[len(ring) :]:
        turns[v] = turns[parent[v]]
    others = sorted((v for v in range(instance.n) if v not in ring), key=turns.__getitem__)
    for place, v in enumerate(others):
        turns[v] = (place + 0.5) / len(others)
    points = [cmath.rect(radii[ring.get(v, -1)], cmath.tau * turn) for v, turn in enumerate(turns)]
    return points, radii[: last + 1]


def _turns(children: Sequence[Sequence[int]], roots: Sequence[int]) -> list[float]:
    """Each leaf has an equal wedge, and a vertex sits in the middle of its leaves' wedges."""
    order = list(roots)
    for u in order:
        order += children[u]
    leaves = [1] * len(children)
    for u in reversed(order):
        leaves[u] = sum(leaves[v] for v in children[u]) or 1
    start, total = [0] * len(children), 0
    for root in roots:
        start[root], total = total, total + leaves[root]
    for u in order:
        taken = start[u]
        # The largest subtree goes in the middle, and the others on alternate sides of it.
        by_size = sorted(children[u], key=leaves.__getitem__, reverse=True)
        for v in by_size[1::2][::-1] + by_size[::2]:
            start[v], taken = taken, taken + leaves[v]
    return [(first + size / 2) / total for first, size in zip(start, leaves, strict=True)]
