"""The best protocol along a given spanning forest."""

from __future__ import annotations

from collections.abc import Sequence

from broadcast.evidence import Call


def timed_calls(parent: Sequence[int]) -> list[Call]:
    """Each vertex calls its slowest subtree first. A source's parent is negative."""
    children: list[list[int]] = [[] for _ in parent]
    order: list[int] = []
    for v, u in enumerate(parent):
        (children[u] if u >= 0 else order).append(v)
    for u in order:
        order += children[u]
    needs = [0] * len(parent)
    for u in reversed(order):
        if children[u]:
            children[u].sort(key=needs.__getitem__, reverse=True)
            needs[u] = max([place + needs[v] for place, v in enumerate(children[u], 1)])
    arrival = [0] * len(parent)
    calls = []
    for u in order:
        for r, v in enumerate(children[u], arrival[u] + 1):
            arrival[v] = r
            calls.append((r, u, v))
    return calls
