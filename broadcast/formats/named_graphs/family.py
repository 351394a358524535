"""What the families of named graphs have in common."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from broadcast.model.errors import InputError

Built = tuple[int, Iterable[tuple[int, int]]]
"""The number of vertices, and edges among which loops and repeats are allowed."""


class Family(NamedTuple):
    parameters: str  # as the user writes them; P is a probability, and the others are integers
    summary: str
    build: Callable[..., Built]  # checks the size before it builds anything


def require(holds: bool, condition: str) -> None:
    if not holds:
        raise InputError(f"it needs {condition}")


def power_of_two(exponent: int) -> int:
    """Exact up to any size that can be built, and never slow."""
    return 1 << min(exponent, 64)
