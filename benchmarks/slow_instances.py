"""The corpus family `slow`, as a regression test for the solver.

python benchmarks/slow_instances.py [--time-limit SECONDS] [--jobs N] [NAME...]

It exits 1 unless every instance is certified in time, with the optimum that is stored.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from runs import print_header, print_row, solve_and_verify

from broadcast.formats.mbt import mbt_text
from broadcast.validation.instances.corpus import slow_entries


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()
    entries = {entry.name: entry for entry in slow_entries()}
    if unknown := set(arguments.names) - set(entries):
        parser.error(f"{min(unknown)} is none of {', '.join(entries)}")
    limits = "--time-limit", arguments.time_limit, "--jobs", arguments.jobs
    print_header("instance", "n", "b", "certified", "refuted by", "solve s", "check s")
    missed = []
    for name in arguments.names or entries:
        instance, optimum = entries[name].instance, entries[name].optimum
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, f"{name}.in")
            path.write_text(mbt_text(instance.n, instance.edges, instance.sources))
            run = solve_and_verify(path, *limits, most_seconds=arguments.time_limit + 60)
        bounds, proof = f"{run['lower']} to {run['upper']}", ", ".join(run["refuted_by"])
        print_row(name, instance.n, optimum, bounds, proof, run["seconds"], run["check_seconds"])
        if not run["lower"] == run["upper"] == optimum:
            missed.append(name)
    if missed:
        print(f"not certified within {arguments.time_limit:g} s: {', '.join(missed)}")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
