"""Large graphs are millions of small acyclic objects, which Python's collector keeps rescanning."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_RELAXED = 1_000_000, 10, 10


def relax_garbage_collector() -> None:
    """For the processes that are ours."""
    gc.set_threshold(*_RELAXED)


@contextmanager
def relaxed_collector() -> Iterator[None]:
    """For the caller's process. If calls overlap in threads, the first one restores it."""
    before = gc.get_threshold()
    relax_garbage_collector()
    try:
        yield
    finally:
        if before != _RELAXED:
            gc.set_threshold(*before)
