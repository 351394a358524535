"""The progress bar of `broadcast batch`, on a terminal."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from broadcast.batch.inputs import Inputs
from broadcast.batch.results import Results
from broadcast.model.graph import counted

_REFRESH_SECONDS = 0.25


def tally(results: Results) -> str:
    counts = sorted(dict(results.statuses).items())  # a copy, as another thread may be counting
    kinds = ", ".join(f"{count:,} {status}" for status, count in counts)
    return counted(results.count, "graph") + (kinds and f" ({kinds})")


@contextmanager
def progress_bar(inputs: Inputs, results: Results) -> Iterator[None]:
    """A bar on standard error. Where the input's length is unknown, it pulses beside the count."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn, TimeRemainingColumn

    total = inputs.estimate()
    progress = Progress(
        BarColumn(),
        "{task.description}",
        TimeElapsedColumn(),
        *([] if total is None else [TimeRemainingColumn()]),
        console=Console(stderr=True, soft_wrap=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=sys.stdout.isatty(),  # rows then scroll by above the bar
    )
    bar, done = progress.add_task(tally(results), total=total), threading.Event()

    def refresh() -> None:
        while not done.wait(_REFRESH_SECONDS):
            progress.update(bar, completed=results.count, description=tally(results), refresh=True)

    with progress:
        thread = threading.Thread(target=refresh, daemon=True)
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()
