"""Time the questions about all sources beside the question about one.

    python benchmarks/sources.py                              # torus:9x9 and butterfly:7
    python benchmarks/sources.py fez.in.gz us-west.in.gz --ask best-source worst-source

The bounds are those that the standalone verifier accepts. Exits 1 if any are left open.
"""

import argparse
import sys
from pathlib import Path

from runs import print_header, print_row, solve_and_verify

QUESTIONS = "one-source", "best-source", "worst-source", "all-sources"


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("graphs", nargs="*", default=["torus:9x9", "butterfly:7"], metavar="GRAPH")
    parser.add_argument("--ask", nargs="+", choices=QUESTIONS, default=QUESTIONS)
    parser.add_argument("--time-limit", type=float, default=600, metavar="SECONDS")
    arguments = parser.parse_args()
    limit, is_open = arguments.time_limit, False
    print_header("graph", "question", "lower", "upper", "seconds", "seconds to verify")
    for graph in arguments.graphs:
        for question in arguments.ask:
            flags = [] if question == "one-source" else [f"--{question}"]
            run = solve_and_verify(graph, *flags, "--time-limit", limit, most_seconds=limit + 600)
            is_open |= run["lower"] != run["upper"] or run["seconds"] >= limit
            seconds = (f"{run[key]:.1f}" for key in ("seconds", "check_seconds"))
            print_row(Path(graph).name, question, run["lower"], run["upper"], *seconds)
    return int(is_open)


if __name__ == "__main__":
    sys.exit(main())
