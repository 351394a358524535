"""Lists that come beside a graph: the lines of a text file, and the vertices that they name."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from broadcast.formats import find_vertex
from broadcast.formats.decoding import decoded, known_encoding
from broadcast.formats.opening import Input, opened, shown_path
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


def text_lines(path: str, encoding: str | None = None) -> list[str]:
    """Decoded as a graph is, so that a label saved in the same way is the same label."""
    with _opened_by_name(path) as source:
        return decoded(source.whole(), known_encoding(source.head, encoding)).split("\n")


def streamed_lines(path: str) -> Iterator[str]:
    """For a program's output, which may be huge. PowerShell's `>` writes it as UTF-16."""
    with _opened_by_name(path) as source:
        yield from source.lines(known_encoding(source.head, None))


@contextmanager
def _opened_by_name(path: str) -> Iterator[Input]:
    try:
        with opened(path) as source:
            yield source
    except InputError as error:
        raise InputError(f"{shown_path(path)}: {error}") from None
