"""Weights that say: these hubs have only so many calls for so many parts.

The weights only suggest the parts. The calls are counted afresh, as a reader would count them.
"""

from __future__ import annotations

from bisect import bisect_left

from broadcast.drawing.explanation.refuted import Reason, Refuted, Region
from broadcast.model.graph import counted


def too_few_calls(refuted: Refuted) -> Reason | None:
    trees, game = refuted.trees, refuted.game
    parts = list(refuted.regions(refuted.step))
    inside = {v for part in parts for v in part.vertices}
    for v, weight in refuted.weights(refuted.step).items():
        if weight > 0 and v not in inside and trees.index[v] not in game.optional:
            parts.append(Region(weight, {v}, 0))
            inside.add(v)
    if len(inside) < sum(len(part.vertices) for part in parts):
        return None
    hubs: set[int] = set()
    needs = []  # for each part, the rounds that it takes after the first call into it
    for part in parts:
        ways_in = refuted.ways_in(part.vertices)
        hubs.update(u for u, _ in ways_in)
        if any(u in inside for u, _ in ways_in):
            return None
        needs.append(max(part.rounds, min(trees.need[v] for _, v in ways_in)))
    needs += [trees.need[root] for hub in hubs for root in trees.branches(hub)]
    needs.sort()
    unhindered = [trees.distance[hub] for hub in hubs]
    held_up = [game.earliest[trees.index[hub]] for hub in hubs]
    for arrivals in unhindered, held_up:
        for need in sorted({0, *needs}):
            count = len(needs) - bisect_left(needs, need)
            calls = sum(max(0, refuted.deadline - need - arrival) for arrival in arrivals)
            if calls < count:
                text = _shortage(refuted, hubs, count, need)
                return Reason(
                    f"{text} {_supply(refuted, arrivals, calls, arrivals is held_up)}", hubs
                )
    return None


def _shortage(refuted: Refuted, hubs: set[int], count: int, need: int) -> str:
    text = (
        f"{counted(count, 'separate part')} of the graph{refuted.with_targets} can be reached only "
        f"through {refuted.named(hubs)}, and each needs a call of its own"
    )
    if need:
        rounds = counted(need, "more round")
        text += f" by round {refuted.deadline - need:,}, as it takes at least {rounds}"
    return f"{text}."


def _supply(refuted: Refuted, arrivals: list[int], calls: int, is_held_up: bool) -> str:
    time = f"time for only {counted(calls, 'such call')}."
    if arrivals == [0]:
        return f"That vertex has {time}"
    if len(arrivals) == 1:
        text = f"that vertex cannot be informed before round {arrivals[0]:,}, which leaves {time}"
    elif is_held_up:
        text = f"those vertices together have {time}"
    else:
        text = f"even if informed along shortest paths, those vertices together have {time}"
    if is_held_up:
        return f"If the {refuted.in_trees} along the way are to be informed in time, {text}"
    return text.capitalize()
