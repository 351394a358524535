"""Local search for a protocol that meets a deadline.

The state is a partial protocol. A vertex without a caller is an orphan: it keeps its own calls,
and costs more the earlier they need it. A move gives one vertex its cheapest caller and round, and
whoever is in the way becomes an orphan. Orphans that linger grow dearer, which fills in the dips.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from broadcast.auto.arcs import Arcs
from broadcast.auto.compiled import Floats, Ints, compiled
from broadcast.evidence import Call

_NOBODY = -1
_MOST_GROWTH = 1.6  # of an orphan's price, for each round that it is needed earlier
_NOISE = 0.1
_NOISES = 2**12
_IMPATIENCE = 0.003  # added to an orphan's urgency at each of its moves
_MOVES_TO_CALM_DOWN = 4096
_URGENCY_KEPT = 0.7


class _State(NamedTuple):
    caller: Ints
    arrival: Ints  # of a vertex that is not an orphan
    needed_by: Ints  # the latest arrival that its own calls allow
    callee: Ints  # [vertex, round]
    orphans: Ints  # their number, then the vertices
    place: Ints  # in `orphans`, or 0


def repair(arcs: Arcs, calls: Sequence[Call], patience: int, seed: int) -> list[Call] | None:
    """Start from what fits of `calls`. Give up after `patience` moves without fewer orphans."""
    n, rounds = arcs.free.shape
    state = _State(
        np.full(n, _NOBODY, np.int32),
        np.zeros(n, np.int32),
        arcs.latest.copy(),
        np.full((n, rounds), _NOBODY, np.int32),
        np.zeros(n + 1, np.int32),
        np.zeros(n, np.int32),
    )
    in_order = np.array(sorted(calls), np.int32).reshape(-1, 3)
    price = arcs.importance(_MOST_GROWTH)
    noise = np.random.default_rng(seed).gumbel(0, _NOISE, _NOISES)
    _begin(arcs, state, in_order)
    _search(arcs, state, price, noise, patience, seed % 2**32)
    if state.orphans[0]:
        return None
    made = zip(state.arrival.tolist(), state.caller.tolist(), range(n), strict=True)
    return [call for call in made if call[1] != _NOBODY]


@compiled
def _begin(arcs: Arcs, state: _State, calls: Ints) -> None:
    caller, arrival, needed_by, callee, orphans, place = state
    last_call = np.zeros(len(caller), np.int32)
    for i in range(len(calls)):
        u, v = calls[i, 1], calls[i, 2]
        if caller[u] != _NOBODY or arcs.earliest[u] == 0:
            r = last_call[u] + 1
            while r <= arcs.latest[v] and not arcs.free[u, r]:
                r += 1
            if r <= arcs.latest[v]:
                caller[v], callee[u, r] = u, v
                arrival[v] = last_call[v] = last_call[u] = r
                needed_by[u] = min(needed_by[u], r - 1)
    for v in range(len(caller)):
        if caller[v] == _NOBODY and arcs.earliest[v] > 0:
            orphans[0] += 1
            orphans[orphans[0]], place[v] = v, orphans[0]


@compiled
def _search(
    arcs: Arcs, state: _State, price: Floats, noise: Floats, patience: int, seed: int
) -> None:
    # The helpers are closures because Numba then inlines them without counting references.
    start, _, head, _, earliest, latest, free = arcs
    caller, arrival, needed_by, callee, orphans, place = state
    n = len(caller)
    urgency = np.ones(n)
    loss = np.zeros(len(price))  # of the moving vertex's callees, if it arrives in that round

    def draw(count: int) -> int:
        return int(np.random.random() * count)

    def pick() -> int:
        chance = np.random.random()
        if chance > 0.8:
            return draw(n)
        v = orphans[1 + draw(orphans[0])]
        for _ in range(1 + draw(4) if chance > 0.3 else 0):
            v = head[start[v] + draw(start[v + 1] - start[v])]
        return int(v)

    def cost(v: int) -> float:
        return float(urgency[v] * price[needed_by[v]])

    def orphan(v: int) -> None:
        u = caller[v]
        if u != _NOBODY:
            caller[v] = callee[u, arrival[v]] = _NOBODY
            while needed_by[u] < latest[u] and callee[u, needed_by[u] + 1] == _NOBODY:
                needed_by[u] += 1
            orphans[0] += 1
            orphans[orphans[0]], place[v] = v, orphans[0]

    def adopt(u: int, v: int, r: int) -> None:
        last = orphans[orphans[0]]
        orphans[place[v]], place[last] = last, place[v]
        orphans[0] -= 1
        place[v], caller[v], arrival[v], callee[u, r] = 0, u, r, v
        needed_by[u] = min(needed_by[u], r - 1)

    np.random.seed(seed)
    fewest, moves, last_gain = orphans[0], 0, 0
    while orphans[0] and moves - last_gain < patience:
        moves += 1
        if moves % max(_MOVES_TO_CALM_DOWN, n) == 0:
            for v in range(n):
                urgency[v] = 1 + (urgency[v] - 1) * _URGENCY_KEPT
        v = pick()
        if earliest[v] == 0:
            continue
        if place[v]:
            urgency[v] += _IMPATIENCE
        orphan(v)
        lost = 0.0
        for r in range(earliest[v], latest[v] + 1):
            if callee[v, r] != _NOBODY:
                lost += cost(callee[v, r])
            loss[r] = lost
        luck = draw(_NOISES)
        least, best_caller, best_round = cost(v) - noise[luck], _NOBODY, 0
        for arc in range(start[v], start[v + 1]):
            u = head[arc]
            if caller[u] == v:
                continue
            for r in range(max(earliest[u] + 1, earliest[v]), latest[v] + 1):
                if not free[u, r]:
                    continue
                luck = (luck + 1) % _NOISES
                total = loss[r] - noise[luck]
                if callee[u, r] != _NOBODY:
                    total += cost(callee[u, r])
                if place[u] or arrival[u] >= r:  # u must find a caller that is early enough
                    total += urgency[u] * price[min(needed_by[u], r - 1)]
                    total -= cost(u) if place[u] else 0.0
                if total < least:
                    least, best_caller, best_round = total, u, r
        if best_caller != _NOBODY:
            for r in range(needed_by[v] + 1, best_round + 1):
                if callee[v, r] != _NOBODY:
                    orphan(callee[v, r])
            if callee[best_caller, best_round] != _NOBODY:
                orphan(callee[best_caller, best_round])
            if arrival[best_caller] >= best_round:
                orphan(best_caller)
            adopt(best_caller, v, best_round)
        if orphans[0] < fewest:
            fewest, last_gain = orphans[0], moves
