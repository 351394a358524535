"""The flags that settle how a graph file is read."""

from __future__ import annotations

import argparse
from dataclasses import fields

from broadcast.formats import ReadOptions
from broadcast.formats.detection import SUFFIXES, format_named
from broadcast.model.errors import InputError

_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


def add_read_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading a file (each is detected unless given)").add_argument
    add("--format", type=format_argument, metavar="NAME", help=", ".join(SUFFIXES))
    add("--undirected", action="store_true", help="read a directed graph, ignoring directions")
    add("--ignore-counts", action="store_true", help="read a file that disagrees with its header")
    add("--encoding", metavar="NAME", help="the text's encoding, such as cp1250")
    add("--delimiter", type=_delimiter, metavar="CHAR", help="between cells; also tab or space")
    add("--header", action=argparse.BooleanOptionalAction, help="whether a table has a header row")
    add("--columns", type=_columns, metavar="A,B", help="an edge's ends, by name or number from 1")
    add("--comment", type=_comment, metavar="MARK", help="starts a comment in a table; or none")


def read_options(arguments: argparse.Namespace) -> ReadOptions:
    return ReadOptions(**{each.name: getattr(arguments, each.name) for each in fields(ReadOptions)})


def format_argument(text: str) -> str:
    try:
        return format_named(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _delimiter(text: str) -> str:
    delimiter = _DELIMITERS.get(text, text)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise argparse.ArgumentTypeError(f"expected one character, tab or space, not {text!r}")
    return delimiter


def _columns(text: str) -> tuple[str, str]:
    columns = [column.strip() for column in text.split(",")]
    if len(columns) != 2 or not all(columns):
        raise argparse.ArgumentTypeError(f"expected two columns, as in 1,3, not {text!r}")
    return columns[0], columns[1]


def _comment(text: str) -> str:
    return "" if text == "none" else text
