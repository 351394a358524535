"""The flags that restrict `check` and `corpus` to a class of graphs."""

from __future__ import annotations

import argparse

from broadcast.validation.instances.classes import KINDS, GraphClass


def add_class_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the class of graphs").add_argument
    add("--class", dest="kind", choices=KINDS, default="all", help="default: all")
    add("--max-vertices", type=int, metavar="N", help="at most N vertices")
    add("--max-cyclomatic", type=int, metavar="K", help="at most K edges more than a tree")
    add("--max-vertex-cover", type=int, metavar="K", help="a vertex cover of at most K vertices")


def graph_class_of(arguments: argparse.Namespace) -> GraphClass:
    return GraphClass(
        arguments.kind, arguments.max_vertices, arguments.max_cyclomatic, arguments.max_vertex_cover
    )
