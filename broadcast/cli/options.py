"""The arguments that name a graph and its sources."""

from __future__ import annotations

import argparse

from broadcast.cli.read_options import add_read_arguments, read_options
from broadcast.formats import find_vertex, read_graph
from broadcast.model.graph import require_vertices, to_instance
from broadcast.model.instance import Instance


def add_graph_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "graph", metavar="GRAPH", help="a file, - for standard input, or a name such as hypercube:5"
    )
    parser.add_argument(
        "-s",
        "--source",
        action="append",
        metavar="VERTEX",
        help="a source; repeat for several (default: the file's own, else the first vertex)",
    )
    parser.add_argument(
        "--component",
        action="store_true",
        help="of a disconnected graph, keep the part that the sources can reach",
    )
    add_read_arguments(parser)


def load_instance(arguments: argparse.Namespace) -> Instance:
    return load_with_origin(arguments)[0]


def load_with_origin(arguments: argparse.Namespace) -> tuple[Instance, str]:
    """The instance, and where its sources came from."""
    graph = read_graph(arguments.graph, read_options(arguments))
    require_vertices(graph)
    if arguments.source:
        sources, origin = [find_vertex(graph, text) for text in arguments.source], "given by -s"
    elif graph.sources:
        sources, origin = list(graph.sources), "from the file"
    else:
        sources, origin = [0], "the first vertex"
    remedy = "--component keeps the part that the sources can reach"
    return to_instance(graph, sources, arguments.component, remedy), origin
