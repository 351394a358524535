"""Which format a file is in, by its content and its name."""

from __future__ import annotations

import re
from pathlib import PurePath

from broadcast.formats import graph6
from broadcast.model.errors import InputError

SUFFIXES = {
    "in": (".in",),
    "edges": (".edges", ".edgelist", ".el"),
    "csv": (".csv",),
    "tsv": (".tsv", ".tab"),
    "graph6": (".g6", ".graph6", ".d6"),
    "sparse6": (".s6", ".sparse6"),
    "dimacs": (".dimacs", ".col", ".clq"),
    "gr": (".gr",),
    "mtx": (".mtx", ".mm"),
    "stp": (".stp",),
    "gml": (".gml",),
    "graphml": (".graphml", ".xml"),
    "pajek": (".net", ".pajek", ".paj"),
    "dot": (".dot", ".gv"),
    "json": (".json",),
}
_OTHER_NAMES = {suffix[1:]: name for name, some in SUFFIXES.items() for suffix in some} | {
    "edgelist": "edges",
    "matrixmarket": "mtx",
    "mbt": "in",
    "nodelink": "json",
    "pace": "gr",
    "steinlib": "stp",
}

_CHARACTERS_EXAMINED = 1 << 16
_COMMENTS = r"(?:\s++|(?:[#%]|//).*+|/\*[\s\S]*?\*/)*+"
_ANY_LINE = r"(?:.*+\n)*?[ \t]*+"
_TITLE = r"(?:(?:[^\s\d][^\d\n]*+)\n)?"
# The first that matches at the start of the text decides. None is likely in a table of edges.
_SIGNATURES = {
    "graphml": r"\s*+<(?:\?xml|!--|!doctype|(?:\w+:)?graphml)",
    "json": rf"""{_COMMENTS}(?:\{{\s*+["'}}]|\[\s*+[\[{{\]])""",
    "dot": rf'{_COMMENTS}(?:strict\s++)?(?:di)?graph\b\s*+(?:"[^"]*+"|[\w.]++)?\s*+\{{(?!\'|}}\n.)',
    "gml": rf"{_ANY_LINE}graph\s*+\[",
    "mtx": rf"{_ANY_LINE}%++ ?MatrixMarket",
    "stp": rf"{_ANY_LINE}(?:33D32945 |section[ \t]++graph\s++nodes\s)",
    "pajek": rf"{_ANY_LINE}\*vertices[ \t]++\d",
    "dimacs": rf"{_ANY_LINE}p[ \t]++(?:edges?|col|sp|tw|td|tdp|ds|cep|tww|cnf)[ \t]++\d++[ \t]++\d",
}
# Three counts and then an edge or a source: a weighted edge list has three numbers throughout.
_COUNTS = rf"{_COMMENTS}{_TITLE}{_COMMENTS}\d++(?:[ \t]++\d++){{2}}[ \t]*+\n{_COMMENTS}"
_MBT = rf"{_COUNTS}\d++(?:[ \t]++\d++)?[ \t]*+(?:\n|\Z)"


def format_named(name: str) -> str:
    plain = re.sub("[-_. ]", "", name).lower()
    if plain not in SUFFIXES and plain not in _OTHER_NAMES:
        raise InputError(f"unknown format {name!r}; choose from {', '.join(SUFFIXES)}")
    return _OTHER_NAMES.get(plain, plain)


def format_by_name(path: str) -> str | None:
    suffix = PurePath(path.lower().removesuffix(".gz")).suffix
    return next((name for name, suffixes in SUFFIXES.items() if suffix in suffixes), None)


def is_graph6(head: str, by_name: str | None) -> bool:
    """Whether to read it as a stream. Any of its lines may be bad, the first too."""
    if by_name in ("graph6", "sparse6"):
        return True
    lines = [line for line in map(str.strip, head.splitlines()) if graph6.holds_a_graph(line)]
    alike = list(filter(graph6.LINE.fullmatch, lines))
    if by_name or not alike or 2 * len(alike) < len(lines) or _by_signature(head):
        return False
    return alike[0] is lines[0] or any(map(graph6.is_valid, alike))


def format_of(text: str, by_name: str | None) -> str:
    """A format's own mark outweighs the name, and the name outweighs the shape of the lines."""
    head = text[:_CHARACTERS_EXAMINED]
    return _by_signature(head) or by_name or ("in" if re.match(_MBT, head) else "edges")


def _by_signature(head: str) -> str | None:
    matching = (name for name, mark in _SIGNATURES.items() if re.match(mark, head, re.IGNORECASE))
    return next(matching, None)
