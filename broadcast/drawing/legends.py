"""The keys under the panels."""

from __future__ import annotations

from broadcast.drawing import colours, marks
from broadcast.drawing.panels import MOST_BACKGROUND_EDGES
from broadcast.drawing.shapes import Disc, Group, Lines, Shape, Text, rectangle, text_width
from broadcast.drawing.subject import Subject, Weights

HEIGHT = 72
_SIZE = 12
_MOST_SWATCHES = 20
_BANDS = 100


class _Row:
    """Symbols and their meanings, from left to right."""

    def __init__(self, at: complex) -> None:
        self.at = at + 10
        self.shapes: list[Shape] = []

    def add(self, symbol: list[Shape], meaning: str) -> None:
        self.shapes += [*symbol, _note(self.at + 16, meaning)]
        self.at += 40 + text_width(meaning, _SIZE)


def protocol_legend(subject: Subject, at: complex, width: float) -> Group:
    row = _Row(at + 14j)
    row.add(marks.source(row.at, 5), "source" if len(subject.instance.sources) == 1 else "sources")
    if subject.calls:
        row.add(marks.arrow(row.at - 11, row.at + 11, colours.SOFT_INK, 2.2), "call")
    if len(subject.unused_edges) > MOST_BACKGROUND_EDGES:
        row.shapes.append(_note(row.at - 10, f"{len(subject.unused_edges):,} edges are not drawn"))
    elif subject.unused_edges:
        edge = Lines([(row.at - 11, row.at + 11)], colours.EDGE, 1)
        row.add([edge], "unused edge" if subject.calls else "edge")
    if subject.calls:
        row.shapes += [_note(at + 44j, "round"), *_scale(subject.rounds, at + 44 + 44j, width - 44)]
    return Group("legend", row.shapes)


def weights_legend(subject: Subject, weights: Weights, at: complex) -> Group:
    row = _Row(at + 14j)
    row.add(marks.weight(row.at, 7, 1), "weight")
    if min(weights.of.values()) < 0:
        row.add(marks.weight(row.at, 7, -1), "toll (negative)")
    if weights.of_entries:
        row.add([marks.entry(row.at - 11, row.at + 11, 1)], "way into a region")
    if 0 in weights.of.values():
        row.add([marks.weightless(row.at, 3.5, is_folded=False)], "zero")
    if len(weights.of) + len(subject.instance.sources) < subject.instance.n:
        row.add([marks.weightless(row.at, 3.5, is_folded=True)], "folded away")
    if weights.unit is None:
        note = f"Numbers are percentages of the largest weight, {weights.largest:,}."
        row.shapes.append(_note(at + 44j, note))
    elif weights.unit > 1:
        row.shapes.append(_note(at + 44j, f"Numbers are in units of {weights.unit:,}."))
    return Group("legend", row.shapes)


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
