"""`broadcast draw`"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterable
from dataclasses import replace

from broadcast.cli.output import require_output, suffix_of, write_output
from broadcast.cli.rejection import failing_if_rejected
from broadcast.cli.status import Exit
from broadcast.drawing.dot import dot_lines
from broadcast.drawing.layout import LAYOUTS
from broadcast.drawing.page import page_text
from broadcast.drawing.picture import compose
from broadcast.drawing.subject import Subject, of_certificate
from broadcast.drawing.svg import svg_text
from broadcast.formats.certificates.reading import read_certificate
from broadcast.model.errors import InputError

EXAMPLE = """\
broadcast solve petersen -o petersen.cert
broadcast draw petersen.cert -o petersen.svg
broadcast draw petersen.cert -o rounds.html --layout rounds"""

_KINDS = ("svg", "png", "dot", "html")
_OTHER_ENDINGS = {"gv": "dot", "htm": "html"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("certificate", metavar="CERTIFICATE", help="a file, or - for standard input")
    add("-o", "--output", metavar="FILE", help="default: standard output")
    add("--to", choices=_KINDS, help="what to write (default: by the ending of -o, else svg)")
    add(
        "--layout",
        choices=LAYOUTS,
        default="auto",
        help="by the graph's shape, or in one ring a round (default: auto)",
    )
    add("--no-weights", action="store_true", help="leave out the weights of a refutation")


@failing_if_rejected("the certificate")
def run(arguments: argparse.Namespace) -> int:
    kind = _kind(arguments)
    require_output(arguments.output, arguments.certificate)
    subject = of_certificate(read_certificate(arguments.certificate, most_lines=1))
    if arguments.no_weights:
        subject = replace(subject, weights=None)
    write_output(arguments.output, _drawn(subject, kind, arguments.layout))
    return Exit.OK


def _kind(arguments: argparse.Namespace) -> str:
    to_stdout = arguments.output in (None, "-")
    ending = "svg" if to_stdout else suffix_of(arguments.output)
    kind: str = arguments.to or _OTHER_ENDINGS.get(ending, ending)
    if kind not in _KINDS:
        raise InputError(
            f"{arguments.output} ends in none of .svg, .png, .dot and .html; give --to"
        )
    if kind == "png" and to_stdout and sys.stdout.isatty():
        raise InputError("a PNG cannot be shown on a terminal; give -o FILE")
    if kind == "dot" and arguments.layout != "auto":
        raise InputError("--layout does not apply to DOT, which Graphviz lays out")
    return kind


def _drawn(subject: Subject, kind: str, layout: str) -> Iterable[str | bytes]:
    if kind == "dot":
        return dot_lines(subject)
    picture = compose(subject, layout)
    if kind == "png":
        from broadcast.drawing.png import png_bytes

        return [png_bytes(picture)]
    return [page_text(subject, picture) if kind == "html" else svg_text(picture)]
