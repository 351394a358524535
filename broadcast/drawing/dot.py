"""DOT, for Graphviz to lay out. Vertices are named by number, so no label is ever syntax."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterator, Sequence
from html import escape

from broadcast.drawing import colours
from broadcast.drawing.layout import fitted
from broadcast.drawing.picture import Style
from broadcast.drawing.subject import Subject

_MOST_SWATCHES = 20
_MOST_VERTICES_FOR_NEATO = 300


def dot_lines(subject: Subject, style: Style) -> Iterator[str]:
    n = subject.instance.n
    points = style.points and _in_points(style.points)
    if points:
        engine = "nop"  # neato -n, which moves nothing
    else:
        engine = f"{'neato' if n <= _MOST_VERTICES_FOR_NEATO else 'sfdp'}, overlap=false"
    yield "graph broadcast {\n"
    yield f"  graph [layout={engine}, outputorder=edgesfirst, fontname=Helvetica];\n"
    if rows := [
        *(_title(subject) if style.title else ()),
        *(_legend(subject) if style.legend else ()),
    ]:
        cells = "".join(f"<tr><td>{row}</td></tr>" for row in rows)
        yield f'  graph [label=<<table border="0">{cells}</table>>];\n'
    yield "  node [style=filled, fontname=Helvetica, fontsize=11];\n"
    yield "  node [width=0.35, height=0.35, margin=0.02];\n"
    yield f'  edge [color="{colours.EDGE}", fontname=Helvetica, fontsize=10];\n'
    for v in range(n):
        place = f', pos="{points[v].real:.2f},{points[v].imag:.2f}"' if points else ""
        yield f"  {v} [{', '.join(_attributes(subject, v))}{place}];\n"
    for r, u, v in sorted(subject.calls or ()):
        colour = colours.call_colour(r, subject.rounds)
        yield f'  {u} -- {v} [dir=forward, penwidth=2.5, color="{colour}", label={r}, round={r}];\n'
    for u, v in subject.unused_edges:
        yield f"  {u} -- {v};\n"
    yield "}\n"


def _in_points(given: Sequence[complex]) -> list[complex]:
    """Scaled to about a square inch a vertex, as Graphviz draws them at a fixed size."""
    points, _ = fitted(given, 72 * math.sqrt(len(given)))
    return points


def _attributes(subject: Subject, v: int) -> Iterator[str]:
    r, weights = subject.arrival.get(v), subject.weights
    fill = colours.BLANK if r is None else colours.round_colour(r, subject.rounds)
    yield f'label="{_escaped(subject.label(v))}"'
    yield f'fillcolor="{fill}", fontcolor="{colours.ink_on(fill)}"'
    if r is not None:
        yield f"round={r}"
    if r == 0:
        yield "peripheries=2"
    if v in subject.targets:
        yield "shape=box"
    if v in subject.marked:
        yield f'color="{colours.MARK}", penwidth=5'
    elif r == 0:
        yield f'color="{colours.SOURCE}"'
    if weights and v in weights.of:
        yield f'xlabel=<<font color="{colours.INK}">w={weights.of[v]}</font>>'


def _escaped(text: str) -> str:
    """Graphviz expands backslash codes and HTML entities, even in a quoted label."""
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")


def _title(subject: Subject) -> Iterator[str]:
    caption = subject.headline
    if subject.weights:
        caption += f"; the weights w refute deadline {subject.weights.deadline}"
        if subject.weights.of_entries:
            caption += ", with those of regions, which are not shown"
    yield escape(caption)
    if subject.reason:
        lines = textwrap.wrap(subject.reason.text, 80)
        # Graphviz expands backslash codes here too.
        text = "<br/>".join(escape(line.replace("\\", "\\\\")) for line in lines)
        yield f'<font point-size="11">{text}</font>'


def _legend(subject: Subject) -> Iterator[str]:
    last = subject.rounds
    swatches = min(last, _MOST_SWATCHES)
    rounds = [0] + [1 + i * (last - 1) // max(1, swatches - 1) for i in range(swatches)]
    cells = ["<td>round</td>"]
    for r in rounds:
        fill = colours.round_colour(r, last)
        text = f'<font color="{colours.ink_on(fill)}">{r or "source"}</font>'
        cells.append(f'<td bgcolor="{fill}">{text}</td>')
    if subject.leaves_some_out:
        cells.append(f'<td bgcolor="{colours.BLANK}">left out</td>')
    if subject.targets:
        cells.append('<td border="1">target</td>')
    if subject.marked:
        cells.append(f'<td border="4" color="{colours.MARK}">bottleneck</td>')
    yield f'<table border="0"><tr>{"".join(cells)}</tr></table>'
