"""The cases of `paper.py`, and the graphs for the methods `tree` and `cyclomatic`."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

Edges = list[tuple[int, int]]


class Case(NamedTuple):
    method: str
    name: str
    build: Callable[[int], Edges]  # a connected graph on about n vertices from 0, the source
    n: int
    grows: bool = False  # also run it at n / 10, to show the growth


def random_tree(n: int, reach: int | None = None, extra: int = 0, seed: int = 0) -> Edges:
    """Each vertex hangs from one of the `reach` before it. Then come `extra` random edges."""
    rng = random.Random(seed)
    edges = {(v - rng.randint(1, min(v, reach or v)), v) for v in range(1, n)}
    while len(edges) < n - 1 + extra:
        u, v = sorted(rng.sample(range(n), 2))
        edges.add((u, v))
    return sorted(edges)


def subdivided(frame: Edges, lengths: Sequence[int]) -> Edges:
    """Put that many new vertices on each edge of a multigraph."""
    edges: Edges = []
    fresh = max(map(max, frame)) + 1
    for (u, v), length in zip(frame, lengths, strict=True):
        inner = range(fresh, fresh + length)
        edges += zip([u, *inner], [*inner, v], strict=True)
        fresh += length
    return edges


def stretched(frame: Edges, n: int, spread: int = 0, seed: int = 0) -> Edges:
    """Chains whose lengths differ by `spread` at most. Near ties make the order of calls matter."""
    rng = random.Random(seed)
    return subdivided(frame, [n // len(frame) + rng.randint(0, spread) for _ in frame])


def theta(k: int) -> Edges:
    return [(0, 1)] * (k + 1)


def flower(k: int) -> Edges:
    return [(0, 0)] * k


def cactus(k: int) -> Edges:
    """Cycles joined like the vertices of a binary tree."""
    return [(v // 2, v + 1) for v in range(k) for _ in range(2)]


def cubic(k: int) -> Edges:
    """The Möbius ladder: K₄ for k = 3."""
    n = 2 * k - 2
    return [(v, (v + 1) % n) for v in range(n)] + [(v, v + k - 1) for v in range(k - 1)]


def _cyclomatic_cases(k: int, n: int) -> list[Case]:
    builders = {
        "theta graph": partial(stretched, theta(k), spread=k),
        "flower": partial(stretched, flower(k), spread=k),
        "cactus": partial(stretched, cactus(k), spread=k),
        "subdivided cubic graph": partial(stretched, cubic(k)),
        "random tree with extra edges": partial(random_tree, extra=k),
        "deep random tree with extra edges": partial(random_tree, reach=5, extra=k),
    }
    return [
        Case("cyclomatic", f"{name}, k={k}", build, n, grows=k == 3)
        for name, build in builders.items()
    ]


CASES = [
    Case("tree", "random tree", random_tree, 10**6, grows=True),
    Case("tree", "path", partial(random_tree, reach=1), 10**6),
    Case("cyclomatic", "cycle, k=1", partial(stretched, flower(1)), 10**5),
    *_cyclomatic_cases(3, 10**5),
    *_cyclomatic_cases(6, 10**4),
]
