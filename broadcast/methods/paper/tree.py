"""Lemma 2: broadcasting in a tree (Proskurowski; Slater, Cockayne and Hedetniemi)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import accumulate

from broadcast.methods.elementary.folding import refuted_by_folding
from broadcast.methods.elementary.tree_schedule import schedule_along
from broadcast.model.errors import NotApplicableError
from broadcast.model.evidence import Evidence, Question, Schedule
from broadcast.model.graph import counted
from broadcast.model.instance import Instance


def in_reach(instance: Instance) -> bool:
    return len(instance.sources) == 1 and instance.cyclomatic_number == 0


def search(instance: Instance, question: Question) -> Iterator[Evidence]:
    _require_tree(instance)
    return _evidence(instance, question.deadline)


def optimal_protocol(instance: Instance) -> Schedule:
    """Lemma 2: every vertex calls its slowest subtree first. A subtree with no target is left."""
    parent, order = instance.forest
    return schedule_along(instance, parent, "the tree algorithm", order)


def rounds_to_serve(needs: Iterable[int]) -> int:
    """Lemma 2's recurrence: b(T, v), given b(Tᵢ, uᵢ) for each child uᵢ of v."""
    ordered = sorted(needs, reverse=True)
    return max([place + need for place, need in enumerate(ordered, 1)]) if ordered else 0


def times_from_all_sources(instance: Instance) -> list[int]:
    """b(T, v) for every vertex v, in two passes. It does not matter which is the source."""
    _require_tree(instance)
    parent, order = instance.forest
    neighbours = instance.neighbours
    below = [0] * instance.n  # what v needs for its own subtree
    for v in reversed(order):
        below[v] = rounds_to_serve([below[u] for u in neighbours[v] if u != parent[v]])
    above = [0] * instance.n  # what v's parent needs for the rest, if v calls it
    times = [0] * instance.n
    for v in order:
        branches = [(above[v] if u == parent[v] else below[u], u) for u in neighbours[v]]
        branches.sort(reverse=True)
        ends = [place + need for place, (need, _) in enumerate(branches, 1)]
        before = list(accumulate(ends, max, initial=0))
        times[v] = before.pop()
        after = 0
        for (_, u), end in zip(reversed(branches), reversed(ends), strict=True):
            # Without u, the branches behind it are each called a round sooner.
            above[u] = max(before.pop(), after - 1)
            after = max(after, end)
    return times


def _evidence(instance: Instance, deadline: int | None) -> Iterator[Evidence]:
    schedule = optimal_protocol(instance)
    if deadline is None or schedule.rounds <= deadline:
        yield schedule
    if schedule.rounds > (0 if deadline is None else deadline):
        yield refuted_by_folding(schedule.rounds - 1)


def _require_tree(instance: Instance) -> None:
    if len(instance.sources) > 1:
        raise NotApplicableError(
            "the method 'tree' takes a single source; use 'auto' or 'cyclomatic'"
        )
    if instance.cyclomatic_number > 0:
        extra = counted(instance.cyclomatic_number, "edge")
        raise NotApplicableError(
            f"the method 'tree' needs a tree, and this graph has {extra} more than a tree; "
            "use 'auto', or 'cyclomatic' if they are few"
        )
