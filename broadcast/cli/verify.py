"""`broadcast verify`: the standalone verifier, with the solver's readers for --graph."""

from __future__ import annotations

import argparse

from broadcast.cli.read_options import add_read_arguments, read_options
from broadcast.formats import read_graph
from broadcast.formats.certificates.writing import json_labels
from broadcast_verify import cli
from broadcast_verify.files import Plain

EXAMPLE = cli.EXAMPLE.replace("broadcast-verify", "broadcast verify")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    cli.add_arguments(parser, "a file in any format, or a name such as hypercube:5")
    add_read_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    def read(name: str) -> Plain:
        graph = read_graph(name, read_options(arguments))
        return json_labels(graph.labels), graph.edges, graph.sources

    return cli.run(arguments, read)
