"""Where the vertices go on the page, and how large they can be."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from broadcast.drawing.rings import ring_layout
from broadcast.drawing.subject import Subject
from broadcast.model.errors import InputError

LAYOUTS = ("auto", "graph", "rounds")
MOST_VERTICES = 50_000
_MOST_EDGES_FOR_STRESS = 100_000
_MOST_VERTICES_TO_SPREAD = 300
_MOST_EDGES_TO_AVOID = 150
_MOST_RINGS = 40
# Above this error a graph has no shape on a page, and rings show more; less so if it is small.
_MOST_ERROR = 0.09
_MOST_ERROR_IF_SMALL = 0.16
_LARGEST_RADIUS = 16


class Layout(NamedTuple):
    """Points lie between 0 and `size`. Rings, if any, are centred in that box."""

    points: list[complex]
    size: complex
    radius: float
    rings: list[float]


def lay_out(subject: Subject, name: str) -> Layout:
    n, m = subject.instance.n, len(subject.instance.edges)
    if n > MOST_VERTICES:
        raise InputError(
            f"{n:,} vertices are too many to tell apart in a picture, and the limit is "
            f"{MOST_VERTICES:,}; --to dot has no limit"
        )
    if name == "graph" and m > _MOST_EDGES_FOR_STRESS:
        raise InputError(
            f"the layout 'graph' takes up to {_MOST_EDGES_FOR_STRESS:,} edges; use --layout rounds"
        )
    side = 440 if n <= 20 else 600 if n <= 60 else 760 if n <= 300 else 960
    if name == "graph" or (name == "auto" and m <= min(_MOST_EDGES_FOR_STRESS, 8 * n)):
        from broadcast.drawing.stress import stress_layout

        points, error = stress_layout(subject.instance)
        if (
            name == "graph"
            or n <= 20
            or subject.rounds > _MOST_RINGS
            or error <= (_MOST_ERROR_IF_SMALL if n <= 150 else _MOST_ERROR)
        ):
            return _by_shape(subject, points, side)
    return _by_rounds(subject, side)


def _by_shape(subject: Subject, points: list[complex], side: float) -> Layout:
    from broadcast.drawing.stress import spread_out

    edges = list(subject.instance.edges)
    points, size = _fitted(points, side)
    usual = median([abs(points[u] - points[v]) for u, v in edges] or [side])
    radius = _radius(len(points), side, usual)
    if len(points) <= _MOST_VERTICES_TO_SPREAD:
        avoided = edges if len(edges) <= _MOST_EDGES_TO_AVOID else []
        points, size = _fitted(spread_out(points, avoided, 2.9 * radius), side)
    return Layout(points, size, radius, [])


def _by_rounds(subject: Subject, side: float) -> Layout:
    points, radii = ring_layout(subject)
    half = side / 2
    leaves = len(points) - len({u for _, u, _ in subject.calls or ()})
    room = min(half / len(radii) * 1.3, 1.15 * math.pi * side / leaves)
    return Layout(
        [half * (point + 1 + 1j) for point in points],
        side * (1 + 1j),
        _radius(len(points), side, room),
        [half * radius for radius in radii if radius and len(radii) <= _MOST_RINGS],
    )


def _radius(n: int, side: float, room: float) -> float:
    return max(1.2, min(_LARGEST_RADIUS, 0.15 * side / math.sqrt(n), room / 3.2))


def _fitted(points: Sequence[complex], side: float) -> tuple[list[complex], complex]:
    corner = complex(min(p.real for p in points), min(p.imag for p in points))
    size = complex(max(p.real for p in points), max(p.imag for p in points)) - corner
    scale = side / max(size.real / 1.25, size.imag, 1e-9)
    return [(point - corner) * scale for point in points], size * scale
