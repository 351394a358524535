"""A depth-first search on bit sets, for a protocol on a small graph. It proves no lower bound."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from broadcast.model.evidence import Call, Schedule
from broadcast.model.instance import Instance

FOUND_BY = "a depth-first search"

# The round, who is still to call in it, who is uninformed, and the calls so far.
_State = tuple[int, int, int, tuple[Call, ...]]


def find_schedule(instance: Instance, deadline: int, effort: int) -> Schedule | None:
    """A protocol that meets the deadline, or None if `effort` steps find none.

    A step tries one call. With enough of them, the search finds a protocol whenever one exists.
    """
    calls = find_calls(neighbour_masks(instance), instance.sources, deadline, effort)
    return None if calls is None else Schedule(calls, FOUND_BY)


def neighbour_masks(instance: Instance) -> list[int]:
    masks = [0] * instance.n
    for u, v in instance.edges:
        masks[u] |= 1 << v
        masks[v] |= 1 << u
    return masks


def find_calls(
    masks: Sequence[int], sources: Iterable[int], deadline: int, effort: int
) -> list[Call] | None:
    """`find_schedule` on masks. A vertex idles only if all its neighbours have been called."""
    everyone = (1 << len(masks)) - 1
    deadline = min(deadline, len(masks))
    stack: list[_State] = [(0, 0, everyone - sum(1 << source for source in sources), ())]
    seen: dict[tuple[int, int], int] = {}  # the first round in which each position came up
    while stack and effort > 0:
        effort -= 1
        r, waiting, rest, calls = stack.pop()
        if not rest:
            return list(calls)
        u, callees, waiting = _next_caller(masks, waiting, rest)
        position = waiting | 1 << u if callees else 0, rest
        if seen.get(position, deadline) <= r:
            continue
        seen[position] = r
        if not callees:
            r, informed = r + 1, everyone ^ rest
            if r == deadline:
                if last := _last_round(masks, informed, rest):
                    return [*calls, *((r, u, v) for u, v in last.items())]
                continue
            if not _within_reach(masks, informed, rest, deadline - r + 1):
                continue
            u, callees, waiting = _next_caller(masks, informed, rest)
        choices = []
        while callees:
            v = callees.bit_length() - 1
            callees ^= 1 << v
            choices.append(((masks[v] & rest).bit_count(), v))
        choices.sort()  # the callee with most to pass the news to is popped first
        for _, v in choices:
            stack.append((r, waiting, rest ^ 1 << v, (*calls, (r, u, v))))
    return None


def _next_caller(masks: Sequence[int], waiting: int, rest: int) -> tuple[int, int, int]:
    """The waiting vertex with the least choice, its choice, and the others that have any."""
    caller, choice, fewest, others = 0, 0, len(masks), 0
    while waiting:
        u = waiting.bit_length() - 1
        waiting ^= 1 << u
        if callees := masks[u] & rest:
            others |= 1 << u
            if callees.bit_count() < fewest:
                caller, choice, fewest = u, callees, callees.bit_count()
    return caller, choice, others & ~(1 << caller)


def _within_reach(masks: Sequence[int], informed: int, rest: int, rounds: int) -> bool:
    """Whether counting and distance leave a chance of informing the rest in so many rounds."""
    capacity = layer = 0
    while informed:
        u = informed.bit_length() - 1
        informed ^= 1 << u
        callees = masks[u] & rest
        layer |= callees
        capacity += (1 << rounds) - (1 << rounds >> callees.bit_count())
    if capacity < rest.bit_count():
        return False
    while (rest := rest & ~layer) and (rounds := rounds - 1):
        beyond = 0
        while layer:
            u = layer.bit_length() - 1
            layer ^= 1 << u
            beyond |= masks[u]
        layer = beyond & rest
    return not rest


def _last_round(masks: Sequence[int], informed: int, rest: int) -> dict[int, int] | None:
    """A callee for some of the informed, such that all the rest are called: a matching."""
    callee_of: dict[int, int] = {}
    free = untried = informed

    def place(v: int) -> bool:
        nonlocal free, untried
        if callers := masks[v] & free:
            u = callers.bit_length() - 1
            free ^= 1 << u
            callee_of[u] = v
            return True
        while callers := masks[v] & untried:
            u = callers.bit_length() - 1
            untried ^= 1 << u
            if place(callee_of[u]):
                callee_of[u] = v
                return True
        return False

    while rest:
        v = rest.bit_length() - 1
        rest ^= 1 << v
        untried = informed
        if not place(v):
            return None
    return callee_of
