"""Laying out each component of a graph by itself, and setting them side by side."""

from __future__ import annotations

import cmath
import math
from operator import itemgetter

from broadcast.drawing.shapes import ASPECT, extent
from broadcast.drawing.stress import stress_layout
from broadcast.model.instance import Instance, components

_MOST_SHAPED = 12
_MOST_VERTICES_IN_A_CIRCLE = 12
_GAP = 0.7 + 0.7j
_ROW_WIDTHS = (1, 1.15, 1.3, 1.5, 1.75, 2)  # to try, in sides of a square of the whole area


def packed_layout(instance: Instance) -> tuple[list[complex], float]:
    """The points, in rows from the largest component on, and the error of that one's layout."""
    parts = sorted(components(instance.neighbours), key=len, reverse=True)
    if len(parts) == 1:
        return stress_layout(instance)
    layouts = [_alone(instance, part, rank) for rank, part in enumerate(parts)]
    shapes = [_normalised(points) for points, _ in layouts]
    sizes = [extent(points)[1] + _GAP for points in shapes]
    side = math.sqrt(sum(size.real * size.imag for size in sizes))
    _, corners = min((_in_rows(sizes, side * width) for width in _ROW_WIDTHS), key=itemgetter(0))
    placed = [0j] * instance.n
    for part, points, corner in zip(parts, shapes, corners, strict=True):
        for v, point in zip(part, points, strict=True):
            placed[v] = corner + point
    return placed, layouts[0][1]


def _in_rows(sizes: list[complex], width: float) -> tuple[float, list[complex]]:
    """The height of the smallest page that holds these boxes, and their corners."""
    corners, at, right, bottom = [], 0j, 0.0, 0.0
    for size in sizes:
        if at.real + size.real > width:
            at = bottom * 1j
        corners.append(at)
        at += size.real
        right, bottom = max(right, at.real), max(bottom, at.imag + size.imag)
    return max(right / ASPECT, bottom), corners


def _alone(instance: Instance, part: list[int], rank: int) -> tuple[list[complex], float]:
    n = len(part)
    if rank >= _MOST_SHAPED and n <= _MOST_VERTICES_IN_A_CIRCLE:  # there may be thousands
        return [cmath.rect(max(0.5, n / math.tau), math.tau * i / n) for i in range(n)], 0
    index = {v: i for i, v in enumerate(part)}
    edges = [(index[u], index[v]) for u in part for v in instance.neighbours[u] if u < v]
    return stress_layout(Instance(part, edges, (0,)))


def _normalised(points: list[complex]) -> list[complex]:
    """From the origin on, with about a unit of area for each vertex."""
    corner, size = extent(points)
    scale = math.sqrt(len(points) / ((size.real + 1) * (size.imag + 1)))
    return [(point - corner) * scale for point in points]
