"""Claims about b(G), the broadcast time from the worst source.

The header's refutation is about one source, and b(G) is at least the time from any. An upper
bound needs evidence for every vertex, which is what follows that refutation.
"""

from collections.abc import Iterator

from .bounds import Bounds, check_bounds
from .graph import Graph
from .reading import Rejected, array, brief, integer, next_step


class FromSource(Graph):
    """The same graph, from another source. The edges need no second check."""

    def __init__(self, graph: Graph, source: object) -> None:
        self.labels, self.n, self.neighbours = graph.labels, graph.n, graph.neighbours
        self.targets = graph.targets
        self.start_from([source])


def check_every_source(
    graph: Graph, own: Bounds, upper: int | None, lines: Iterator[str]
) -> list[Bounds]:
    """The bounds proved for each vertex as the source, given those of the header's source."""
    if len(graph.sources) != 1:
        raise Rejected("every source", "the header of a claim about b(G) must have one source")
    bounds: list[Bounds] = [own if v in graph.sources else (0, None) for v in range(graph.n)]
    step = next_step(lines)
    if step.get("kind") == "tree":
        bounds = [(time, time) for time in check_tree_times(graph, step.get("times"))]
    elif step.get("kind") == "sources":
        v = -1
        for _ in range(integer(step.get("count"), "the count of sources", 0, graph.n)):
            record = next_step(lines)
            v = integer(record.get("source"), "the next source", v + 1, graph.n - 1)
            try:
                (least, most), _kinds = check_bounds(FromSource(graph, v), record, lines)
            except Rejected as fault:
                raise Rejected(fault.rule, f"from {graph.name(v)}: {fault.args[1]}") from None
            known = [rounds for rounds in (most, bounds[v][1]) if rounds is not None]
            bounds[v] = max(least, bounds[v][0]), min(known, default=None)
    else:
        raise Rejected("malformed", f"expected 'sources' or 'tree', not {brief(step.get('kind'))}")
    for v, (_, most) in enumerate(bounds):
        if upper is not None and (most is None or most > upper):
            raise Rejected(
                "every source", f"no protocol from {graph.name(v)} ends by round {upper}"
            )
    return bounds


def check_tree_times(graph: Graph, claimed: object) -> list[int]:
    """Work out the time from each vertex of a tree, where it is best to call the slowest first."""
    if sum(map(len, graph.neighbours)) != 2 * (graph.n - 1) or len(graph.targets) < graph.n:
        raise Rejected("tree", "the graph is not a tree whose vertices are all targets")
    times = array(claimed, "the times", graph.n)
    # For each neighbour u of v, needs[v][u] is the time that u needs for its side of their edge.
    needs: list[dict[int, int]] = [{} for _ in range(graph.n)]
    order = [(min(graph.sources), -1)]
    for v, parent in order:
        order += [(u, v) for u in graph.neighbours[v] if u != parent]
    for v, parent in reversed(order[1:]):
        needs[parent][v] = max(_ends(sorted(needs[v].values(), reverse=True)))
    for v, _ in order:
        turns = sorted(needs[v], key=needs[v].__getitem__, reverse=True)
        slowest_first = [needs[v][u] for u in turns]
        ends = _ends(slowest_first)
        time = max(ends)
        if integer(times[v], "a time") != time:
            raise Rejected("tree", f"{graph.name(v)} needs {time} rounds, not {times[v]}")
        # Leaving out one neighbour moves the later ones a round forward.
        first_to_end_last = ends.index(time)
        for turn, u in enumerate(turns, 1):
            if turn == first_to_end_last:
                needs[u][v] = max(_ends(slowest_first[: turn - 1] + slowest_first[turn:]))
            else:
                needs[u][v] = time - 1 if turn < first_to_end_last else time
    return list(times)


def _ends(needs: list[int]) -> list[int]:
    """Round 0, then the round in which each branch is done if they are called in this order."""
    return [0] + [turn + need for turn, need in enumerate(needs, 1)]
