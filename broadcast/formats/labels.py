"""Labels: their types, and finding a vertex by what the user typed."""

from __future__ import annotations

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass

from broadcast.formats.notices import quoted, warn
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph, counted, unknown_source

# Only what `int` gives back letter for letter, and what any reader of JSON holds exactly.
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,14}")
_LOOSE_INTEGER = re.compile(r"\+?0*([0-9]+)(?:\.0*)?")


@dataclass(frozen=True)
class IdentifiedGraph(LabelledGraph):
    """From a file that gives each vertex an id beside its label."""

    ids: Sequence[Hashable] = ()


def typed(texts: Sequence[str]) -> Sequence[Hashable]:
    """Labels from a format without types: integers if all of them are, else the texts."""
    return list(map(int, texts)) if all(map(_INTEGER.fullmatch, texts)) else texts


def plain(label: Hashable) -> str:
    """One spelling for labels that a reader would take for the same."""
    text = unicodedata.normalize("NFKC", " ".join(str(label).split()))
    number = len(text) < 30 and _LOOSE_INTEGER.fullmatch(text)
    return number[1] if number else text


def distinct(labels: Sequence[Hashable], ids: Sequence[Hashable]) -> Sequence[Hashable]:
    """The labels, with its id added to each that is not the only one of its spelling."""
    counts = Counter(map(str, labels))
    if len(counts) == len(labels):
        return labels
    renamed = list(labels)
    repeated = [v for v, label in enumerate(labels) if counts[str(label)] > 1]
    for v in repeated:
        name = f"{labels[v]} ({ids[v]})"
        while name in counts:
            name += "'"
        counts[name] = 1
        renamed[v] = name
    warn(
        f"{counted(len(repeated), 'vertex', 'vertices')} share their labels, so their ids "
        f"are added, as in {quoted(renamed[repeated[0]])}"
    )
    return renamed


def find_vertex(graph: LabelledGraph, text: str, role: str = "source") -> int:
    """The vertex that `text` means: by its exact label, or else by the only one like it."""
    exact = [v for v, label in enumerate(graph.labels) if str(label) == text]
    if exact:  # of 7 and "7" this is the number; the string is found with its quotes
        return min(exact, key=lambda v: isinstance(graph.labels[v], str))
    for names, spell, wanted in _other_spellings(graph, text):
        found = [v for v, name in enumerate(names) if spell(name) == wanted]
        if len(found) == 1:
            return found[0]
    raise InputError(str(unknown_source(text, graph.labels)).replace("source", role, 1))


def _other_spellings(
    graph: LabelledGraph, text: str
) -> Iterator[tuple[Sequence[Hashable], Callable[[Hashable], str], str]]:
    yield graph.labels, plain, plain(text)
    if text.startswith(("(", "[")):
        yield graph.labels, _bare_tuple, _bare_tuple(text)
    if text.startswith('"'):
        yield graph.labels, lambda label: json.dumps(label, ensure_ascii=False), text
    # Where labels are numbers too, a slip would pick another vertex in silence.
    if isinstance(graph, IdentifiedGraph) and not any(
        str(label).isdigit() and str(label) != str(own)
        for label, own in zip(graph.labels, graph.ids, strict=True)
    ):
        yield graph.ids, str, text


def _bare_tuple(label: Hashable) -> str:
    return str(label).translate(str.maketrans('[]"', "()'", " "))
