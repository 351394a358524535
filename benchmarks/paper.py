"""Time the paper's five methods on large graphs, and show the growth from n to 10n.

    python benchmarks/paper.py [--time-limit] [METHOD ...]

Each row is one whole `broadcast solve --method METHOD -o CERTIFICATE`: reading, solving, checking
and writing. Peak memory is that of its largest process. Exits 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import re
import sys
import tempfile
import time
from concurrent.futures import Executor, ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import paper_families
import paper_families_cover
from paper_families import Case
from runs import measure, print_header, print_row

from broadcast.formats.mbt import mbt_text

CASES = [*paper_families.CASES, *paper_families_cover.CASES]
MOST_SECONDS = 60
MOST_MEGABYTES = 2000
LEAST_SPEED_UP = 30
NETWORKX_SIZE = 10**5


class Run(NamedTuple):
    n: int
    optimum: int | None  # None unless it is certified
    seconds: float
    cpu_seconds: float
    megabytes: float

    @property
    def on_target(self) -> bool:
        within = self.seconds <= MOST_SECONDS and self.megabytes <= MOST_MEGABYTES
        return within and self.optimum is not None


def write_graph(case: Case, n: int, path: Path) -> int:
    edges = case.build(n)
    n = max(map(max, edges)) + 1
    path.write_text(mbt_text(n, edges, [0]))
    return n


def run(case: Case, n: int, aside: Executor, options: list[str]) -> Run:
    """Large objects stay in the process `aside`: a child's peak memory starts at its parent's."""
    with tempfile.TemporaryDirectory() as folder:
        graph = Path(folder, "graph.in")
        n = aside.submit(write_graph, case, n, graph).result()
        command = ["-m", "broadcast", "solve", graph, "--method", case.method]
        done = measure([*command, "-o", Path(folder, "answer.cert"), *options], MOST_SECONDS)
    answer = re.match(r"broadcast time (\d+): optimal, certified\n", done.output)
    optimum = int(answer[1]) if answer and not done.status else None
    return Run(n, optimum, done.seconds, done.cpu_seconds, done.megabytes)


def race_networkx() -> tuple[float, float]:
    """CPU seconds for networkx and for `broadcast.solve` on the same networkx tree."""
    import networkx as nx

    import broadcast

    tree = nx.random_labeled_tree(NETWORKX_SIZE, seed=0)
    start = time.process_time()
    result = broadcast.solve(tree, 0, method="tree")
    middle = time.process_time()
    rounds = nx.tree_broadcast_time(tree, 0)
    if not (result.certified and result.lower == result.upper == rounds):
        raise SystemExit(f"networkx says {rounds}, and we say {result}")
    return time.process_time() - middle, middle - start


def main() -> int:
    known = list(dict.fromkeys(case.method for case in CASES))
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("methods", nargs="*", metavar="METHOD", help=f"of {', '.join(known)}")
    parser.add_argument(
        "--time-limit", action="store_true", help="give each run one, so that it works in a child"
    )
    arguments = parser.parse_args()
    methods = arguments.methods or known
    options = ["--time-limit", str(MOST_SECONDS)] if arguments.time_limit else []
    if unknown := set(methods) - set(known):
        parser.error(f"unknown method {min(unknown)!r}; choose from {', '.join(known)}")
    runs = {}
    with ProcessPoolExecutor(1) as aside:
        print_header("method", "graph", "n", "b", "certified", "wall s", "CPU s", "peak MB")
        for case in (case for case in CASES if case.method in methods):
            runs[case] = full = run(case, case.n, aside, options)
            answer = ("", "no") if full.optimum is None else (f"{full.optimum:,}", "yes")
            costs = f"{full.seconds:.1f}", f"{full.cpu_seconds:.1f}", f"{full.megabytes:.0f}"
            print_row(f"`{case.method}`", case.name, f"{full.n:,}", *answer, *costs)
        on_target = all(full.on_target for full in runs.values())

        print()
        print_header("method", "graph", "n", "CPU s, n → 10n", "peak MB, n → 10n")
        for case, full in runs.items():
            if case.grows:
                tenth = run(case, case.n // 10, aside, options)
                on_target &= tenth.on_target
                pairs = (
                    (tenth.cpu_seconds, full.cpu_seconds, 2),
                    (tenth.megabytes, full.megabytes, 0),
                )
                growth = (f"{a:.{d}f} → {b:.{d}f} (×{b / a:.1f})" for a, b, d in pairs)
                print_row(f"`{case.method}`", case.name, f"{tenth.n:,}", *growth)

        if "tree" in methods:
            theirs, ours = aside.submit(race_networkx).result()
            on_target &= theirs >= LEAST_SPEED_UP * ours
            print(
                f"\nA random tree of {NETWORKX_SIZE:,} vertices: networkx.tree_broadcast_time "
                f"{theirs:.1f} s, broadcast.solve {ours:.2f} s with its certificate checked, "
                f"{theirs / ours:.0f} times faster."
            )
    print("\nEvery target is met." if on_target else "\nA target is missed.")
    return int(not on_target)


if __name__ == "__main__":
    sys.exit(main())
