"""`broadcast info`"""

from __future__ import annotations

import argparse
import json

from broadcast.cli.options import add_graph_arguments, load_graph, with_sources
from broadcast.cli.status import Exit
from broadcast.formats.certificates.writing import json_labels
from broadcast.methods.auto.parameterized import pick_method
from broadcast.methods.elementary import linear_bounds
from broadcast.methods.paper import tree
from broadcast.methods.paper.vertex_cover.covers import cover_number_bounds
from broadcast.model.graph import shown
from broadcast.model.instance import Instance, components

EXAMPLE = """\
broadcast info petersen
broadcast info network.csv -s Oslo --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_graph_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> int:
    graph = load_graph(arguments)
    instance, origin = with_sources(graph, arguments)
    n, m = instance.n, len(instance.edges)
    cyclomatic_number = m - n + sum(1 for _ in components(instance.neighbours))
    least_cover, most_cover = cover_number_bounds(instance.neighbours)
    lower, upper = _quick_bounds(instance)
    method = pick_method(instance)
    if arguments.json:
        labels = json_labels(instance.labels)
        facts = {
            "n": n,
            "m": m,
            "sources": [labels[source] for source in instance.sources],
            "cyclomatic_number": cyclomatic_number,
            "vertex_cover_lower": least_cover,
            "vertex_cover_upper": most_cover,
            "lower": lower,
            "upper": upper,
            "method": method,
        }
        print(json.dumps(facts))
        return Exit.OK
    sources = shown(instance.labels[instance.sources[0]])
    if len(instance.sources) > 1:
        sources += f" and {len(instance.sources) - 1:,} more"
    if graph.read_as:
        print(f"read as:             {graph.read_as}")
    print(f"vertices:            {n:,}")
    print(f"edges:               {m:,}")
    print(f"source:              {sources} ({origin})")
    print(f"cyclomatic number:   {cyclomatic_number:,}")
    print(f"vertex cover number: {_span(least_cover, most_cover)}")
    print(f"broadcast time:      {_span(lower, upper)}")
    print(f"auto would pick:     {method}")
    return Exit.OK


def _quick_bounds(instance: Instance) -> tuple[int, int]:
    upper = linear_bounds.shortest_path_schedule(instance).rounds
    if tree.in_reach(instance):
        return upper, upper
    refutation = linear_bounds.counting_or_distance(instance)
    return refutation.deadline + 1 if refutation else 0, upper


def _span(lower: int, upper: int) -> str:
    return f"{lower:,}" if lower == upper else f"{lower:,} to {upper:,}"
