"""What the evidence from one source says about the others. docs/every-source.md has the proofs."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from heapq import heapify, heappop, heappush

from .graph import Graph
from .reading import Rejected, array, table

Adjacency = Sequence[Collection[int]] | Mapping[int, Collection[int]]


def doublings(targets: int) -> int:
    """The rounds that any one source needs, as the informed set at most doubles in a round."""
    return max(0, targets - 1).bit_length()


def check_automorphisms(graph: Graph, claimed: object) -> list[list[int]]:
    """For each vertex, those that an automorphism or its inverse maps it to."""
    alike: list[list[int]] = [[] for _ in range(graph.n)]
    for moves in array(claimed, "the automorphisms"):
        pairs = table(moves, "moves of an automorphism", 2)
        image = {graph.vertex(v, "a moved vertex"): w for v, w in pairs}
        if len(image) < len(pairs) or set(image.values()) != set(image):
            raise Rejected("automorphism", "its moves are not a permutation")
        for v, w in image.items():
            is_edge_lost = {image.get(u, u) for u in graph.neighbours[v]} != graph.neighbours[w]
            if is_edge_lost or (v in graph.targets) != (w in graph.targets):
                lost = "edges" if is_edge_lost else "targets"
                move = f"moving {graph.name(v)} to {graph.name(w)}"
                raise Rejected("automorphism", f"{move} does not keep the {lost}")
            alike[v].append(w)
            alike[w].append(v)
    return alike


def spread(
    bounds: list[int], sign: int, start: Iterable[int], neighbours: Adjacency, alike: Adjacency
) -> None:
    """Tighten upper bounds (sign +1) or lower bounds (−1), outwards from the vertices `start`.

    Vertices that are alike have the same time, and the times of neighbours differ by at most 1.
    """
    heap = [(sign * bounds[v], v) for v in start]
    heapify(heap)
    while heap:
        value, v = heappop(heap)
        if value == sign * bounds[v]:
            for others, theirs in (alike[v], value), (neighbours[v], value + 1):
                for u in others:
                    if theirs < sign * bounds[u]:
                        bounds[u] = sign * theirs
                        heappush(heap, (theirs, u))


def times_along(source: int, calls: Iterable[Sequence[int]]) -> dict[int, int]:
    """Accepted calls form a tree that holds every target, and any of its vertices can use it."""
    tree = defaultdict(list)
    for _, u, v in calls:
        tree[u].append(v)
        tree[v].append(u)
    return tree_times(source, tree)


def tree_times(root: int, neighbours: Adjacency) -> dict[int, int]:
    """The time from each vertex of a tree, where it is best to call the slowest branch first."""
    order = [(root, -1)]
    for v, parent in order:
        order += [(u, v) for u in neighbours[v] if u != parent]
    # For each neighbour u of v, needs[v][u] is the time that u needs for its side of their edge.
    needs: dict[int, dict[int, int]] = {v: {} for v, _ in order}
    for v, parent in reversed(order[1:]):
        needs[parent][v] = max(_ends(sorted(needs[v].values(), reverse=True)))
    times = {}
    for v, _ in order:
        turns = sorted(needs[v], key=needs[v].__getitem__, reverse=True)
        slowest_first = [needs[v][u] for u in turns]
        ends = _ends(slowest_first)
        times[v] = time = max(ends)
        # Leaving out one neighbour moves the later ones a round forward.
        first_to_end_last = ends.index(time)
        for turn, u in enumerate(turns, 1):
            if turn == first_to_end_last:
                needs[u][v] = max(_ends(slowest_first[: turn - 1] + slowest_first[turn:]))
            else:
                needs[u][v] = time - 1 if turn < first_to_end_last else time
    return times


def _ends(needs: list[int]) -> list[int]:
    """Round 0, then the round in which each branch is done if they are called in this order."""
    return [0] + [turn + need for turn, need in enumerate(needs, 1)]
