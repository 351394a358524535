"""The layout by the graph's shape: distances on the page follow distances in the graph.

This is stress majorisation (Gansner, Koren and North). On a large graph each vertex heeds only its
neighbours and a sample of far vertices, as in the sparse model of Ortmann, Klimenta and Brandes.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from broadcast.model.instance import Instance, distances_from

Array = NDArray[Any]

_MOST_PAIRS = 100_000
_FEWEST_PIVOTS = 25
_STEPS = 120
_MOST_VERTICES_TO_RESTART = 60
_RESTARTS = 8
_TINY = 1e-6


def stress_layout(instance: Instance) -> tuple[list[complex], float]:
    """The points of a connected graph, and the mean squared relative error of their distances."""
    if instance.n <= 2:
        return [complex(v) for v in range(instance.n)], 0
    model = _Model(instance)
    random = np.random.default_rng(0)

    def noise() -> Array:
        return random.normal(size=instance.n) + 1j * random.normal(size=instance.n)

    starts = [model.classical_scaling() + 0.05 * noise()]  # twins would otherwise never part
    if instance.n <= _MOST_VERTICES_TO_RESTART:
        starts += [noise() for _ in range(_RESTARTS)]
    points = min(map(model.relaxed, starts), key=model.error)
    return _level(points).tolist(), model.error(points)


class _Model:
    def __init__(self, instance: Instance) -> None:
        n = instance.n
        self.pivots = [instance.sources[0]]
        rows, nearest = [], np.full(n, n)
        for _ in range(min(n, max(_FEWEST_PIVOTS, _MOST_PAIRS // n))):
            row = np.array(distances_from(instance.neighbours, self.pivots[-1:]))
            rows.append(row)
            nearest = np.minimum(nearest, row)
            self.pivots.append(int(nearest.argmax()))
        self.pivots.pop()
        self.distance = np.array(rows, dtype=np.float32).T
        # A pivot speaks for the vertices that it is nearest to, or for fewer when close by.
        region = np.bincount(self.distance.argmin(axis=1), minlength=len(rows))
        voices = np.minimum(region, self.distance).astype(np.float32)
        self.weight = np.where(self.distance > 1, voices / np.maximum(self.distance, 1) ** 2, 0)
        ends = np.array(instance.edges, dtype=int).reshape(-1, 2)
        self.tails, self.heads = np.concatenate([ends, ends[:, ::-1]]).T
        self.total = self.weight.sum(axis=1) + np.bincount(self.tails, minlength=n) + _TINY

    def classical_scaling(self) -> Array:
        squares = self.distance.astype(float) ** 2
        squares -= squares.mean(axis=0)
        squares -= squares.mean(axis=1, keepdims=True)
        _, axes = np.linalg.eigh(squares.T @ squares)
        x, y = squares @ axes[:, -1], squares @ axes[:, -2]
        points: Array = x + 1j * y
        spread = np.abs(points[:, None] - points[self.pivots]).mean()
        return points * float(self.distance.mean() / (spread + _TINY))

    def relaxed(self, points: Array) -> Array:
        points = points.astype(np.complex64)
        step = np.zeros_like(points)
        for _ in range(_STEPS):
            apart = points[:, None] - points[self.pivots]
            force = (apart * (self.weight * (self.distance / (abs(apart) + _TINY) - 1))).sum(axis=1)
            along = points[self.tails] - points[self.heads]
            np.add.at(force, self.tails, along * (1 / (abs(along) + _TINY) - 1))
            step = 0.8 * step + (force / self.total).astype(np.complex64)
            points = points + step
        return points.astype(complex)

    def error(self, points: Array) -> float:
        apart = np.abs(points[:, None] - points[self.pivots])
        return float(np.mean(((apart - self.distance) / np.maximum(self.distance, 1)) ** 2))


def _level(points: Array) -> Array:
    """Turn the layout to fit the smallest box, lying flat, which sets a grid straight."""
    turns = np.exp(1j * np.radians(np.arange(360) / 2))
    heights = np.array([np.ptp((points * turn).imag) for turn in turns])
    widths = np.roll(heights, 180)
    turned: Array = points * turns[np.argmin(heights * (widths + 0.01 * heights))]
    return turned


def spread_out(points: list[complex], edges: list[tuple[int, int]], gap: float) -> list[complex]:
    """Nudge vertices until they are `gap` apart, and half that from these edges of others."""
    at = np.array(points) + 1e-3 * np.exp(1j * np.arange(len(points)))
    tails, heads = np.array(edges, dtype=int).reshape(-1, 2).T
    for _ in range(40):
        along = at[heads] - at[tails]
        share = ((at[:, None] - at[tails]) / along).real
        off = at[:, None] - (at[tails] + share * along)
        at += 0.5 * _push(np.where((share > 0.01) & (share < 0.99), off, 0), 0.55 * gap)
        at += 0.5 * _push(at[:, None] - at, gap)
    spread: list[complex] = at.tolist()
    return spread


def _push(apart: Array, gap: float) -> Array:
    length = np.abs(apart)
    push: Array = (apart / (length + _TINY) * np.maximum(0, gap - length)).sum(axis=1)
    return push
