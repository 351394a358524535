"""Protocols, which prove upper bounds."""

from collections.abc import Mapping, Sequence
from itertools import pairwise, starmap
from operator import itemgetter, le

from .graph import Graph
from .reading import LARGEST, Rejected, brief, table


def check_calls(graph: Graph, calls: object, deadline: int | None = None) -> int:
    """Check a list of [round, caller, callee], in any order. Return its last round."""
    arrival: list[int | None] = [None] * graph.n
    for source in graph.sources:
        arrival[source] = 0
    last_call = [0] * graph.n
    n, r, parent, around = graph.n, 0, graph.parent, graph.around
    rows = table(calls, "calls", 3)
    is_in_order = all(starmap(le, pairwise(map(itemgetter(0), rows))))  # a copy may be large
    for r, u, v in rows if is_in_order else sorted(rows, key=itemgetter(0)):
        if not (0 < r <= LARGEST and 0 <= u < n and 0 <= v < n):
            raise Rejected("malformed", f"{brief([r, u, v])} is not a round and two vertices")
        informed = arrival[u]
        if parent[v] != u and parent[u] != v and v not in around[u]:
            fault = "calls run along edges", "but they are not neighbours"
        elif informed is None or informed >= r:
            fault = "callers are informed", "before it has the message itself"
        elif last_call[u] == r:
            fault = "one call a round", "and makes another call in that round"
        elif arrival[v] is not None:
            fault = "called exactly once", f"but the callee was informed in round {arrival[v]}"
        elif deadline is not None and r > deadline:
            fault = "the deadline is met", f"after the deadline of {deadline}"
        else:
            arrival[v] = last_call[u] = r
            continue
        raise Rejected(fault[0], f"{graph.name(u)} calls {graph.name(v)} in round {r}, {fault[1]}")
    if None in arrival and (left_out := [v for v in graph.targets if arrival[v] is None]):
        missed = graph.name(min(left_out))
        raise Rejected("called exactly once", f"{missed} is never called; the last round is {r}")
    return r


def calls_of_tree(graph: Graph, children: Mapping[int, Sequence[int]]) -> list[list[int]]:
    """The paper's form: each vertex calls its children in order, as soon as it is informed."""
    waiting = dict(children)
    calls = []
    queue = [(source, 0) for source in graph.sources]
    for u, arrival in queue:
        for r, v in enumerate(waiting.pop(u, ()), arrival + 1):
            calls.append([r, u, v])
            queue.append((v, r))
    for u, unreached in waiting.items():
        if unreached:
            raise Rejected("callers are informed", f"{graph.name(u)} has children but no round")
    return calls
