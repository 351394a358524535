"""GraphML, read as a stream by expat, which knows its line and builds no tree."""

from __future__ import annotations

from xml.parsers import expat

from broadcast.formats.declared import Declared
from broadcast.formats.labels import typed
from broadcast.formats.notices import allow_directed, at_line, line_at, quoted
from broadcast.formats.options import ReadOptions
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph
from broadcast.model.limits import require_within


def parse(text: str, options: ReadOptions) -> LabelledGraph:
    content = text.lstrip()  # XML allows nothing before its declaration
    reader = _Reader(line_at(text, len(text) - len(content)) - 1, options)
    reader.read(content)
    graph = reader.graph
    return LabelledGraph(typed(list(map(str, graph.index))), graph.edges())


class _Reader:
    def __init__(self, skipped_lines: int, options: ReadOptions) -> None:
        self._skipped_lines, self._options = skipped_lines, options
        self.graph = Declared("line {}".format)
        self._open: list[str] = []
        self._directed: list[int] = []  # for each open graph, its line if it is directed, else 0
        self._has_graph = False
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
        name = tag.rpartition(":")[2]
        parent = self._open[-1] if self._open else None
        if parent is None and name != "graphml":
            raise at_line(self._line, f"this XML is not GraphML: its root is {quoted(tag)}")
        if parent in ("data", "key"):  # anything may be in there, a <node> too
            name = "data"
        self._open.append(name)
        require_within("levels of nesting", len(self._open))
        if name == "graph":
            self._start_graph(attributes)
        elif name in ("node", "edge") and parent != "graph":
            raise at_line(self._line, f"this <{name}> is not directly inside a <graph>")
        elif name == "node":
            self.graph.add_vertex(self._line, attributes.get("id"))
        elif name == "edge":
            self._add_edge(attributes)
        elif name == "hyperedge":
            raise at_line(self._line, "a hyperedge; a call has only two ends")
        elif name == "data" and parent == "edge":
            self.graph.weighted = True

    def _start_graph(self, attributes: dict[str, str]) -> None:
        if self._has_graph and not self._directed:
            raise at_line(self._line, "a second graph starts here; a file can hold only one")
        self._has_graph = True
        is_directed = attributes.get("edgedefault", "").strip().lower() == "directed"
        self._directed.append(self._line if is_directed else 0)

    def _add_edge(self, attributes: dict[str, str]) -> None:
        if "directed" not in attributes:
            if self._directed[-1]:
                allow_directed(self._directed[-1], 'edgedefault="directed"', self._options)
        elif attributes["directed"].strip().lower() not in ("false", "0"):
            allow_directed(self._line, 'directed="true"', self._options)
        self.graph.ends.append((self._line, attributes.get("source"), attributes.get("target")))

    def _end(self, tag: str) -> None:
        if self._open.pop() == "graph":
            self._directed.pop()

    def _refuse_entity(self, *_: object) -> None:
        raise at_line(self._line, "XML entities are not read, as they can grow without limit")
