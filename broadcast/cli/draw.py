"""`broadcast draw`"""

from __future__ import annotations

import argparse
import sys
from dataclasses import replace

from broadcast.cli.output import require_output, write_output
from broadcast.cli.rejection import failing_if_rejected
from broadcast.cli.status import Exit
from broadcast.drawing.layout import LAYOUTS
from broadcast.drawing.picture import Style
from broadcast.drawing.positions import read_points
from broadcast.drawing.subject import of_certificate
from broadcast.drawing.writing import KINDS, drawn, kind_of
from broadcast.formats.certificates.reading import read_certificate
from broadcast.model.errors import InputError

EXAMPLE = """\
broadcast solve petersen -o petersen.cert
broadcast draw petersen.cert -o petersen.svg
broadcast draw petersen.cert -o rounds.html --layout rounds
broadcast draw petersen.cert -o figure.tex --no-title --no-legend"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("certificate", metavar="CERTIFICATE", help="a file, or - for standard input")
    add("-o", "--output", metavar="FILE", help="default: standard output")
    add("--to", choices=KINDS, help="what to write (default: by the ending of -o, else svg)")
    add(
        "--layout",
        choices=LAYOUTS,
        default="auto",
        help="by the graph's shape, or in one ring a round (default: auto)",
    )
    add("--positions", metavar="FILE", help="your own layout: lines of a label, x and y; or JSON")
    add("--no-title", action="store_true", help="leave out the text above the picture")
    add("--no-legend", action="store_true", help="leave out the key below it")
    add("--no-reason", action="store_true", help="leave out why fewer rounds fail, and its marks")
    add("--no-weights", action="store_true", help="leave out the panel of the proof's weights")


@failing_if_rejected("the certificate")
def run(arguments: argparse.Namespace) -> int:
    kind, positions = _kind(arguments), arguments.positions
    if positions is not None and arguments.layout != "auto":
        raise InputError("give --layout or --positions, not both")
    if positions == arguments.certificate == "-":
        raise InputError("standard input cannot hold both the certificate and the positions")
    require_output(arguments.output, arguments.certificate, positions or "")
    subject = of_certificate(read_certificate(arguments.certificate))
    if arguments.no_weights:
        subject = replace(subject, weights=None)
    if arguments.no_reason:
        subject = replace(subject, reason=None)
    points = None if positions is None else read_points(subject.instance.labels, positions)
    style = Style(arguments.layout, not arguments.no_title, not arguments.no_legend, points)
    write_output(arguments.output, drawn(subject, kind, style))
    return Exit.OK


def _kind(arguments: argparse.Namespace) -> str:
    to_stdout = arguments.output in (None, "-")
    kind: str = arguments.to or ("svg" if to_stdout else kind_of(arguments.output, "; give --to"))
    if kind == "png" and to_stdout and sys.stdout.isatty():
        raise InputError("a PNG cannot be shown on a terminal; give -o FILE")
    if kind == "dot" and arguments.layout != "auto":
        raise InputError("--layout does not apply to DOT, which Graphviz lays out")
    return kind
