"""The errors and warnings that several formats share."""

from __future__ import annotations

import warnings

from broadcast.formats.options import ReadOptions
from broadcast.model.errors import InputError, InputWarning

_MOST_CHARACTERS_QUOTED = 60


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


def at_line(line: int, message: object) -> InputError:
    return InputError(f"line {line}: {message}")


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def shortened(text: str) -> str:
    return text[:_MOST_CHARACTERS_QUOTED] + "..." * (len(text) > _MOST_CHARACTERS_QUOTED)


def quoted(value: object) -> str:
    return repr(shortened(value)) if isinstance(value, str) else shortened(repr(value))


def warn_of_weights() -> None:
    warn("ignored the weights or other data on the edges: every call takes one round")


def allow_directed(line: int, sign: str, options: ReadOptions) -> None:
    if not options.undirected:
        raise at_line(line, f"the graph is directed ({sign}); --undirected ignores directions")


def check_count(line: int, what: str, declared: int, found: int, options: ReadOptions) -> None:
    if declared == found:
        return
    message = f"the header's count of {what} is {declared:,}, but the file has {found:,}"
    if not options.ignore_counts:
        raise at_line(line, f"{message}; if it is complete, --ignore-counts reads it as it is")
    warn(f"line {line}: {message}")
