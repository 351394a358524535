"""The weights argument: even a generous count of what the sources can collect falls short."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from .game import Game
from .reading import Rejected, Step, array, integer


def check_weights(game: Game, step: Step, lines: Iterator[str]) -> None:
    given = array(step.get("weights"), "the weights of the core", len(game.neighbours))
    weight = {v: integer(w, "a weight") for v, w in zip(sorted(game.neighbours), given, strict=True)}
    rebates = _rebates(game, step)
    needed = sum(w for v, w in weight.items() if v not in game.sources)
    # No protocol collects more than this, so capping at it keeps the numbers small.
    cap = sum(w for w in weight.values() if w > 0)
    cap += sum(abs(x) for by_round in rebates.values() for x in by_round.values())

    # A call is worth nothing once no positive weight or rebate can follow from it.
    rounds = [game.latest[v] for v, w in weight.items() if w > 0] + list(rebates)
    start = min(game.earliest[source] for source in game.sources)
    calls = {u: [(v, game.window(u, v)) for v in game.neighbours[u]] for u in game.neighbours}
    rebate: Counter[tuple[int, int]] = Counter()
    gain = dict.fromkeys(weight, 0)  # the most that a vertex can collect after the current round
    for r in range(max(rounds, default=0), start, -1):
        rebate.update(rebates.get(r, {}))
        worth = {v: weight[v] + gain[v] for v in weight}
        for u, callees in calls.items():
            if r > game.earliest[u] and r not in game.reserved[u]:
                offers = [worth[v] + rebate.get((u, v), 0) for v, when in callees if r in when]
                gain[u] = min(cap, gain[u] + max([0, *offers]))
        if sum(gain[source] for source in game.sources) >= needed:
            break  # gains only grow
    collected = sum(gain[source] for source in game.sources)
    if collected >= needed:
        raise Rejected(
            "weights",
            f"{game.graph.name(min(game.sources))} and any other sources could collect "
            f"{collected} by round {game.deadline}, and only {needed} is needed",
        )


def _rebates(game: Game, step: Step) -> dict[int, Counter[tuple[int, int]]]:
    """Per round r and call (u, v): what is added to that call in round r and all before it.

    A fare [u, v, r, x] charges x for u calling v by round r, and pays x for anyone but v calling
    u before round r. Whenever a protocol is charged it is also paid, so it never loses by fares.
    """
    rebates: dict[int, Counter[tuple[int, int]]] = defaultdict(Counter)
    for fare in array(step.get("fares", []), "fares"):
        caller, callee, by, amount = array(fare, "a fare", 4)
        u, v = game.vertex(caller, "a fare's caller"), game.vertex(callee, "a fare's callee")
        r, x = game.round(by), integer(amount, "a fare", 0)
        if u in game.sources:
            raise Rejected("weights", f"a fare is charged to the source, {game.graph.name(u)}")
        rebates[r][u, v] -= x
        for other in game.neighbours[u] - {v}:
            rebates[r - 1][other, u] += x
    return rebates
