"""Placing text at the vertices, where there is room for it."""

from __future__ import annotations

import cmath
from collections.abc import Iterator, Mapping, Sequence

from broadcast.drawing.shapes import Text, text_width
from broadcast.drawing.subject import shortened

SIZE = 12
_SMALLEST_SIZE = 7.5
_LONGEST = 24
_SIDES = (1j, -1j, 1, -1, 0.7 + 0.7j, -0.7 + 0.7j, 0.7 - 0.7j, -0.7 - 0.7j)

Box = tuple[complex, complex]
"""A centre, and half of the width and the height."""


def size_inside(texts: Sequence[str], radius: float) -> float | None:
    """The type size at which all these fit in a vertex, if that is legible."""
    widest = max((text_width(text, 1) for text in texts), default=0)
    size = min(0.9 * radius, 1.85 * radius / max(widest, 1))
    return size if size >= _SMALLEST_SIZE else None


def beside(
    texts: Mapping[int, str],
    points: Sequence[complex],
    radius: float,
    bounds: Box,
    neighbours: Sequence[Sequence[int]] | None,
) -> Iterator[Text]:
    """Each text on a free side of its vertex, or left out.

    Given `neighbours`, it covers no vertex, and keeps away from its own vertex's edges.
    """
    taken: list[Box] = [(point, 0.8 * radius * (1 + 1j)) for point in points] if neighbours else []
    for v, whole in texts.items():
        text = shortened(whole, _LONGEST)
        half = complex(text_width(text, SIZE), SIZE) / 2
        for side in _sides([points[u] - points[v] for u in neighbours[v]] if neighbours else []):
            offset = side * (radius + 3) + complex(side.real * half.real, side.imag * half.imag)
            box = points[v] + offset, half
            if _overlap((box[0], -half), bounds) and not any(_overlap(box, t) for t in taken):
                taken.append(box)
                yield Text(box[0], text, SIZE, halo=True)
                break


def _sides(edges: Sequence[complex]) -> list[complex]:
    """The sides of a vertex, with those furthest from the edges that leave it first."""

    def clearance(side: complex) -> float:
        return min([1, *(abs(cmath.phase(edge / side)) for edge in edges)])

    return sorted(_SIDES, key=clearance, reverse=True)


def _overlap(one: Box, other: Box) -> bool:
    """With a negative size for the first, this asks whether it lies inside the other."""
    apart, reach = one[0] - other[0], one[1] + other[1]
    return abs(apart.real) < reach.real and abs(apart.imag) < reach.imag
