"""Time whole commands on the kinds of graph that `auto` has a target for.

    python benchmarks/targets.py [backbones] [small] [large]

Exits 1 if a target is missed.
"""

import argparse
import json
import random
import statistics
import sys
import tempfile
from importlib.resources import files
from pathlib import Path

import networkx as nx
from runs import print_header, print_row, solve_and_verify

MOST_MEGABYTES = 2000


def real_backbones():
    """The Internet Topology Zoo, SNDlib and CAIDA networks of the package topohub."""
    for collection in "topozoo", "sndlib", "caida":
        for path in sorted(Path(str(files("topohub")), "data", collection).rglob("*.json")):
            graph = nx.Graph(
                (e["source"], e["target"]) for e in json.loads(path.read_text())["edges"]
            )
            if 0 < len(graph) <= 200 and nx.is_connected(graph):
                yield f"{collection}/{path.stem}", graph


def made_up_backbone(seed):
    """A ring of hubs with chords, then leaves, dual-homed vertices, chains and rings on them."""
    rng = random.Random(seed)
    hubs, n = rng.randint(3, 14), rng.randint(60, 190)
    graph = nx.cycle_graph(hubs)
    graph.add_edges_from(rng.sample(range(hubs), 2) for _ in range(rng.randint(0, hubs)))
    mix, popularity = [rng.random() for _ in range(3)], [1 / (1 + hub) for hub in range(hubs)]
    while len(graph) < n:
        one, other = rng.choices(range(hubs), popularity, k=2)
        kind = rng.choices(["leaf", "dual-homed", "chain"], [mix[0], mix[1], mix[2] / 3])[0]
        new = range(len(graph), len(graph) + (rng.randint(2, 9) if kind == "chain" else 1))
        nx.add_path(graph, [one, *new] + [other] * (kind != "leaf"))
    return graph


def small_graph(seed):
    rng = random.Random(seed)
    graph = nx.random_labeled_tree(20, seed=seed)
    if seed % 2:  # a few hubs, which SAT solvers dislike
        hubs = rng.randint(2, 7)
        graph = nx.path_graph(hubs)
        graph.add_edges_from((v, rng.randrange(hubs)) for v in range(hubs, 20) for _ in range(3))
    graph.add_edges_from(rng.sample(range(20), 2) for _ in range(rng.choice([0, 2, 5, 10, 40])))
    return graph


def time_all(title, graphs, target):
    rows = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, graph in graphs:
            path = Path(folder, "graph.edges")
            nx.write_edgelist(nx.convert_node_labels_to_integers(graph), path, data=False)
            source = random.Random(name).randrange(len(graph))
            rows[name] = solve_and_verify(path, "-s", source, "--time-limit", 20)
    times = [row["seconds"] for row in rows.values()]
    missed = [
        n for n, row in rows.items() if row["lower"] != row["upper"] or row["seconds"] > target
    ]
    costs = f"{statistics.median(times):.2f}", f"{max(times):.2f}"
    print_row(title, len(rows), f"{len(rows) - len(missed)} in {target} s", *costs)
    for name in missed:
        print("missed:", name, rows[name], file=sys.stderr)
    return not missed


def backbones():
    print_header("graphs", "number", "certified", "median s", "slowest s")
    made_up = ((f"backbone {seed}", made_up_backbone(seed)) for seed in range(100))
    return time_all("real backbones", real_backbones(), 2) & time_all(
        "made-up backbones", made_up, 2
    )


def small():
    print_header("graphs", "number", "certified", "median s", "slowest s")
    return time_all("20 vertices", ((f"small {s}", small_graph(s)) for s in range(100)), 0.5)


def large():
    print_header("graph", "bounds", "solve s", "peak MB of a process", "check s")
    on_target = True
    for name in "random:100000,150000", "random:100000,300000", "random-regular:100000,3":
        row = solve_and_verify(name, "--jobs", 2)
        costs = f"{row['seconds']:.0f}", row["megabytes"], f"{row['check_seconds']:.1f}"
        print_row(f"`{name}`", f"{row['lower']} to {row['upper']}", *costs)
        # The command and its two workers each take at most the peak.
        on_target &= bool(row["upper"]) and row["seconds"] <= 60
        on_target &= 3 * row["megabytes"] <= MOST_MEGABYTES
    return on_target


def main():
    suites = {suite.__name__: suite for suite in (backbones, small, large)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"of {', '.join(suites)}")
    names = parser.parse_args().suites or list(suites)
    if unknown := set(names) - set(suites):
        parser.error(f"unknown suite {min(unknown)!r}")
    on_target = True
    for name in names:
        on_target &= suites[name]()
        print()
    print("Every target is met." if on_target else "A target is missed.")
    return int(not on_target)


if __name__ == "__main__":
    sys.exit(main())
