"""Graphviz's DOT language. A vertex's label is its name, not its `label` attribute."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

from broadcast.formats.labels import AliasedGraph, typed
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
    labels, edges = typed(list(parser.index)), simple_edges(parser.pairs)
    return AliasedGraph(labels, edges, read_as="DOT", aliases=list(parser.aliases.items()))


def _tokens(text: str) -> Iterator[tuple[str, str, int]]:
    """Each token's kind, value and position. The kind of a sign or a keyword is itself."""
    position = 0
    while match := _TOKEN.match(text, position):
        group = str(match.lastgroup)
        value, start, position = match[group], match.start(group), match.end()
        if group == "sign":
            yield value, value, start
        elif group == "name":
            yield word if (word := value.lower()) in _KEYWORDS else _NAME, value, start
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


class _Scope(NamedTuple):
    """A graph or subgraph. The name of a subgraph means something only in its parent."""

    members: dict[int, None]
    subgraphs: dict[str, _Scope]


class _Parser:
    """Recursive descent, with a method for each rule of Graphviz's grammar."""

    def __init__(self, text: str, options: ReadOptions) -> None:
        self._text, self._options = text, options
        self._tokens = _tokens(text)
        self._kind, self._value, self._position = next(self._tokens)
        self._edge_sign = "--"
        self.index: dict[str, int] = {}
        self.pairs: list[tuple[int, int]] = []
        self.aliases: dict[int, str] = {}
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
        self._block(_Scope({}, {}), 1)
        self._accept(";")
        if self._kind != _END:
            raise self._unexpected(f"{_END}, which can hold only one graph")

    def _block(self, scope: _Scope, depth: int) -> None:
        require_within("levels of nesting", depth)
        self._expect("{")
        while not self._accept("}"):
            if self._kind in (_NAME, _STRING):
                self._statement(scope, depth)
            elif self._accept("graph") or self._accept("node"):
                self._attributes()
            elif self._accept("edge"):
                self.weighted |= not _WEIGHTS.isdisjoint(self._attributes())
            elif not self._accept(";"):
                self._statement(scope, depth)

    def _statement(self, scope: _Scope, depth: int) -> None:
        """A chain of edges between vertices or groups of them, which may have no edge at all."""
        is_subgraph = self._kind in ("subgraph", "{")
        groups = [self._group(scope, depth)]
        while self._accept(self._edge_sign):
            if self._kind not in (_NAME, _STRING, "subgraph", "{"):
                raise self._unexpected("the other end of the edge")
            groups.append(self._group(scope, depth))
        if self._kind in ("--", "->"):
            raise self._unexpected(f"`{self._edge_sign}`, the edge of this kind of graph")
        for tails, heads in pairwise(groups):  # only now, as a subgraph may have grown in the chain
            require_within("edges", len(self.pairs) + len(tails) * len(heads))
            self.pairs += product(tails, heads)
        if self._kind == "[":
            attributes = self._attributes()
            if len(groups) > 1:
                self.weighted |= not _WEIGHTS.isdisjoint(attributes)
            elif not is_subgraph and (alias := attributes.get("label", attributes.get("name"))):
                self.aliases |= dict.fromkeys(groups[0], alias)

    def _group(self, scope: _Scope, depth: int) -> dict[int, None]:
        if self._kind in ("subgraph", "{"):
            inner = _Scope({}, {})
            if self._accept("subgraph") and self._kind != "{":
                inner = scope.subgraphs.setdefault(self._name(), inner)
            self._block(inner, depth + 1)
            members = inner.members
        else:
            members = self._vertices()
        scope.members.update(members)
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

    def _attributes(self) -> dict[str, str]:
        attributes = {}
        while self._accept("["):
            while not self._accept("]"):
                key = self._name()
                attributes[key] = self._name() if self._accept("=") else ""
                if not self._accept(","):
                    self._accept(";")
        return attributes

    def _name(self) -> str:
        parts = [self._value]
        if self._accept(_NAME):
            return parts[0]
        if not self._accept(_STRING):
            raise self._unexpected(_NAME)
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
