"""SteinLib's `.stp` format. Only the section Graph matters."""

from __future__ import annotations

from broadcast.formats.notices import allow_directed, check_count, warn
from broadcast.formats.options import ReadOptions
from broadcast.formats.parsers.numbered import Numbered, rows_of, unexpected, whole_numbers
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph


def parse(text: str, options: ReadOptions) -> LabelledGraph:
    graph, section = None, ""
    counts: list[tuple[int, int]] = []  # the lines `Edges` and `Arcs`, and their numbers
    has_terminals = False
    for row in rows_of(text):
        line, words = row
        keyword = words[0].lower()
        if keyword in ("section", "end"):
            section = " ".join(words[1:]).lower()
        elif section != "graph":
            if keyword in ("e", "a") and not section:
                raise unexpected(row, "edges inside the section Graph only")
            has_terminals |= section == "terminals" and keyword in ("t", "tp", "root", "rootp")
        elif graph is None:
            if keyword != "nodes":
                raise unexpected(row, "`Nodes COUNT`")
            graph = Numbered(line, whole_numbers(row, [1], "`Nodes COUNT`")[0], 0, options)
        elif keyword in ("e", "a"):
            if keyword == "a":
                allow_directed(line, "`A` is an arc", options)
            graph.add_edge(line, words[1:])
        elif keyword in ("edges", "arcs"):
            counts.append((line, whole_numbers(row, [1], "`Edges COUNT`")[0]))
        else:
            raise unexpected(row, "an edge such as `E 1 2 1`, or `END`")
    if graph is None or not counts:
        raise InputError("it has no `SECTION Graph` with `Nodes` and `Edges`; see --format")
    check_count(counts[0][0], "edges", sum(m for _, m in counts), len(graph.pairs), options)
    if has_terminals:
        warn("ignored the terminals: every vertex is informed, and -s gives the sources")
    return graph.graph("SteinLib")
