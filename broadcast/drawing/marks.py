"""The symbols, shared by the panels and their legends."""

from __future__ import annotations

from broadcast.drawing import colours
from broadcast.drawing.shapes import Disc, Lines, Polygon, Shape


def source(at: complex, radius: float) -> list[Shape]:
    """A ring marks it, so that its colour need not."""
    radius = max(radius, 5)
    ring = Disc(at, radius + 4, colours.PAPER, colours.SOURCE, 2)
    return [ring, Disc(at, radius, colours.SOURCE)]


def vertex(at: complex, radius: float, fill: str) -> Shape:
    has_outline = radius > 2 or fill == colours.BLANK  # which would be lost on the paper
    outline = colours.mixed(fill, colours.INK, 0.55) if has_outline else None
    return Disc(at, radius, fill, outline, min(1, radius / 6))


def target(at: complex, radius: float) -> list[Shape]:
    """A square frame around a vertex of this radius."""
    half, width = max(radius, 2.5) + 2.5, min(1.8, 1 + radius / 10)
    return [_square(at, half + width, colours.INK), _square(at, half, colours.PAPER)]


def spotlight(at: complex, radius: float) -> list[Shape]:
    """A patch behind a vertex that the reason speaks of."""
    fill = colours.mixed(colours.PAPER, colours.MARK, 0.45)
    return [Disc(at, radius + 8, fill, colours.MARK, 1.2)]


def _square(at: complex, half: float, fill: str) -> Polygon:
    return Polygon([at + half * (1 + 1j) * 1j**turn for turn in range(4)], fill)


def arrow(start: complex, tip: complex, colour: str, width: float) -> list[Shape]:
    head = (tip - start) / abs(tip - start) * 3.6 * width
    corners = [tip, tip - head * (1 + 0.45j), tip - head * (1 - 0.45j)]
    return [Lines([(start, tip - 0.9 * head)], colour, width), Polygon(corners, colour)]


def weight(at: complex, radius: float, share: float) -> list[Shape]:
    """A disc for a weight and a square for a toll. `share` is its part of the largest."""
    fill = weight_colour(share)
    if share > 0:
        return [Disc(at, radius, fill, colours.mixed(fill, colours.INK, 0.5), min(1, radius / 6))]
    return [_square(at, 0.9 * radius, fill)]


def entry(start: complex, end: complex, share: float) -> Shape:
    """An edge into a region that has a weight."""
    return Lines([(start, end)], weight_colour(share), 0.8 + 1.7 * share)


def weight_colour(share: float) -> str:
    full = colours.WEIGHT if share > 0 else colours.TOLL
    return colours.mixed(colours.PAPER, full, 0.15 + 0.85 * abs(share) ** 0.7)


def weightless(at: complex, radius: float, is_folded: bool) -> Shape:
    fill = colours.PAPER if is_folded else colours.EDGE
    return Disc(at, max(radius, 1), fill, colours.EDGE, min(1, radius / 2))
