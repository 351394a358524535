"""Sweep every connected graph up to 9 vertices: B(n) against OEIS A007192, speed and memory.

    python benchmarks/sweep.py                 # needs nauty-geng; a few minutes
    python benchmarks/sweep.py --slice 20      # a twentieth of the largest class, for speed only

It exits with 1 if a value differs, a row is not certified or the largest class is too slow.
"""

from __future__ import annotations

import argparse
import json
import os
import shutil
import subprocess
import sys
import time
from typing import NamedTuple

PUBLISHED = (0, 1, 2, 4, 5, 6, 8, 12, 10)
TARGET_GRAPHS_A_SECOND = 1000


class Sweep(NamedTuple):
    graphs: int
    certified: int
    edge_counts: list[int]  # of the graphs whose answer is yes
    seconds: float
    cpu_seconds: float
    megabytes: float  # of the largest process


def sweep(geng: str, n: int, slices: int, jobs: int) -> Sweep:
    rounds = (n - 1).bit_length()
    flags = ["--all-sources", "-t", str(rounds), "--json", "--jobs", str(jobs)]
    started = time.monotonic()
    graphs = certified = 0
    edge_counts = set()
    with (
        subprocess.Popen([geng, "-cq", str(n), f"0/{slices}"], stdout=subprocess.PIPE) as source,
        subprocess.Popen(
            [sys.executable, "-m", "broadcast", "batch", "-", *flags],
            stdin=source.stdout,
            stdout=subprocess.PIPE,
        ) as batch,
    ):
        assert source.stdout and batch.stdout
        source.stdout.close()
        for row in map(json.loads, batch.stdout):
            graphs += 1
            certified += row["certified"] and row["status"] in ("yes", "no")
            if row["status"] == "yes":
                edge_counts.add(row["m"])
        _, status, usage = os.wait4(batch.pid, 0)
    if status:
        sys.exit(f"broadcast batch failed on {n} vertices")
    return Sweep(
        graphs,
        certified,
        sorted(edge_counts),
        time.monotonic() - started,
        usage.ru_utime + usage.ru_stime,
        usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
    )


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--slice", type=int, default=1, metavar="K", help="1/K of n = 9 only")
    parser.add_argument("--jobs", type=int, default=2, metavar="N")
    arguments = parser.parse_args()
    geng = shutil.which("nauty-geng") or shutil.which("geng")
    if geng is None:
        parser.error("nauty's geng is not installed")
    is_whole, passed = arguments.slice == 1, True
    print("| n | graphs | certified | B(n) | published | seconds | graphs/s | graphs/CPU s | MB |")
    print("| --- " * 9 + "|")
    for n in range(1 if is_whole else len(PUBLISHED), len(PUBLISHED) + 1):
        run = sweep(geng, n, arguments.slice, arguments.jobs)
        fewest = run.edge_counts[0] if is_whole and run.edge_counts else "-"
        passed &= run.certified == run.graphs and (not is_whole or fewest == PUBLISHED[n - 1])
        print(
            f"| {n} | {run.graphs:,} | {run.certified:,} | {fewest} | {PUBLISHED[n - 1]} "
            f"| {run.seconds:.1f} | {run.graphs / run.seconds:,.0f} "
            f"| {run.graphs / run.cpu_seconds:,.0f} | {run.megabytes:.0f} |",
            flush=True,
        )
    return 0 if passed and run.graphs / run.seconds >= TARGET_GRAPHS_A_SECOND else 1


if __name__ == "__main__":
    sys.exit(main())
