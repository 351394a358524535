"""What a `weights` step says, where its weights are few or stand for hubs and their parts."""

from __future__ import annotations

from broadcast.drawing.explanation.refuted import MOST_MARKED, Reason, Refuted
from broadcast.model.graph import counted


def weights_of(refuted: Refuted) -> dict[int, int]:
    """By vertex of the graph. The sources, and the vertices outside the core, have none."""
    game, core = refuted.game, refuted.trees.core
    pairs = zip(sorted(game.neighbours), refuted.step["weights"], strict=True)
    return {core[v]: weight for v, weight in pairs if v not in game.sources}


def regions_of(refuted: Refuted) -> list[tuple[int, set[int]]]:
    return [(weight, set(members)) for weight, members in refuted.step.get("regions", ()) if weight]


def ways_in(refuted: Refuted, region: set[int]) -> list[tuple[int, int]]:
    """The calls that enter it. Its own pendant trees cannot make the first."""
    neighbours, core = refuted.instance.neighbours, refuted.trees.distance
    return [(u, v) for v in region for u in neighbours[v] if u in core and u not in region]


def weights(refuted: Refuted) -> Reason:
    """Leaving out a vertex whose weight is not positive loses nothing, so only the others count."""
    game, index = refuted.game, refuted.trees.index
    heavy = {v for v, w in weights_of(refuted).items() if w > 0 and index[v] not in game.optional}
    regions = [region for _, region in regions_of(refuted)]
    if reason := _too_few_calls(refuted, [*regions, *({v} for v in heavy.difference(*regions))]):
        return reason
    are_few = 0 < len(heavy) <= MOST_MARKED and len(heavy) < len(game.neighbours) - len(
        game.sources
    )
    if are_few and not regions:
        return refuted.too_far(heavy)
    items = "vertices and to groups of them" if regions else "vertices"
    return Reason(
        f"the proof gives weights to the {items}, which a call collects by reaching them. Even a "
        "generous count shows that so few rounds collect less than a whole protocol must."
    )


def _too_few_calls(refuted: Refuted, parts: list[set[int]]) -> Reason | None:
    """Count the calls of the parts' outside neighbours, the hubs, as a reader would."""
    trees = refuted.trees
    inside = set().union(*parts)
    if len(inside) < sum(map(len, parts)):
        return None
    hubs = {u for part in parts for u, _ in ways_in(refuted, part)}
    if not hubs or not hubs.isdisjoint(inside):
        return None
    needed = len(parts) + sum(len(trees.branches(hub)) for hub in hubs)
    calls = sum(max(0, refuted.deadline - trees.distance[hub]) for hub in hubs)
    if calls >= needed:
        return None
    them, they = ("it", "it has") if len(hubs) == 1 else ("them", "together they have")
    return Reason(
        f"{counted(needed, 'separate part')} of the graph{refuted.with_targets} can be reached "
        f"only through {refuted.named(hubs)}, and each needs a call of its own from {them}. Even "
        f"if informed by a shortest path, {they} time for only {counted(calls, 'call')}.",
        hubs,
    )
