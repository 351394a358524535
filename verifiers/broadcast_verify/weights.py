"""The weights argument: even a generous count of what the sources can collect falls short."""

from collections.abc import Iterator

from .game import Game
from .reading import Rejected, Step, array, integer

MOST_DISTINCT = 8


def check_weights(game: Game, step: Step, lines: Iterator[str]) -> None:
    core = sorted(game.neighbours)
    given = array(step.get("weights"), "the weights of the core", len(core))
    weight = {v: integer(w, "a weight") for v, w in zip(core, given, strict=True)}
    distinct = integer(step.get("distinct", 0), "distinct", 0, MOST_DISTINCT)
    weight |= dict.fromkeys(game.sources, 0)
    needed = sum(weight.values())
    collected = _most_collected(game, weight, distinct, needed)
    if collected >= needed:
        raise Rejected(
            "weights",
            f"{game.graph.name(min(game.sources))} and any other sources could collect "
            f"{collected} by round {game.deadline}, and only {needed} is needed",
        )


def _most_collected(game: Game, weight: dict[int, int], distinct: int, enough: int) -> int:
    """Calls may repeat vertices, but one with at most `distinct` callees uses an edge once."""
    callees_of = {u: around - game.sources for u, around in game.neighbours.items()}
    # Each edge of such a vertex has a bit; the other vertices do not tell their edges apart.
    bit = {
        u: {v: 1 << i for i, v in enumerate(around)} if len(around) <= distinct else {}
        for u, around in callees_of.items()
    }
    calls = {
        u: [(v, game.window(u, v), bit[u].get(v, 0), bit[v].get(u, 0)) for v in around]
        for u, around in callees_of.items()
    }
    # No protocol collects more than this, so capping at it keeps the numbers small.
    cap = sum(w for w in weight.values() if w > 0)
    # gain[u][used]: the most that u can collect after the current round, without the edges `used`.
    gain = {u: [0] * (1 << len(bit[u])) for u in weight}
    last = max((game.latest[v] for v, w in weight.items() if w > 0), default=0)
    for r in range(last, min(game.earliest[source] for source in game.sources), -1):
        later = dict(gain)
        for u, callees in calls.items():
            if r <= game.earliest[u] or r in game.reserved[u]:
                continue
            best = then = later[u]
            for v, rounds, edge, way_back in callees:
                worth = min(cap, weight[v] + later[v][way_back])
                if worth > 0 and r in rounds:
                    best = [
                        most if used & edge else max(most, worth + then[used | edge])
                        for used, most in enumerate(best)
                    ]
            gain[u] = best
        if sum(gain[source][0] for source in game.sources) >= enough:
            break  # gains only grow
    return sum(gain[source][0] for source in game.sources)
