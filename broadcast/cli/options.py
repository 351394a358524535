"""The arguments that name a graph and its sources."""

from __future__ import annotations

import argparse

from broadcast.cli.read_options import add_read_arguments, read_options
from broadcast.formats import find_vertex, read_graph
from broadcast.formats.vertex_lists import find_targets, text_lines
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph, require_vertices, to_instance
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


def add_target_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--target",
        action="append",
        metavar="VERTEX",
        help="inform this vertex, with any others as relays; repeat for several (default: all)",
    )
    add("--targets-from", metavar="FILE", help="the same, with a label on each line")


def target_texts(arguments: argparse.Namespace) -> list[str] | None:
    """The targets as the user wrote them. None asks for every vertex."""
    named, path = getattr(arguments, "target", None), getattr(arguments, "targets_from", None)
    if path is None:
        return named
    if path == "-" and "-" in getattr(arguments, "inputs", [getattr(arguments, "graph", None)]):
        raise InputError("the graph and the targets cannot both come from standard input")
    lines = map(str.strip, text_lines(path))
    if not (listed := [line for line in lines if line and not line.startswith("#")]):
        raise InputError(f"{path} lists no target; it needs one label on each line")
    return [*(named or ()), *listed]


def load_instance(arguments: argparse.Namespace) -> Instance:
    return load_with_origin(arguments)[0]


def load_with_origin(arguments: argparse.Namespace) -> tuple[Instance, str]:
    """The instance, and where its sources came from."""
    return with_sources(load_graph(arguments), arguments)


def load_graph(arguments: argparse.Namespace) -> LabelledGraph:
    return read_graph(arguments.graph, read_options(arguments))


def with_sources(graph: LabelledGraph, arguments: argparse.Namespace) -> tuple[Instance, str]:
    require_vertices(graph)
    if arguments.source:
        sources, origin = [find_vertex(graph, text) for text in arguments.source], "given by -s"
    elif graph.sources:
        sources, origin = list(graph.sources), "from the file"
    else:
        sources, origin = [0], "the first vertex"
    remedy = "--component keeps the part that the sources can reach"
    targets = find_targets(graph, target_texts(arguments))
    return to_instance(graph, sources, arguments.component, remedy, targets), origin
