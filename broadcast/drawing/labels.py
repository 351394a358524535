"""Placing text at the vertices and along the calls, where there is room for it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from broadcast.drawing.shapes import Text, text_width
from broadcast.drawing.subject import shortened

SIZE = 12
_SMALLEST_SIZE = 7.5
_LONGEST = 24
_CLEAR_OF_A_POINT = 16
_CLEAR_OF_A_LINE = 11
_SIDES = (1j, -1j, 1, -1, 0.7 + 0.7j, -0.7 + 0.7j, 0.7 - 0.7j, -0.7 - 0.7j)

Box = tuple[complex, complex]
"""A centre, and half of the width and the height."""


class Line(NamedTuple):
    start: complex
    end: complex
    importance: int = 1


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
    occupied: Sequence[Box],
    lines_at: Callable[[int], Sequence[Line]],
) -> Iterator[Text]:
    """Each text on the free side of its vertex where it hides least of its lines, or left out."""
    taken = list(occupied)
    for v, whole in texts.items():
        text = shortened(whole, _LONGEST)
        half = complex(text_width(text, SIZE), SIZE) / 2
        offsets = (
            side * (radius + 3) + complex(side.real * half.real, side.imag * half.imag)
            for side in _SIDES
        )
        boxes = ((points[v] + offset, half) for offset in offsets)
        for box in sorted(boxes, key=partial(_hidden, lines_at(v))):
            if _overlap((box[0], -half), bounds) and not any(_overlap(box, t) for t in taken):
                taken.append(box)
                yield Text(box[0], text, SIZE, halo=True)
                break


def place_along(line: Line, others: Sequence[Line], points: Sequence[complex]) -> complex:
    """The place nearest its middle where a number is clear of the points and the other lines."""

    def clearance(at: complex) -> float:
        from_points = min(abs(at - point) for point in points) - _CLEAR_OF_A_POINT
        return min(from_points, _CLEAR_OF_A_LINE, *(_distance(at, other) for other in others))

    shares = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74)
    return max((line.start + share * (line.end - line.start) for share in shares), key=clearance)


def _distance(at: complex, line: Line) -> float:
    along = line.end - line.start
    share = min(1, max(0, ((at - line.start) / along).real)) if along else 0
    return abs(line.start + share * along - at)


def _hidden(lines: Sequence[Line], box: Box) -> int:
    return sum(line.importance for line in lines if _crosses(line, box))


def _crosses(line: Line, box: Box) -> bool:
    """It does unless the two lie apart along an axis, or across the line."""
    middle, half = (line.start + line.end) / 2, (line.end - line.start) / 2
    reach = abs(half.real) * box[1].imag + abs(half.imag) * box[1].real
    across = abs(((box[0] - middle) * half.conjugate()).imag)
    return across < reach and _overlap((middle, complex(abs(half.real), abs(half.imag))), box)


def _overlap(one: Box, other: Box) -> bool:
    """With a negative size for the first, this asks whether it lies inside the other."""
    apart, reach = one[0] - other[0], one[1] + other[1]
    return abs(apart.real) < reach.real and abs(apart.imag) < reach.imag
