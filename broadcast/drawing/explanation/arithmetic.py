"""The reasons that come down to one line of arithmetic."""

from __future__ import annotations

from broadcast.drawing.explanation.refuted import Reason, Refuted
from broadcast.model.graph import counted
from broadcast_verify.game import Game


def counting(refuted: Refuted) -> Reason:
    instance, t = refuted.instance, refuted.deadline
    sources = len(instance.sources)
    power = f"2^{t}" if sources == 1 else f"{sources:,} * 2^{t}"
    if instance.targets is None:
        wanted = f"the graph has {instance.n:,}"
    else:
        count = len({*instance.targets, *instance.sources})
        wanted = f"the targets and the source{'s' * (sources > 1)} number {count:,}"
    return Reason(
        "the number of informed vertices can at most double in a round, so it reaches at most "
        f"{power} = {sources << t:,}, and {wanted}."
    )


def distance(refuted: Refuted) -> Reason:
    instance = refuted.instance
    v = max(sorted(instance.wanted), key=instance.distances.__getitem__)
    source = "the source" if len(instance.sources) == 1 else "the nearest source"
    return Reason(
        f"{refuted.named([v])} is {counted(instance.distances[v], 'edge')} away from {source}, "
        "and the message crosses only one edge in a round.",
        [v],
    )


def folding(refuted: Refuted) -> Reason | None:
    """None if no vertex is too far or too busy, so that the step `folding` would not hold."""
    trees, t = refuted.trees, refuted.deadline
    targets = None if refuted.instance.targets is None else set(refuted.instance.targets)
    needed = (v for v in trees.core if targets is None or v in targets or trees.need[v])
    v = max(needed, key=lambda v: trees.distance[v] + trees.need[v])
    if trees.distance[v] + trees.need[v] > t:
        v, arrival, needs = _bottleneck(refuted, v, trees.distance[v])
        return Reason(_too_busy(refuted, v, arrival, needs), [v]) if needs else distance(refuted)
    if (late := refuted.game.too_late) is None:
        return None
    v, arrival, needs = _bottleneck(refuted, trees.core[late], refuted.game.earliest[late])
    text = _too_busy(refuted, v, arrival, needs) if needs else f"{_arrival(refuted, v, arrival)}."
    cause = trees.core[_slowest_on_the_way(refuted.game, late)]
    along = f"{refuted.in_trees} along the way (a tree hangs from {refuted.named([cause])})"
    return Reason(f"if the {along} are to be informed in time, {text}", [v, cause])


def _slowest_on_the_way(game: Game, v: int) -> int:
    """On a shortest path to v, the vertex whose own trees delay the message most."""
    graph, delays = game.graph, {}
    while graph.distance[v]:
        v = min(u for u in graph.neighbours[v] if graph.distance[u] < graph.distance[v])
        delays[v] = game.free_round(v, game.earliest[v]) - game.earliest[v]
    return max(delays, key=delays.__getitem__)


def _bottleneck(refuted: Refuted, v: int, arrival: int) -> tuple[int, int, list[int]]:
    """Go down the slowest branches, to a leaf or to a vertex that is late for several.

    Returns that vertex, its arrival, and the rounds that each of those branches needs.
    """
    trees = refuted.trees
    while branches := trees.branches(v):
        needs = [trees.need[root] for root in branches]
        calls = max(k for k, need in enumerate(needs, 1) if arrival + k + need > refuted.deadline)
        if calls > 1:
            return v, arrival, needs[:calls]
        v, arrival = branches[0], arrival + 1
    return v, arrival, []


def _too_busy(refuted: Refuted, v: int, arrival: int, needs: list[int]) -> str:
    calls, need = len(needs), needs[-1]
    who = f"{_arrival(refuted, v, arrival)}, and then" if arrival else refuted.named([v])
    text = (
        f"{who} needs {calls:,} calls, one for each of {calls:,} branches{refuted.with_targets} "
        "that can be reached only through it."
    )
    terms = [term for term in (arrival, calls, need) if term]
    total = f"{' + '.join(f'{term:,}' for term in terms)} = {sum(terms):,}"
    if need:
        return f"{text} Each takes at least {counted(need, 'more round')}, and {total}."
    return f"{text} That takes until round {total}." if arrival else text


def _arrival(refuted: Refuted, v: int, arrival: int) -> str:
    return f"{refuted.named([v])} cannot be informed before round {arrival:,}"
