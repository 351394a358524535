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
    worth = {(u, v): weight[v] for u in core for v in game.neighbours[u] - game.sources}
    # A protocol may leave an optional vertex out, and then collects nothing for it.
    amounts = [min(0, w) if v in game.optional else w for v, w in weight.items()]
    for prize, inside in read_regions(game, step):
        amounts.append(prize)
        for call in ways_in(game, inside):
            worth[call] += prize
    # No protocol needs to collect more than this, so capping at it keeps the numbers small.
    needed, cap = sum(amounts), sum(w for w in amounts if w > 0)
    collected = _most_collected(game, worth, distinct, cap, needed)
    if collected >= needed:
        raise Rejected(
            "weights",
            f"{game.graph.name(min(game.sources))} and any other sources could collect "
            f"{collected} by round {game.deadline}, and only {needed} is needed",
        )


def read_regions(game: Game, step: Step) -> Iterator[tuple[int, set[int]]]:
    """Sets that some call must enter from outside, each with a weight for doing so."""
    for given in array(step.get("regions", []), "the regions"):
        prize, members = array(given, "a weight and its region", 2)
        inside = {game.vertex(v, "a member of a region") for v in array(members, "a region")}
        if inside <= game.optional or not inside.isdisjoint(game.sources):
            raise Rejected("weights", "a region must have a vertex that is needed, and no source")
        yield integer(prize, "the weight of a region", 0), inside


def ways_in(game: Game, inside: set[int]) -> list[tuple[int, int]]:
    return [(u, v) for v in inside for u in game.neighbours[v] - inside]


def _most_collected(
    game: Game, worth: dict[tuple[int, int], int], distinct: int, cap: int, enough: int
) -> int:
    """Calls may repeat vertices, but one with at most `distinct` callees uses an edge once."""
    callees_of = {u: around - game.sources for u, around in game.neighbours.items()}
    # Each edge of such a vertex has a bit; the other vertices do not tell their edges apart.
    bit = {
        u: {v: 1 << i for i, v in enumerate(around)} if len(around) <= distinct else {}
        for u, around in callees_of.items()
    }
    calls = {
        u: [(v, worth[u, v], game.window(u, v), bit[u].get(v, 0), bit[v].get(u, 0)) for v in around]
        for u, around in callees_of.items()
    }
    # gain[u][used]: the most that u can collect after the current round, without the edges `used`.
    gain = {u: [0] * (1 << len(bit[u])) for u in calls}
    last = max((game.latest[v] for (_, v), w in worth.items() if w > 0), default=0)
    for r in range(last, min(game.earliest[source] for source in game.sources), -1):
        later = dict(gain)
        for u, callees in calls.items():
            if r <= game.earliest[u] or r in game.reserved[u]:
                continue
            best = then = later[u]
            for v, at_once, rounds, edge, way_back in callees:
                in_all = min(cap, at_once + later[v][way_back])
                if in_all > 0 and r in rounds:
                    best = [
                        most if used & edge else max(most, in_all + then[used | edge])
                        for used, most in enumerate(best)
                    ]
            gain[u] = best
        if sum(gain[source][0] for source in game.sources) >= enough:
            break  # gains only grow
    return sum(gain[source][0] for source in game.sources)
