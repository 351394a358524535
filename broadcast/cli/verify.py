"""`broadcast verify`: the standalone verifier, with the solver's readers for --graph."""

from __future__ import annotations

import argparse

from broadcast.cli.options import target_texts
from broadcast.cli.read_options import add_read_arguments, read_options
from broadcast.formats import read_graph
from broadcast.formats.certificates.writing import json_labels
from broadcast.formats.vertex_lists import find_targets
from broadcast_verify import cli
from broadcast_verify.files import Plain, text_of

EXAMPLE = cli.EXAMPLE.replace("broadcast-verify", "broadcast verify")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    cli.add_arguments(parser, "a file in any format, or a name such as hypercube:5")
    add_read_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    def read(name: str) -> Plain:
        graph = read_graph(name, read_options(arguments))
        labels = json_labels(graph.labels)
        # Targets are read and found as `solve` does it.
        if targets := find_targets(graph, target_texts(arguments)):
            arguments.target, arguments.targets_from = [text_of(labels[v]) for v in targets], []
        return labels, graph.edges, graph.sources

    return cli.run(arguments, read)
