"""Laying out each component of a graph by itself, and setting them side by side."""

from __future__ import annotations

import cmath
import math

from broadcast.drawing.shapes import extent
from broadcast.drawing.stress import stress_layout
from broadcast.model.instance import Instance, components

_MOST_SHAPED = 12
_MOST_VERTICES_IN_A_CIRCLE = 12
_GAP = 1.0  # the length of an edge


def packed_layout(instance: Instance) -> tuple[list[complex], float]:
    """The points, in rows from the largest component on, and the error of that one's layout."""
    parts = sorted(components(instance.neighbours), key=len, reverse=True)
    if len(parts) == 1:
        return stress_layout(instance)
    layouts = [_alone(instance, part, rank) for rank, part in enumerate(parts)]
    boxes = [_box(points) for points, _ in layouts]
    area = sum(size.real * size.imag for _, size in boxes)
    width = max(1.3 * math.sqrt(area), *(size.real for _, size in boxes))
    placed, at, bottom = [0j] * instance.n, 0j, 0.0
    for part, (points, _), (corner, size) in zip(parts, layouts, boxes, strict=True):
        if at.real + size.real > width:
            at = bottom * 1j
        for v, point in zip(part, points, strict=True):
            placed[v] = at + point - corner
        bottom = max(bottom, at.imag + size.imag)
        at += size.real
    return placed, layouts[0][1]


def _alone(instance: Instance, part: list[int], rank: int) -> tuple[list[complex], float]:
    n = len(part)
    if rank >= _MOST_SHAPED and n <= _MOST_VERTICES_IN_A_CIRCLE:  # there may be thousands
        return [cmath.rect(max(0.5, n / math.tau), math.tau * i / n) for i in range(n)], 0
    index = {v: i for i, v in enumerate(part)}
    edges = [(index[u], index[v]) for u in part for v in instance.neighbours[u] if u < v]
    return stress_layout(Instance(part, edges, (0,)))


def _box(points: list[complex]) -> tuple[complex, complex]:
    corner, size = extent(points)
    return corner, size + _GAP * (1 + 1j)
