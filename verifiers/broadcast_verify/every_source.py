"""Claims about the worst source and about the best. docs/every-source.md has the proofs.

One side of such a claim is about the header's source alone. The other needs a bound for every
vertex, and the evidence for those is the rest of the file.
"""

from collections.abc import Callable, Iterator

from .bounds import Bounds, check_bounds
from .deduction import check_automorphisms, doublings, spread, times_along, tree_times
from .graph import UNREACHED, Graph
from .limits import MOST_EMPTY_RECORDS, require_within
from .reading import LARGEST, Rejected, Step, array, brief, integer, next_step


class FromSource(Graph):
    """The same graph, from another source. The edges need no second check."""

    def __init__(self, graph: Graph, source: object) -> None:
        vars(self).update(vars(graph), neighbours=graph.neighbours)
        self.start_from([source])

    def _join_the_rest(self) -> list[set[int]]:
        return self.neighbours


def check_each_source(
    graph: Graph,
    header: Step,
    own: Bounds,
    lines: Iterator[str],
    passed: Callable[[], object],
    limits: bool,
) -> tuple[list[Bounds], set[str]]:
    """The bounds proved for each vertex, given the header's own, and the kinds of step used."""
    if len(graph.sources) != 1:
        raise Rejected("every source", "the header of such a claim must have one source")
    step = next_step(lines)
    if step.get("kind") == "tree":
        return [(time, time) for time in check_tree_times(graph, step.get("times"))], {"tree"}
    if step.get("kind") != "sources":
        raise Rejected("malformed", f"expected 'sources' or 'tree', not {brief(step.get('kind'))}")
    deduces = header["version"] >= 2
    lowers = [doublings(len(graph.targets)) if deduces else 0] * graph.n
    uppers = [LARGEST + 1] * graph.n  # which stands for no upper bound

    def note(v: int, bounds: Bounds, calls: list[list[int]] | None) -> None:
        lowers[v] = max(lowers[v], bounds[0])
        if bounds[1] is not None:
            times = times_along(v, calls or []) if deduces else {v: bounds[1]}
            for u, time in times.items():
                uppers[u] = min(uppers[u], time)

    note(min(graph.sources), own, header.get("calls"))
    v, kinds, empty = -1, set(), 0
    for _ in range(integer(step.get("count"), "the count", 0, LARGEST if deduces else graph.n)):
        record = next_step(lines)
        v = integer(record.get("source"), "the next source", 0 if deduces else v + 1, graph.n - 1)
        if limits and not record.get("lower") and record.get("calls") is None:
            require_within(empty := empty + 1, MOST_EMPTY_RECORDS, "records that claim nothing")
        try:
            bounds, used = check_bounds(FromSource(graph, v), record, lines)
        except Rejected as fault:
            raise Rejected(fault.rule, f"from {graph.name(v)}: {fault.args[1]}") from None
        note(v, bounds, record.get("calls"))
        kinds |= used
        passed()
    if deduces:
        alike = check_automorphisms(graph, step.get("automorphisms", []))
        spread(uppers, +1, range(graph.n), graph.neighbours, alike)
        spread(lowers, -1, range(graph.n), graph.neighbours, alike)
    return [(a, None if b > LARGEST else b) for a, b in zip(lowers, uppers, strict=True)], kinds


def require_none_slower(graph: Graph, bounds: list[Bounds], upper: int | None) -> None:
    for v, (_, most) in enumerate(bounds):
        if upper is not None and (most is None or most > upper):
            raise Rejected(
                "every source", f"no protocol from {graph.name(v)} ends by round {upper}"
            )


def require_none_faster(graph: Graph, bounds: list[Bounds], lower: int) -> None:
    for v, (least, _) in enumerate(bounds):
        # A vertex out of the header's reach cannot reach the targets at all.
        if least < lower and graph.distance[v] != UNREACHED:
            raise Rejected(
                "best source", f"nothing shows that {graph.name(v)} needs {lower} rounds"
            )


def check_tree_times(graph: Graph, claimed: object) -> list[int]:
    if sum(map(len, graph.neighbours)) != 2 * (graph.n - 1) or len(graph.targets) < graph.n:
        raise Rejected("tree", "the graph is not a tree whose vertices are all targets")
    times = array(claimed, "the times", graph.n)
    for v, time in tree_times(min(graph.sources), graph.neighbours).items():
        if integer(times[v], "a time") != time:
            raise Rejected("tree", f"{graph.name(v)} needs {time} rounds, not {times[v]}")
    return list(times)
