"""Every method against every other, on all connected graphs of a size, from every source.

The tests do this up to 6 vertices. For more, with nauty's geng:

    nauty-geng -cq 8 | python tests/agreement.py
"""

import sys
from concurrent.futures import ProcessPoolExecutor

import networkx as nx

from broadcast.engine.ledger import Ledger
from broadcast.engine.verification import checked
from broadcast.methods.registry import METHODS, run_method
from broadcast.model.evidence import Question
from broadcast.questions.given_sources import solve_instance
from brute_force import brute_force_time, instance_of


def own_answer(method, instance, deadline, bare=False):
    """What the method says by itself, in this process, with its evidence verified."""
    ledger = Ledger(instance, deadline)
    for evidence in checked(instance, run_method(method, Question(deadline, bare=bare), instance)):
        ledger.add(evidence)
    assert ledger.settled
    return ledger


def assert_all_agree(graph, source):
    instance = instance_of(graph, source)
    b = brute_force_time(graph, [source])
    result = solve_instance(instance)
    assert (result.lower, result.upper, result.certified) == (b, b, True), (graph.edges, source)
    ways = [(method, False) for method in METHODS if method != "tree" or nx.is_tree(graph)]
    for method, bare in *ways, ("sat", True):
        where = method, bare, graph.edges, source
        assert own_answer(method, instance, b, bare).upper == b, where
        assert b == 0 or own_answer(method, instance, b - 1, bare).lower == b, where


def sources_up_to_symmetry(graph):
    """One vertex of each orbit."""
    kept = {}
    for v in graph:
        rooted = graph.copy()
        rooted.add_edge(v, v)
        if not any(nx.is_isomorphic(rooted, other) for other in kept.values()):
            kept[v] = rooted
    return list(kept)


def _check_line(line):
    graph = nx.from_graph6_bytes(line.strip())
    sources = sources_up_to_symmetry(graph)
    for source in sources:
        assert_all_agree(graph, source)
    return len(sources)


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        counts = list(pool.map(_check_line, sys.stdin.buffer, chunksize=20))
    print(f"all methods agree on {len(counts):,} graphs, from {sum(counts):,} distinct sources")
