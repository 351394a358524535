"""Node-link JSON, as networkx and D3 write it."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Hashable
from itertools import accumulate
from typing import Any

from broadcast.formats.declared import Declared
from broadcast.formats.labels import distinct
from broadcast.formats.notices import allow_directed, at_line, line_at, quoted
from broadcast.formats.options import ReadOptions
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph
from broadcast.model.limits import require_within

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_COMMENT_LINE = re.compile(r"^[ \t]*+(?:#|//).*", re.MULTILINE)  # no string spans two lines
_STEPS = {"[": 1, "{": 1, "]": -1, "}": -1}
_NOT_WEIGHTS = {"source", "target", "from", "to", "id", "key"}


def parse(text: str, options: ReadOptions) -> LabelledGraph:
    data = _load(_COMMENT_LINE.sub("", text))
    nodes, key, links = _lists(data)
    if data.get("directed") not in (None, False, "false"):
        allow_directed(line_at(text, max(0, text.find('"directed"'))), '"directed": true', options)
    graph = Declared(
        lambda place: f"nodes[{place}]" if place < len(nodes) else f"{key}[{place - len(nodes)}]"
    )
    for place, link in enumerate(links, len(nodes)):
        u, v = _ends(graph, place, link)
        graph.ends.append((place, _label(graph, place, u), _label(graph, place, v)))
    names = [_label(graph, place, _name(node, place)) for place, node in enumerate(nodes)]
    by_position = _links_by_position(nodes, names, graph)
    for place, name in enumerate(names):
        graph.add_vertex(place, place if by_position else name)
    return LabelledGraph(
        distinct(names, range(len(names))) if by_position else names, graph.edges()
    )


def _load(text: str) -> Any:
    brackets = re.sub(r"[^\[\]{}]+", "", _STRING.sub("", text))
    depths = accumulate(map(_STEPS.__getitem__, brackets))
    require_within("levels of nesting", max(depths, default=0))
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise at_line(error.lineno, f"bad JSON at column {error.colno}: {error.msg}") from None
    except ValueError:
        raise InputError("bad JSON: a number has thousands of digits") from None


def _lists(data: Any) -> tuple[list[Any], str, list[Any]]:
    """The nodes, the key of the links, and the links."""
    if isinstance(data, dict) and isinstance(data.get("nodes"), list):
        keys = [key for key in ("links", "edges") if isinstance(data.get(key), list)]
        keys.sort(key=lambda key: not data[key])
        if len(keys) == 2 and data[keys[1]] and data["links"] != data["edges"]:
            raise InputError('it has both "links" and "edges", and they differ; remove one')
        if keys:
            return data["nodes"], keys[0], data[keys[0]]
    raise InputError('expected node-link JSON: an object with lists "nodes" and "links" or "edges"')


def _ends(graph: Declared, place: int, link: Any) -> tuple[Any, Any]:
    if isinstance(link, list) and len(link) >= 2:
        graph.weighted |= len(link) > 2
        return link[0], link[1]
    if not isinstance(link, dict):
        raise graph.error(place, f'expected "source" and "target", not {quoted(link)}')
    graph.weighted |= not link.keys() <= _NOT_WEIGHTS
    u, v = link.get("source", link.get("from")), link.get("target", link.get("to"))
    return _name(u, None), _name(v, None)  # D3 replaces the ids by the nodes themselves


def _name(node: Any, default: int | None) -> Any:
    return node.get("id", node.get("name", default)) if isinstance(node, dict) else node


def _label(graph: Declared, place: int, value: Any) -> Hashable:
    kind = type(value)
    if kind is list:  # networkx writes a tuple so
        return tuple(_label(graph, place, item) for item in value)
    if kind is str and not value.isascii() and re.search("[\ud800-\udfff]", value):
        raise graph.error(place, f"the id {quoted(value)} has half a Unicode character")
    if value is None or kind is int or kind is str or (kind is float and math.isfinite(value)):
        label: Hashable = value
        return label
    raise graph.error(place, f"an id is a number, a string or a list of those, not {quoted(value)}")


def _links_by_position(nodes: list[Any], names: list[Hashable], graph: Declared) -> bool:
    """Older D3 and networkx files give an end as its place in the list of nodes."""
    if not graph.ends or None in names:
        return False
    if not all(type(u) is int and type(v) is int for _, u, v in graph.ends):
        return False
    if all(isinstance(node, dict) and "id" not in node for node in nodes):
        return all(isinstance(name, str) for name in names)
    return not any(re.fullmatch(r"-?[0-9.]+", str(name)) for name in names)
