"""Where the vertices go on the page, and how large they can be."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from broadcast.drawing.rings import ring_layout
from broadcast.drawing.shapes import ASPECT, extent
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


def lay_out(subject: Subject, name: str, given: Sequence[complex] | None = None) -> Layout:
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
    if given is not None:
        return _as_given(subject, given, side)
    if name == "graph" or (name == "auto" and m <= min(_MOST_EDGES_FOR_STRESS, 8 * n)):
        from broadcast.drawing.packing import packed_layout

        points, error = packed_layout(subject.instance)
        if (
            name == "graph"
            or n <= 20
            or subject.rounds > _MOST_RINGS
            or error <= (_MOST_ERROR_IF_SMALL if n <= 150 else _MOST_ERROR)
        ):
            return _by_shape(subject, points, side)
    return _by_rounds(subject, side)


def _as_given(subject: Subject, given: Sequence[complex], side: float) -> Layout:
    points, size = fitted([point.conjugate() for point in given], side)
    room = _usual_length(subject, points, side)
    if 1 < len(points) <= _MOST_VERTICES_TO_SPREAD:  # they cannot be moved apart, so they shrink
        gaps = (sorted(abs(point - other) for other in points)[1] for point in points)
        room = min(room, 1.3 * median(gaps))
    return Layout(points, size, _radius(len(points), side, room), [])


def _by_shape(subject: Subject, points: list[complex], side: float) -> Layout:
    from broadcast.drawing.stress import spread_out

    edges = list(subject.instance.edges)
    points, size = fitted(points, side)
    radius = _radius(len(points), side, _usual_length(subject, points, side))
    if len(points) <= _MOST_VERTICES_TO_SPREAD:
        avoided = edges if len(edges) <= _MOST_EDGES_TO_AVOID else []
        points, size = fitted(spread_out(points, avoided, 2.9 * radius), side)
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


def _usual_length(subject: Subject, points: Sequence[complex], side: float) -> float:
    return median([abs(points[u] - points[v]) for u, v in subject.instance.edges] or [side])


def _radius(n: int, side: float, room: float) -> float:
    return max(1.2, min(_LARGEST_RADIUS, 0.15 * side / math.sqrt(n), room / 3.2))


def fitted(points: Sequence[complex], side: float) -> tuple[list[complex], complex]:
    corner, size = extent(points)
    scale = side / (max(size.real / ASPECT, size.imag) or 1)
    return [(point - corner) * scale for point in points], size * scale
