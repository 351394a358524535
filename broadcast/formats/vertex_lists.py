"""Lists that come beside a graph: the lines of a text file, and the vertices that they name."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from broadcast.formats import find_vertex
from broadcast.formats.decoding import known_encoding
from broadcast.formats.opening import opened, shown_path
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph


def find_targets(graph: LabelledGraph, texts: Sequence[str] | None) -> list[int] | None:
    """`find_vertex` for each, in time that does not grow with their product."""
    if texts is None:
        return None
    exact = {str(label): v for v, label in enumerate(graph.labels)}
    if len(exact) < len(graph.labels):
        exact = {}
    return [exact[text] if text in exact else find_vertex(graph, text, "target") for text in texts]


def text_lines(path: str) -> Iterator[str]:
    """PowerShell's `>` writes UTF-16, so any text file is opened as a graph is."""
    try:
        with opened(path) as source:
            yield from source.lines(known_encoding(source.head, None))
    except InputError as error:
        raise InputError(f"{shown_path(path)}: {error}") from None
