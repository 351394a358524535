"""The keys under the panels."""

from __future__ import annotations

from collections.abc import Callable

from broadcast.drawing import colours, marks
from broadcast.drawing.panels import MOST_BACKGROUND_EDGES
from broadcast.drawing.shapes import Disc, Lines, Shape, Text, rectangle, text_width
from broadcast.drawing.subject import Subject, Weights

_SIZE = 12
_LINE = 30
_MOST_SWATCHES = 20
_BANDS = 100


class Legend:
    """Symbols and their meanings, in lines of a given width."""

    def __init__(self, corner: complex, width: float) -> None:
        self._corner, self._width = corner, width
        self._at = corner + 14j
        self.shapes: list[Shape] = []

    @property
    def bottom(self) -> float:
        return self._at.imag + 28

    def add(self, meaning: str, symbol: Callable[[complex], list[Shape]]) -> None:
        width = 26 + text_width(meaning, _SIZE)
        if (self._at - self._corner).real + width > self._width:
            self.new_line()
        self.shapes += [*symbol(self._at + 10), _note(self._at + 26, meaning)]
        self._at += width + 14

    def new_line(self) -> complex:
        self._at = complex(self._corner.real, self._at.imag + _LINE)
        return self._at


def protocol_legend(subject: Subject, background: int, corner: complex, width: float) -> Legend:
    """`background` counts the edges that are drawn as plain lines."""
    legend = Legend(corner, width)
    sources = "source" if len(subject.instance.sources) == 1 else "sources"
    legend.add(sources, lambda at: marks.source(at, 5))
    if subject.targets:
        legend.add("target", lambda at: marks.target(at, 4))
    if subject.leaves_some_out:
        legend.add("left out", lambda at: [marks.vertex(at, 6, colours.BLANK)])
    if subject.calls:
        legend.add("call", lambda at: marks.arrow(at - 11, at + 11, colours.SOFT_INK, 2.2))
    if background > MOST_BACKGROUND_EDGES:
        legend.add(f"{background:,} edges are not drawn", lambda _: [])
    elif background:
        edge = "unused edge" if background < len(subject.instance.edges) else "edge"
        legend.add(edge, lambda at: [Lines([(at - 11, at + 11)], colours.EDGE, 1)])
    if subject.marked:
        legend.add("bottleneck", lambda at: marks.spotlight(at, 0.5))
    if subject.calls:
        at = legend.new_line()
        legend.shapes += [_note(at, "round"), *_scale(subject.rounds, at + 44, width - 44)]
    return legend


def weights_legend(subject: Subject, weights: Weights, corner: complex, width: float) -> Legend:
    legend = Legend(corner, width)
    legend.add("weight", lambda at: marks.weight(at, 7, 1))
    if min(weights.of.values()) < 0:
        legend.add("negative weight", lambda at: marks.weight(at, 7, -1))
    if weights.of_entries:
        legend.add("way into a region", lambda at: [marks.entry(at - 11, at + 11, 1)])
    if 0 in weights.of.values():
        legend.add("zero", lambda at: [marks.weightless(at, 3.5, is_folded=False)])
    if len(weights.of) + len(subject.instance.sources) < subject.instance.n:
        legend.add("not weighed", lambda at: [marks.weightless(at, 3.5, is_folded=True)])
    if weights.unit is None:
        note = f"Numbers are percentages of the largest weight, {weights.largest:,}."
        legend.shapes.append(_note(legend.new_line(), note))
    elif weights.unit > 1:
        note = f"Numbers are in units of {weights.unit:,}."
        legend.shapes.append(_note(legend.new_line(), note))
    return legend


def _scale(rounds: int, at: complex, width: float) -> list[Shape]:
    """A swatch for each round, or a continuous bar if they are many."""
    shapes: list[Shape] = []
    if rounds <= _MOST_SWATCHES:
        pitch = min(26, width / rounds)
        for r in range(1, rounds + 1):
            fill, centre = colours.round_colour(r, rounds), at + pitch * (r - 0.5)
            shapes += [Disc(centre, 10.5, fill), Text(centre, str(r), 11, colours.ink_on(fill))]
        return shapes
    width = min(width, 400)
    for band in range(_BANDS):
        fill = colours.round_colour(1 + round(band * (rounds - 1) / (_BANDS - 1)), rounds)
        shapes.append(rectangle(at + band * width / _BANDS - 6j, width / _BANDS + 1 + 12j, fill))
    for quarter in range(5):
        r = 1 + quarter * (rounds - 1) // 4
        tick = at + width * (r - 1) / (rounds - 1) + 16j
        shapes.append(Text(tick, f"{r:,}", 11, colours.SOFT_INK))
    return shapes


def _note(at: complex, text: str) -> Text:
    return Text(at, text, _SIZE, colours.SOFT_INK, "start")
