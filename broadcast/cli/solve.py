"""`broadcast solve`"""

from __future__ import annotations

import argparse
import json
import sys

from broadcast.cli.clock import Clock
from broadcast.cli.live import live_bounds
from broadcast.cli.options import (
    add_graph_arguments,
    add_target_arguments,
    load_graph,
    with_sources,
)
from broadcast.cli.output import require_output
from broadcast.cli.report import report
from broadcast.cli.status import Exit
from broadcast.methods.registry import METHOD_NAMES
from broadcast.model.errors import InputError
from broadcast.questions.answer import Interrupted
from broadcast.questions.given_sources import check_options, solve_instance

EXAMPLE = """\
broadcast solve petersen -o petersen.cert
broadcast solve network.csv -s Oslo -t 6 --time-limit 60 --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_graph_arguments(parser)
    add_target_arguments(parser)
    add = parser.add_argument
    add("-t", "--deadline", type=int, metavar="ROUNDS", help="decide this many rounds only")
    add("--all-sources", action="store_true", help="solve from every vertex: b(G) and the centre")
    add("--method", choices=METHOD_NAMES, default="auto", metavar="NAME", help="%(choices)s")
    add("--bare", action="store_true", help="with --method sat: no folding and no bounds")
    add("--time-limit", type=float, metavar="SECONDS", help="then give the best certified bounds")
    add("--jobs", type=int, metavar="N", help="processes to search with (default: all cores)")
    add("--seed", type=int, default=0, metavar="N", help="reproducible with --jobs 1 (default: 0)")
    add("-o", "--output", metavar="CERTIFICATE", help="write the certificate; .gz is gzipped")
    add("--json", action="store_true", help="print one JSON object, with the whole schedule")


def run(arguments: argparse.Namespace) -> int:
    clock = Clock(arguments.time_limit)
    _check(arguments)
    with clock.bounding("reading the graph"):
        graph = load_graph(arguments)
        instance, origin = with_sources(graph, arguments)
    if arguments.all_sources:
        from broadcast.cli import solve_all_sources

        return solve_all_sources.run(arguments, instance, clock.left_for(instance))
    try:
        with live_bounds() as progress:
            result = solve_instance(
                instance,
                arguments.deadline,
                arguments.method,
                clock.left_for(instance),
                jobs=arguments.jobs,
                seed=arguments.seed,
                bare=arguments.bare,
                progress=progress,
            )
    except Interrupted as interruption:
        print(f"{interruption.cause}; these are the bounds so far", file=sys.stderr)
        result = interruption.result
    try:
        if arguments.output:
            result.save_certificate(arguments.output)
    finally:  # the answer is worth showing even if the disk is full
        print(
            json.dumps(result.to_dict())
            if arguments.json
            else report(result, origin, graph.read_as)
        )
    return Exit.LIMIT if result.status in ("bounded", "unknown") else Exit.OK


def _check(arguments: argparse.Namespace) -> None:
    check_options(
        arguments.deadline,
        arguments.method,
        arguments.time_limit,
        arguments.jobs,
        arguments.seed,
        arguments.bare,
    )
    if arguments.all_sources and arguments.source:
        raise InputError("--all-sources and -s cannot be used together")
    if arguments.all_sources and (arguments.target or arguments.targets_from):
        raise InputError("--all-sources takes no targets")
    if arguments.output == "-":
        raise InputError("standard output holds the answer, so -o needs the name of a file")
    require_output(arguments.output, arguments.graph, *filter(None, [arguments.targets_from]))
