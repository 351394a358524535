"""A picture as plain shapes, which every writer but DOT takes. A point is x + iy, y down."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from typing import Literal, NamedTuple

from broadcast.drawing.colours import INK

ASPECT = 1.25  # the width of the room for a graph, to its height


class Lines(NamedTuple):
    segments: Sequence[tuple[complex, complex]]
    colour: str
    width: float


class Disc(NamedTuple):
    centre: complex
    radius: float
    fill: str | None
    outline: str | None = None
    width: float = 1


class Polygon(NamedTuple):
    corners: Sequence[complex]
    fill: str


class Text(NamedTuple):
    """`at` is half way up the text. A halo keeps it legible on top of lines."""

    at: complex
    text: str
    size: float
    colour: str = INK
    anchor: Literal["start", "middle"] = "middle"
    halo: bool = False


Shape = Lines | Disc | Polygon | Text


class Group(NamedTuple):
    """Shapes that belong together. A web page shows a vertex or a call from its `round` on."""

    role: Literal[
        "vertex", "source", "target", "mark", "call", "weight", "legend", "label", "background"
    ]
    shapes: Sequence[Shape]
    tooltip: str | None = None
    round: int | None = None


class Picture(NamedTuple):
    title: str
    width: int
    height: int
    groups: Sequence[Group]


def rectangle(corner: complex, size: complex, fill: str) -> Polygon:
    return Polygon([corner, corner + size.real, corner + size, corner + size.imag * 1j], fill)


def extent(points: Sequence[complex]) -> tuple[complex, complex]:
    """The corner and the size of the box around them."""
    corner = complex(min(p.real for p in points), min(p.imag for p in points))
    return corner, complex(max(p.real for p in points), max(p.imag for p in points)) - corner


def text_width(text: str, size: float) -> float:
    """A generous guess, as the viewer chooses the font."""
    return size * sum(1 if unicodedata.east_asian_width(c) in "WF" else 0.62 for c in text)
