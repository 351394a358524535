"""Graphviz's DOT language. A vertex's label is its name, not its `label` attribute."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import product

from broadcast.formats.labels import typed
from broadcast.formats.notices import allow_directed, at_line, line_at, quoted, warn_of_weights
from broadcast.formats.options import ReadOptions
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph, simple_edges
from broadcast.model.limits import require_within

_NAME, _STRING, _END = "a name", "a string", "the end of the file"
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_WEIGHTS = {"weight", "len", "cost", "capacity"}
_TOKEN = re.compile(
    r"""(?:\s++|//.*+|\#.*+|/\*[\s\S]*?\*/)*+(?:
        (?P<sign>--|->|[{}\[\];,=:+])
        |(?P<name>(?:(?<!\w)-(?=[0-9.]))?[\w.\x80-\U0010ffff]++)
        |"(?P<string>(?:[^"\\]++|\\[\s\S])*+)"
        |(?P<other>[\s\S]|\Z))""",
    re.VERBOSE,
)
_ESCAPES = {'\\"': '"', "\\\n": ""}


def parse(text: str, options: ReadOptions) -> LabelledGraph:
    parser = _Parser(text, options)
    parser.graph()
    require_within("vertices", len(parser.index))
    if parser.weighted:
        warn_of_weights()
    return LabelledGraph(typed(list(parser.index)), simple_edges(parser.pairs))


def _tokens(text: str) -> Iterator[tuple[str, str, int]]:
    """Each token's kind, value and position. The kind of a sign or a keyword is itself."""
    position = 0
    while match := _TOKEN.match(text, position):
        group = str(match.lastgroup)
        value, start, position = match[group], match.start(group), match.end()
        if group == "sign":
            yield value, value, start
        elif group == "name":
            yield value.lower() if value.lower() in _KEYWORDS else _NAME, value, start
        elif group == "string":
            yield _STRING, re.sub(r"\\[\s\S]", lambda m: _ESCAPES.get(m[0], m[0]), value), start
        elif value == "<":
            position = _end_of_html(text, start)
            yield _NAME, text[start + 1 : position - 1], start
        elif value:
            raise at_line(line_at(text, start), f"a stray or unclosed {value!r} in DOT")
        else:
            yield _END, "", start


def _end_of_html(text: str, start: int) -> int:
    depth = 0
    for bracket in re.compile("[<>]").finditer(text, start):
        depth += 1 if bracket[0] == "<" else -1
        if not depth:
            return bracket.end()
    raise at_line(line_at(text, start), "this `<` is never closed")


class _Parser:
    """Recursive descent, with a method for each rule of Graphviz's grammar."""

    def __init__(self, text: str, options: ReadOptions) -> None:
        self._text, self._options = text, options
        self._tokens = _tokens(text)
        self._kind, self._value, self._position = next(self._tokens)
        self._subgraphs: dict[str, dict[int, None]] = {}
        self._edge_sign = "--"
        self.index: dict[str, int] = {}
        self.pairs: list[tuple[int, int]] = []
        self.weighted = False

    def graph(self) -> None:
        self._accept("strict")
        if self._kind == "digraph":
            allow_directed(line_at(self._text, self._position), "`digraph`", self._options)
            self._edge_sign = "->"
        if not self._accept("digraph"):
            self._expect("graph")
        if self._kind != "{":
            self._name()
        self._block({}, 1)
        self._accept(";")
        if self._kind != _END:
            raise self._unexpected(f"{_END}, which can hold only one graph")

    def _block(self, members: dict[int, None], depth: int) -> None:
        require_within("levels of nesting", depth)
        self._expect("{")
        while not self._accept("}"):
            if self._accept("graph") or self._accept("node"):
                self._attributes()
            elif self._accept("edge"):
                self.weighted |= self._attributes()
            elif not self._accept(";"):
                self._statement(members, depth)

    def _statement(self, members: dict[int, None], depth: int) -> None:
        """A chain of edges between vertices or groups of them, which may have no edge at all."""
        tails = self._group(depth)
        members.update(tails)
        is_edge = False
        while self._accept(self._edge_sign):
            if self._kind not in (_NAME, _STRING, "subgraph", "{"):
                raise self._unexpected("the other end of the edge")
            heads = self._group(depth)
            members.update(heads)
            require_within("edges", len(self.pairs) + len(tails) * len(heads))
            self.pairs += product(tails, heads)
            tails, is_edge = heads, True
        if self._kind in ("--", "->"):
            raise self._unexpected(f"`{self._edge_sign}`, the edge of this kind of graph")
        self.weighted |= self._attributes() and is_edge

    def _group(self, depth: int) -> dict[int, None]:
        members: dict[int, None] = {}
        if self._accept("subgraph") and self._kind != "{":
            members = self._subgraphs.setdefault(self._name(), members)
        elif self._kind != "{":
            return self._vertices()
        self._block(members, depth + 1)
        return members

    def _vertices(self) -> dict[int, None]:
        members: dict[int, None] = {}
        while True:
            name = self._name()
            if self._accept("="):  # not a vertex, but an attribute of the graph
                self._name()
                return members
            members[self.index.setdefault(name, len(self.index))] = None
            while self._accept(":"):  # a port
                self._name()
            if not self._accept(","):
                return members

    def _attributes(self) -> bool:
        """Whether there is a weight among them."""
        has_weight = False
        while self._accept("["):
            while not self._accept("]"):
                has_weight |= self._name() in _WEIGHTS
                if self._accept("="):
                    self._name()
                if not self._accept(","):
                    self._accept(";")
        return has_weight

    def _name(self) -> str:
        parts = [self._value]
        if not self._accept(_STRING):
            self._expect(_NAME)
            return parts[0]
        while self._accept("+"):
            parts.append(self._value)
            self._expect(_STRING)
        return "".join(parts)

    def _accept(self, kind: str) -> bool:
        if self._kind != kind:
            return False
        self._kind, self._value, self._position = next(self._tokens)
        return True

    def _expect(self, kind: str) -> None:
        if not self._accept(kind):
            raise self._unexpected(kind if kind in (_NAME, _STRING) else f"`{kind}`")

    def _unexpected(self, wanted: str) -> InputError:
        found = _END if self._kind == _END else quoted(self._value)
        return at_line(line_at(self._text, self._position), f"expected {wanted}, not {found}")
