"""GraphML and GEXF, read as a stream by expat, which knows its line and builds no tree."""

from __future__ import annotations

from xml.parsers import expat

from broadcast.formats.foreign import XML_ROOTS
from broadcast.formats.labels import AliasedGraph, typed
from broadcast.formats.notices import allow_directed, at_line, line_at, quoted, warn
from broadcast.formats.options import ReadOptions
from broadcast.formats.parsers.declared import Declared
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph
from broadcast.model.limits import require_within

_TITLES = {"graphml": "GraphML", "gexf": "GEXF"}
_GRAPHML = "http://graphml.graphdrawing.org/xmlns"
_OPAQUE = ("data", "key", "foreign")  # anything may be in there, a <node> too
_NAMES = ("label", "name")


def parse(text: str, options: ReadOptions) -> LabelledGraph:
    content = text.lstrip()  # XML allows nothing before its declaration
    reader = _Reader(line_at(text, len(text) - len(content)) - 1, options)
    reader.read(content)
    labels, edges = typed(list(map(str, reader.graph.index))), reader.graph.edges()
    aliases = [(v, "".join(parts).strip()) for v, parts in reader.aliases]
    return AliasedGraph(labels, edges, read_as=_TITLES[reader.root], aliases=aliases)


class _Reader:
    def __init__(self, skipped_lines: int, options: ReadOptions) -> None:
        self._skipped_lines, self._options = skipped_lines, options
        self.graph = Declared("line {}".format)
        self.root = ""
        self.aliases: list[tuple[int, list[str]]] = []
        self._open: list[tuple[str, dict[str, str]]] = []
        self._directed: list[int] = []  # for each open graph, its line if it is directed, else 0
        self._has_graph = self._has_prefix = False
        self._namespaces: set[str | None] = {None, "", _GRAPHML}
        self._name_keys = set(_NAMES)
        self._parser = expat.ParserCreate("utf-8")  # the text has been decoded already
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.EntityDeclHandler = self._refuse_entity

    def read(self, text: str) -> None:
        try:
            self._parser.Parse(text.encode(errors="replace"), True)
        except expat.ExpatError as error:
            line = error.lineno + self._skipped_lines
            raise at_line(line, f"bad XML: {expat.ErrorString(error.code)}") from None
        if not self._has_graph:
            raise InputError("it has no <graph> element")

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped_lines

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        prefix, _, name = tag.rpartition(":")
        parent = self._open[-1][0] if self._open else None
        if parent is None:
            self._start_root(prefix, name, attributes)
        elif parent in _OPAQUE:
            if name == "NodeLabel":  # as yEd writes it
                self._collect_alias()
            name = "foreign"
        elif prefix or self._has_prefix or "xmlns" in attributes:
            name = name if self._namespace(prefix, attributes) in self._namespaces else "foreign"
        self._open.append((name, attributes))
        if name == "edge" or name == "node":
            holder = "graph" if self.root == "graphml" else f"{name}s"
            if parent != holder or not self._directed:
                raise at_line(self._line, f"this <{name}> is not directly inside a <{holder}>")
            (self._add_edge if name == "edge" else self._add_node)(attributes)
            return
        require_within("levels of nesting", len(self._open))
        if name == "graph":
            self._start_graph(attributes)
        elif name == "hyperedge":
            raise at_line(self._line, "a hyperedge; a call has only two ends")
        elif name in ("data", "attvalues") and parent == "edge":
            self.graph.weighted = True
        elif name == "data" and parent == "node" and attributes.get("key") in self._name_keys:
            self._collect_alias()
        elif name in ("key", "attribute"):
            if attributes.get("attr.name", attributes.get("title", "")).lower() in _NAMES:
                self._name_keys.add(attributes.get("id", ""))
        elif name == "attvalue" and attributes.get("for") in self._name_keys:
            self._collect_alias(attributes.get("value", ""))

    def _start_root(self, prefix: str, name: str, attributes: dict[str, str]) -> None:
        if name in XML_ROOTS:
            raise at_line(self._line, f"this XML is not GraphML or GEXF, but {XML_ROOTS[name]}")
        if name not in _TITLES:
            raise at_line(
                self._line, f"this XML is not GraphML or GEXF: its root is {quoted(name)}"
            )
        self.root, self._has_prefix = name, bool(prefix)
        self._namespaces.add(self._namespace(prefix, attributes))

    def _namespace(self, prefix: str, attributes: dict[str, str]) -> str | None:
        """expat could tell, but it would refuse the many files that leave a prefix undeclared."""
        key = f"xmlns:{prefix}" if prefix else "xmlns"
        scopes = (attributes, *(outer for _, outer in reversed(self._open)))
        return next((scope[key] for scope in scopes if key in scope), prefix or None)

    def _start_graph(self, attributes: dict[str, str]) -> None:
        if self._has_graph and not self._directed:
            raise at_line(self._line, "a second graph starts here; a file can hold only one")
        self._has_graph = True
        default = attributes.get("edgedefault", attributes.get("defaultedgetype", ""))
        self._directed.append(self._line if default.strip().lower() == "directed" else 0)
        if attributes.get("mode") == "dynamic":
            warn("ignored the times in this dynamic graph: every edge is always there")

    def _add_node(self, attributes: dict[str, str]) -> None:
        self.graph.add_vertex(self._line, attributes.get("id"))
        for key in _NAMES:
            if key in attributes:
                self.aliases.append((len(self.graph.index) - 1, [attributes[key]]))

    def _add_edge(self, attributes: dict[str, str]) -> None:
        key = "directed" if self.root == "graphml" else "type"
        if key not in attributes:
            if self._directed[-1]:
                allow_directed(self._directed[-1], "its edges are so by default", self._options)
        elif attributes[key].strip().lower() not in ("false", "0", "undirected", "mutual"):
            allow_directed(self._line, f"{key}={quoted(attributes[key])}", self._options)
        if key == "type" and attributes.get("weight", "1") not in ("1", "1.0"):
            self.graph.weighted = True
        line = self._parser.CurrentLineNumber + self._skipped_lines  # saves a call for each edge
        self.graph.ends.append((line, attributes.get("source"), attributes.get("target")))

    def _collect_alias(self, text: str | None = None) -> None:
        """Another name of the open node: this text, or else the text up to the next end tag."""
        kind, owner = next(
            (pair for pair in self._open[::-1] if pair[0] in ("node", "edge")), ("", {})
        )
        if kind == "node":
            parts = [text or ""]
            self.aliases.append((self.graph.index[owner["id"]], parts))
            if text is None:
                self._parser.CharacterDataHandler = parts.append

    def _end(self, tag: str) -> None:
        name = self._open.pop()[0]
        if name == "graph":
            self._directed.pop()
        elif name in _OPAQUE:
            self._parser.CharacterDataHandler = None

    def _refuse_entity(self, *_: object) -> None:
        raise at_line(self._line, "XML entities are not read, as they can grow without limit")
