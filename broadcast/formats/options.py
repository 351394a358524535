"""The choices that settle how a file is read."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class ReadOptions:
    """None leaves a choice to the file. `cli/read_options.py` explains each."""

    format: str | None = None
    undirected: bool = False
    ignore_counts: bool = False
    encoding: str | None = None
    delimiter: str | None = None  # " " is any white space
    header: bool | None = None
    columns: tuple[str, str] | None = None
    comment: str | None = None  # "" is no comments
