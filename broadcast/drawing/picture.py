"""The whole picture: a heading, then each panel with its title and its legend."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from broadcast.drawing import colours, legends
from broadcast.drawing.layout import lay_out
from broadcast.drawing.panels import Panel
from broadcast.drawing.shapes import Group, Picture, Text, text_width
from broadcast.drawing.subject import Subject
from broadcast.model.graph import counted

_BORDER = 20
_MARGIN = 44 + 36j  # room for the vertices at the rim, and their labels
_NARROWEST = 500
_REASON_SIZE = 13
_REASON_LINE = 18


class Style(NamedTuple):
    """`points` are the user's own places for the vertices, with y upwards."""

    layout: str = "auto"
    title: bool = True
    legend: bool = True
    points: Sequence[complex] | None = None


def compose(subject: Subject, style: Style, edges_under_calls: bool = False) -> Picture:
    layout = lay_out(subject, style.layout, style.points)
    size = layout.size + 2 * _MARGIN
    width = max(size.real, _NARROWEST if style.title or style.legend else 0)
    border = _BORDER if style.title or style.legend else 0
    right = border + (width + _BORDER + width if subject.weights else width)
    groups, top = _heading(subject, right - border) if style.title else ([], 0)
    half, corner = complex(width, size.imag) / 2, complex(border, top)
    below = size.imag * 1j

    background = subject.instance.edges if edges_under_calls else subject.unused_edges
    groups += Panel(subject, layout, (corner + half, half)).protocol(background)
    keys = [legends.protocol_legend(subject, len(background), corner + below, width)]
    protocol = f"a protocol of {counted(subject.rounds, 'round')}"
    protocol = "no protocol is given" if subject.calls is None else protocol
    titles = [_title(corner, f"{subject.size}; {protocol}")]
    if weights := subject.weights:
        corner += width + _BORDER
        groups += Panel(subject, layout, (corner + half, half)).weights(weights)
        keys.append(legends.weights_legend(subject, weights, corner + below, width))
        rounds = counted(weights.deadline, "round")
        titles.append(_title(corner, f"Weights that cannot all be collected in {rounds}"))

    bottom = top + size.imag
    if style.title:
        groups += titles
        right = max(right, border + text_width(subject.headline, 20))
    if style.legend:
        groups += [Group("legend", key.shapes) for key in keys]
        bottom = max(key.bottom for key in keys)
    title = f"{subject.headline}: {subject.size}"
    return Picture(title, round(right + border), round(bottom), groups)


def _heading(subject: Subject, width: float) -> tuple[list[Group], float]:
    """The headline and the reason, and the top of the panels beneath them."""
    texts = [Text(_BORDER + 28j, subject.headline, 20, anchor="start")]
    reason = subject.reason.text if subject.reason else ""
    # Prose runs narrower than the generous guess that is made for labels.
    letters = 1.12 * width * len(reason) / (text_width(reason, _REASON_SIZE) or 1)
    lines = textwrap.wrap(reason, max(1, min(120, int(letters))))
    for i, line in enumerate(lines):
        at = complex(_BORDER, 55 + i * _REASON_LINE)
        texts.append(Text(at, line, _REASON_SIZE, anchor="start"))
    return [Group("label", texts)], 72 + (len(lines) * _REASON_LINE + 8 if lines else 0)


def _title(corner: complex, text: str) -> Group:
    return Group("label", [Text(corner - 16j, text, 14, colours.SOFT_INK, "start")])
