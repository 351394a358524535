"""Show that reading takes linear time and memory: each format at 10⁵ and at 10⁶ edges.

    python benchmarks/reading.py               # a few minutes, on Linux
    python benchmarks/reading.py csv gml       # these formats only

It exits with 1 if a graph is misread, or an edge costs twice as much in the larger file.
"""

from __future__ import annotations

import argparse
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

from broadcast.cli.read_options import format_argument
from broadcast.formats.detection import SUFFIXES
from broadcast.formats.named_graphs import named_graph
from broadcast.formats.writing import WRITERS

SIZES = 10**5, 10**6
MOST_GROWTH = 2 * SIZES[1] / SIZES[0]
DENSE = "graph6", "matrix"
REPEATS = 3  # one timing of a tenth of a second is too noisy to divide by
# A process of its own, so that the peak of memory is that of one reading.
READER = """
import re, sys, time
from broadcast.formats import read_graph
started = time.process_time()
graph = read_graph(sys.argv[1])
seconds = time.process_time() - started
peak = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
print(len(graph.edges), seconds, int(peak) / 1024)
"""


@cache
def random_graph(m: int, dense: bool) -> tuple[int, list[tuple[int, int]]]:
    """graph6 and a matrix have an entry for every pair of vertices, so they get a dense graph."""
    n = round((8 * m) ** 0.5) if dense else m // 4
    return n, list(named_graph(f"random:{n},{m}").edges)


def measure(path: Path, m: int) -> tuple[float, float]:
    """CPU seconds, and the peak in megabytes."""
    output = subprocess.check_output([sys.executable, "-W", "ignore", "-c", READER, path])
    edges, seconds, megabytes = map(float, output.split())
    if edges != m:
        sys.exit(f"{path.name}: read {edges:.0f} edges of {m}")
    return seconds, megabytes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("formats", nargs="*", type=format_argument, default=list(WRITERS))
    print("| format | s at 10⁵ edges | s at 10⁶ | growth | file MB | peak MB | growth |")
    print("| --- " * 7 + "|")
    worst = 0.0
    with tempfile.TemporaryDirectory() as folder:
        for format in parser.parse_args().formats:
            path, results = Path(folder, f"graph{SUFFIXES[format][0]}"), []
            for m in SIZES:
                with path.open("w", encoding="utf-8") as file:
                    file.writelines(WRITERS[format](*random_graph(m, dense=format in DENSE)))
                results.append(min(measure(path, m) for _ in range(REPEATS)))
            (small, small_peak), (large, peak) = results
            worst = max(worst, large / small, peak / small_peak)
            print(
                f"| {format} | {small:.2f} | {large:.1f} | {large / small:.1f}× "
                f"| {path.stat().st_size / 2**20:.0f} | {peak:.0f} | {peak / small_peak:.1f}× |",
                flush=True,
            )
            path.unlink()
    return int(worst > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
