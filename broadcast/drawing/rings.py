"""The layout by rounds: the sources in the middle, and one ring for each round."""

from __future__ import annotations

import cmath
from collections.abc import Sequence

from broadcast.drawing.subject import Subject
from broadcast.methods.elementary.linear_bounds import shortest_path_schedule


def ring_layout(subject: Subject) -> tuple[list[complex], list[float]]:
    """Points in the unit disc and the rings' radii. Without a protocol, rings are distances."""
    instance = subject.instance
    calls, ring = subject.calls, [subject.arrival.get(v, 0) for v in range(instance.n)]
    if calls is None:
        calls, ring = shortest_path_schedule(instance).calls, instance.distances
    children: list[list[int]] = [[] for _ in range(instance.n)]
    for _, u, v in sorted(calls):
        children[u].append(v)
    hole = 0 if len(instance.sources) == 1 else 1 + max(ring) / 5
    radii = [(hole + r) / max(1, hole + max(ring)) for r in range(max(ring) + 1)]
    turns = _turns(children, instance.sources)
    return [
        cmath.rect(radii[r], cmath.tau * turn) for r, turn in zip(ring, turns, strict=True)
    ], radii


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
