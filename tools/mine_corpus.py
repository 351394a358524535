"""Mine the corpus of hard small instances: python tools/mine_corpus.py [--seed N] [-o FILE]

The same seed and the same version of the solver give the same file.
"""

import argparse
import json
import random
import sys
import time
from collections import defaultdict
from itertools import zip_longest
from pathlib import Path

from mining import boundaries, gadgets, smallest, structures
from mining.finds import reference

from broadcast.formats.atomic import atomic_write
from broadcast.validation.instances import corpus

MINERS = [
    smallest.errata,
    smallest.shortcut_failures,
    structures.shortcut_traps,
    structures.binomial_trees,
    structures.trees,
    structures.cacti,
    structures.flowers,
    structures.thetas,
    structures.hubs,
    gadgets.three_dimensional_matching,
    gadgets.satisfiability,
    gadgets.numerical_matching,
    boundaries.trivial_rule,
    boundaries.source_rule,
    boundaries.leaf_rule,
    boundaries.bridge_rule,
    boundaries.bfs_rule,
    boundaries.final_rule,
]


def mine(seed):
    families = defaultdict(list)
    for miner in MINERS:
        started = time.monotonic()
        finds = list(miner(random.Random(f"{seed} {miner.__name__}")))
        for find in finds:
            families[find.family].append(find)
        seconds = time.monotonic() - started
        print(f"{miner.__name__}: {len(finds)} in {seconds:.1f} s", file=sys.stderr)
    return families


def rows(families):
    """The errata, then the families in turn, so that any first few dozen rows cover them all."""
    columns = {family: list(_family_rows(finds)) for family, finds in families.items()}
    yield from columns.pop("errata")
    for turn in zip_longest(*columns.values()):
        yield from filter(None, turn)


def _family_rows(finds):
    for number, find in enumerate(sorted(finds, key=lambda find: find.instance.n), 1):
        yield {
            "name": f"{find.family}-{number}",
            "family": find.family,
            "why": find.why,
            "certificate": reference(find.instance).certificate,
        }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("-o", "--output", default=Path(corpus.__file__).with_name(corpus.FILE_NAME))
    arguments = parser.parse_args()
    lines = [json.dumps(row) + "\n" for row in rows(mine(arguments.seed))]
    with atomic_write(arguments.output) as file:
        file.write("".join(lines).encode())
    print(f"wrote {len(lines)} instances to {arguments.output}")


if __name__ == "__main__":
    main()
