"""The flags that settle how a graph file is read."""

from __future__ import annotations

import argparse

from broadcast.formats import ReadOptions


def add_read_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", help="the format of the input (default: detect it)")
    parser.add_argument("--undirected", action="store_true", help="ignore the edges' directions")


def read_options(arguments: argparse.Namespace) -> ReadOptions:
    return ReadOptions(arguments.format, arguments.undirected)
