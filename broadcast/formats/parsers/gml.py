"""GML. networkx's reader is not used: it refuses accents, repeated labels and parallel edges."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from html.entities import html5
from typing import Any

from broadcast.formats.labels import AliasedGraph, distinct
from broadcast.formats.notices import allow_directed, at_line, line_at, quoted
from broadcast.formats.options import ReadOptions
from broadcast.formats.parsers.declared import Declared
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph
from broadcast.model.limits import require_within

_GAP = r"(?:\s++|\#.*+)*+"
_PAIR = re.compile(
    rf"""{_GAP}(?:
        (?P<key>[^\W\d][\w.-]*+){_GAP}
        (?:(?P<open>\[)|"(?P<text>[^"]*+)"|(?P<integer>[-+]?[0-9]{{1,30}}+)(?![^\s\]\#])
           |(?P<word>[^\s\[\]"]++))
        |(?P<close>\])|(?P<end>\Z)|(?P<stray>\S++))""",
    re.VERBOSE,
)
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{1,30});")
_NOT_WEIGHTS = {"source", "target", "id", "key"}


def parse(text: str, options: ReadOptions) -> LabelledGraph:
    graph = Declared(lambda position: f"line {line_at(text, position)}")
    labels: list[Hashable] = []
    aliases: list[tuple[int, Hashable]] = []
    has_graph = False
    for kind, position, fields in _records(text):
        if kind == "node":
            graph.add_vertex(position, fields.get("id"))
            aliases += [(len(labels), fields[key]) for key in ("label", "name") if key in fields]
            labels.append(fields.get("label", fields["id"]))
        elif kind == "edge":
            graph.ends.append((position, fields.get("source"), fields.get("target")))
            graph.weighted |= not fields.keys() <= _NOT_WEIGHTS
        else:
            has_graph = True
            if fields.get("directed", 0) not in (0, "0", "false"):
                sign = re.compile(r"\bdirected\s").search(text, position)
                allow_directed(line_at(text, sign.start() if sign else 0), "`directed 1`", options)
    if not has_graph:
        raise InputError("it has no `graph [ ... ]`; --format gives the format, if it is another")
    ids = list(graph.index)
    return AliasedGraph(
        distinct(labels, ids), graph.edges(), read_as="GML", ids=ids, aliases=aliases
    )


def _records(text: str) -> Iterator[tuple[str, int, dict[str, Any]]]:
    """Each graph, node and edge as it closes, with where it starts and its plain values."""
    fields: dict[str, Any] = {}
    stack: list[tuple[str, int, dict[str, Any]]] = []
    has_graph = False
    for match in _PAIR.finditer(text):
        kind = match.lastgroup
        if kind == "open":
            fields = {}
            stack.append((match["key"].lower(), match.start("key"), fields))
            require_within("levels of nesting", len(stack))
            if has_graph and len(stack) == 1 and stack[0][0] == "graph":
                line = line_at(text, match.start("key"))
                raise at_line(line, "a second graph starts here; a file can hold only one")
        elif kind == "close" and stack:
            record = stack.pop()
            fields = stack[-1][2] if stack else {}
            if not stack:
                if record[0] == "graph":
                    has_graph = True
                    yield record
            elif len(stack) == 1 and stack[0][0] == "graph" and record[0] in ("node", "edge"):
                yield record
        elif kind in ("integer", "text", "word"):
            key, value = match["key"].lower(), match[kind]
            if key in fields and key in ("id", "source", "target"):
                raise at_line(line_at(text, match.start("key")), f"a second `{key}` in one list")
            fields[key] = int(value) if kind == "integer" else _unescaped(value)
        elif kind != "end":
            found = quoted(match[str(kind)])
            line = line_at(text, match.start(str(kind)))
            raise at_line(line, f"expected a key and its value, as GML has them, not {found}")
    if stack:
        raise at_line(line_at(text, stack[-1][1]), "this `[` is never closed")


def _unescaped(text: str) -> str:
    return _ENTITY.sub(_character, text) if "&" in text else text


def _character(entity: re.Match[str]) -> str:
    """What is no entity stays as it is, where `html.unescape` would read the start of it."""
    name = entity[0][1:]
    if name[0] != "#":
        return html5.get(name, entity[0])
    code = int(name[2:-1], 16) if name[1] in "xX" else int(name[1:-1])
    return chr(code) if 0 < code < 0xD800 or 0xDFFF < code <= 0x10FFFF else entity[0]
