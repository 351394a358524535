"""For subcommands that put their input through the verifier."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable

from broadcast.cli.status import Exit
from broadcast_verify import Rejected

Run = Callable[[argparse.Namespace], int]


def failing_if_rejected(what: str) -> Callable[[Run], Run]:
    def decorate(run: Run) -> Run:
        def guarded(arguments: argparse.Namespace) -> int:
            try:
                return run(arguments)
            except Rejected as rejection:
                print(f"error: {what} is rejected ({rejection})", file=sys.stderr)
                return Exit.FAILED

        return guarded

    return decorate
