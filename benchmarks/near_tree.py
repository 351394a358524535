"""Random trees with a few more edges, solved side by side with another installation.

    python benchmarks/near_tree.py OTHER_PYTHON [--vertices N] [--seeds 1 2] [--kinds uniform]

A `uniform` tree is drawn from all labelled trees. In an `attached` one, each vertex joins a random
earlier one. Time is processor time, and both figures count the worker processes too.
"""

import argparse
import itertools
import os
import random
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil
from runs import print_header, print_row

KINDS = "uniform", "attached"
FORMATS = "in", "edges"


class Cost(NamedTuple):
    verdict: str  # the first line of the answer
    refuted_by: str
    seconds: float
    cpu_seconds: float
    megabytes: float


def tree_edges(kind, n, rng):
    if kind == "attached":
        return [(rng.randrange(v), v) for v in range(1, n)]
    # Aldous (1990): once the numbers are shuffled, this tree is uniform.
    return [(min(v - 1, rng.randrange(n)), v) for v in range(1, n)]


def write_near_tree(path, kind, n, seed, more_edges=5):
    """Vertices and edges are shuffled. The path's suffix is one of the `FORMATS`."""
    rng = random.Random(seed)
    edges = set(tree_edges(kind, n, rng))
    while len(edges) < n - 1 + more_edges:
        edges.add(tuple(sorted(rng.sample(range(n), 2))))
    name = rng.sample(range(1, n + 1), n)
    lines = [f"{name[u]} {name[v]}\n" for u, v in edges]
    rng.shuffle(lines)
    if path.suffix == ".in":
        lines = [f"{n} 1 {len(edges)}\n", *lines, "1\n"]
    path.write_text("".join(lines))


def cost_of(python, graph):
    """Of `broadcast solve GRAPH -o CERTIFICATE`. Memory is the peak of all processes together."""
    with tempfile.TemporaryDirectory() as folder:
        command = [python, "-m", "broadcast", "solve", graph, "-s", "1", "-o", "answer.cert"]
        start, before, peak = time.perf_counter(), os.times(), 0
        with psutil.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
            while process.poll() is None:
                with suppress(psutil.Error):
                    family = process, *process.children(recursive=True)
                    peak = max(peak, sum(member.memory_info().rss for member in family))
                time.sleep(0.02)
            lines = process.stdout.read().splitlines() or ["no answer"]
    refuted_by = "".join(line.split(": ")[-1] for line in lines if line.startswith("lower:"))
    cpu_seconds = sum(os.times()[2:4]) - sum(before[2:4])
    return Cost(lines[0], refuted_by, time.perf_counter() - start, cpu_seconds, peak / 1e6)


def side_by_side(other_python, kind="uniform", suffix="in", n=10**6, seed=1):
    """The costs with this Python and with the other one."""
    with tempfile.TemporaryDirectory() as folder:
        graph = Path(folder, f"near-tree.{suffix}")
        write_near_tree(graph, kind, n, seed)
        return cost_of(sys.executable, graph), cost_of(os.path.abspath(other_python), graph)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other_python", help="a Python that has another release installed")
    parser.add_argument("--vertices", type=int, default=10**6)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1])
    parser.add_argument("--kinds", choices=KINDS, nargs="+", default=KINDS)
    parser.add_argument("--formats", choices=FORMATS, nargs="+", default=FORMATS)
    arguments = parser.parse_args()
    print_header("tree", "answer", "lower bound", "seconds", "processor seconds", "megabytes")
    for kind, suffix, seed in itertools.product(
        arguments.kinds, arguments.formats, arguments.seeds
    ):
        ours, other = side_by_side(arguments.other_python, kind, suffix, arguments.vertices, seed)
        pairs = zip(ours[2:], other[2:], strict=True)
        print_row(
            f"{kind}, .{suffix}, seed {seed}",
            " against ".join(dict.fromkeys([ours.verdict, other.verdict])),
            ours.refuted_by,
            *(f"{one:.1f} against {two:.1f} ({one / two:.0%})" for one, two in pairs),
        )


if __name__ == "__main__":
    main()
