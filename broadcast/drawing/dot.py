"""DOT, for Graphviz to lay out. Vertices are named by number, so no label is ever syntax."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape

from broadcast.drawing import colours
from broadcast.drawing.subject import Subject

_MOST_SWATCHES = 20
_MOST_VERTICES_FOR_NEATO = 300


def dot_lines(subject: Subject) -> Iterator[str]:
    n = subject.instance.n
    engine = "neato" if n <= _MOST_VERTICES_FOR_NEATO else "sfdp"
    yield "graph broadcast {\n"
    yield f"  graph [layout={engine}, overlap=false, outputorder=edgesfirst, fontname=Helvetica];\n"
    yield f"  graph [label=<{_legend(subject)}>];\n"
    yield "  node [style=filled, fontname=Helvetica, fontsize=11];\n"
    yield "  node [width=0.35, height=0.35, margin=0.02];\n"
    yield f'  edge [color="{colours.EDGE}", fontname=Helvetica, fontsize=10];\n'
    for v in range(n):
        yield f"  {v} [{', '.join(_attributes(subject, v))}];\n"
    for r, u, v in sorted(subject.calls or ()):
        colour = colours.call_colour(r, subject.rounds)
        yield f'  {u} -- {v} [dir=forward, penwidth=2.5, color="{colour}", label={r}, round={r}];\n'
    for u, v in subject.unused_edges:
        yield f"  {u} -- {v};\n"
    yield "}\n"


def _attributes(subject: Subject, v: int) -> Iterator[str]:
    r, weights = subject.arrival.get(v), subject.weights
    fill = colours.BLANK if r is None else colours.round_colour(r, subject.rounds)
    yield f'label="{_escaped(subject.label(v))}"'
    yield f'fillcolor="{fill}", fontcolor="{colours.ink_on(fill)}"'
    if r is not None:
        yield f"round={r}"
    if r == 0:
        yield f'peripheries=2, color="{colours.SOURCE}"'
    if weights and v in weights.of:
        yield f'xlabel=<<font color="{colours.INK}">w={weights.of[v]}</font>>'


def _escaped(text: str) -> str:
    """Graphviz expands backslash codes and HTML entities, even in a quoted label."""
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")


def _legend(subject: Subject) -> str:
    last = subject.rounds
    swatches = min(last, _MOST_SWATCHES)
    rounds = [0] + [1 + i * (last - 1) // max(1, swatches - 1) for i in range(swatches)]
    cells = ["<td>round</td>"]
    for r in rounds:
        fill = colours.round_colour(r, last)
        text = f'<font color="{colours.ink_on(fill)}">{r or "source"}</font>'
        cells.append(f'<td bgcolor="{fill}">{text}</td>')
    caption = escape(subject.headline)
    if subject.weights:
        caption += f"; the weights w refute deadline {subject.weights.deadline}"
        if subject.weights.of_entries:
            caption += ", with those of regions, which are not shown"
    heading = f'<tr><td colspan="{len(cells)}">{caption}</td></tr>'
    return f'<table border="0">{heading}<tr>{"".join(cells)}</tr></table>'
