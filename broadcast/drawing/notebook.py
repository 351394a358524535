"""How a result shows itself in Jupyter."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from html import escape
from typing import TYPE_CHECKING

from broadcast.drawing.picture import Style, compose
from broadcast.drawing.subject import label_text, of_result
from broadcast.drawing.svg import svg_text

if TYPE_CHECKING:
    from broadcast.questions.answer import Answer

# A notebook stores every output, and shows it unasked.
_MOST_VERTICES = 1_500
_MOST_EDGES = 20_000
_MOST_LISTED = 8


def notebook_html(result: Answer) -> str:
    instance = result._instance
    facts = {
        "status": result.status,
        "deadline": result.deadline,
        "lower": result.lower,
        "upper": result.upper,
        "certified": "yes" if result.certified else "NO",
        "method": result.method,
        "source": _listed(result.sources),
        "targets": result.targets and _listed(result.targets),
    }
    known = {name: escape(str(value)) for name, value in facts.items() if value is not None}
    heads = "".join(f"<th>{name}</th>" for name in known)
    cells = "".join(f"<td>{value}</td>" for value in known.values())
    if instance.n <= _MOST_VERTICES and len(instance.edges) <= _MOST_EDGES:
        below = svg_text(compose(of_result(result), Style()))
    else:
        below = (
            f"<p>Too large to draw here: {instance.n:,} vertices, {len(instance.edges):,} edges. "
            "Use <code>save_certificate</code>, then <code>broadcast draw</code>.</p>"
        )
    # The classes stop MathJax from reading a label with dollar signs as a formula.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<table><tr>{heads}</tr><tr>{cells}</tr></table>{below}</div>"
    )


def _listed(labels: Sequence[Hashable]) -> str:
    return ", ".join(map(label_text, labels[:_MOST_LISTED])) + ", ..." * (
        len(labels) > _MOST_LISTED
    )
