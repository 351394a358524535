"""The whole picture: a heading, then each panel with its title and its legend."""

from __future__ import annotations

from broadcast.drawing import colours, legends
from broadcast.drawing.layout import lay_out
from broadcast.drawing.panels import Panel
from broadcast.drawing.shapes import Group, Picture, Text, text_width
from broadcast.drawing.subject import Subject
from broadcast.model.graph import counted

_BORDER = 20
_MARGIN = 44 + 36j  # room for the vertices at the rim, and their labels
_NARROWEST = 500
_TOP = 72


def compose(subject: Subject, layout_name: str = "auto") -> Picture:
    layout = lay_out(subject, layout_name)
    width = max(_NARROWEST, layout.size.real + 2 * _MARGIN.real)
    height = layout.size.imag + 2 * _MARGIN.imag
    half, corner = complex(width, height) / 2, complex(_BORDER, _TOP)
    groups = [Group("label", [Text(_BORDER + 28j, subject.headline, 20, anchor="start")])]

    if subject.calls is None:
        groups.append(_title(corner, f"{subject.size}; no protocol is given"))
    else:
        protocol = f"a protocol of {counted(subject.rounds, 'round')}"
        groups.append(_title(corner, f"{subject.size}; {protocol}"))
    groups += Panel(subject, layout, (corner + half, half)).protocol()
    groups.append(legends.protocol_legend(subject, corner + height * 1j, width))
    if weights := subject.weights:
        corner += width + _BORDER
        rounds = counted(weights.deadline, "round")
        groups.append(_title(corner, f"Weights that cannot all be collected in {rounds}"))
        groups += Panel(subject, layout, (corner + half, half)).weights(weights)
        groups.append(legends.weights_legend(subject, weights, corner + height * 1j))

    right = max(corner.real + width, _BORDER + text_width(subject.headline, 20)) + _BORDER
    title = f"{subject.headline}: {subject.size}"
    return Picture(title, round(right), round(_TOP + height + legends.HEIGHT), groups)


def _title(corner: complex, text: str) -> Group:
    return Group("label", [Text(corner - 16j, text, 14, colours.SOFT_INK, "start")])
