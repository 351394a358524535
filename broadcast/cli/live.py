"""The bounds as they close, on a terminal."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from broadcast.engine.ledger import Progress

_REFRESH_SECONDS = 1.0


@contextmanager
def live_bounds() -> Iterator[Progress | None]:
    """One line on standard error, which appears after a second and is erased at the end."""
    if not sys.stderr.isatty():
        yield None
        return
    bounds = "no bounds yet"
    started, done = time.monotonic(), threading.Event()

    def note(lower: int, upper: int | None) -> None:
        nonlocal bounds
        bounds = f"at least {lower} rounds" + ("" if upper is None else f", at most {upper}")

    def refresh() -> None:
        line = ""
        while not done.wait(_REFRESH_SECONDS):
            line = f"{time.monotonic() - started:4.0f} s  {bounds}  (Ctrl-C stops)".ljust(len(line))
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        if line:
            print(f"\r{' ' * (len(line) + 2)}\r", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=refresh, daemon=True)
    thread.start()
    try:
        yield note
    finally:
        done.set()
        thread.join()
