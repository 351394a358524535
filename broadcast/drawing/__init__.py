"""Pictures of certificates and results.

A `Subject` is laid out and composed into a `Picture` of plain shapes, which the SVG, PNG, TikZ and
HTML writers share. DOT is written from the subject, as Graphviz makes its own layout. They are
imported on use, because every `solve` loads the `explanation` in this package.
"""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from broadcast.questions.answer import Answer

__all__ = ["notebook_html", "save_picture"]


def notebook_html(result: Answer) -> str:
    from broadcast.drawing import notebook

    return notebook.notebook_html(result)


def save_picture(
    answer: Answer,
    path: str | os.PathLike[str],
    *,
    title: bool = True,
    legend: bool = True,
    positions: Mapping[Any, Any] | None = None,
) -> None:
    """Write the picture atomically, as SVG, PNG, DOT, HTML or TikZ by the ending of `path`.

    `positions` maps each vertex to (x, y), with y upwards, as the layouts of networkx do.
    """
    from broadcast.drawing.picture import Style
    from broadcast.drawing.positions import points_of
    from broadcast.drawing.subject import of_result
    from broadcast.drawing.writing import drawn, kind_of
    from broadcast.formats.atomic import atomic_write

    kind = kind_of(path)
    points = None if positions is None else points_of(answer._instance.labels, positions)
    with atomic_write(path) as file:
        file.writelines(drawn(of_result(answer), kind, Style("auto", title, legend, points)))
