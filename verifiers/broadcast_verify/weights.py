"""The weights argument: even a generous count of what the sources can collect falls short."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from .game import Game
from .reading import Rejected, Step, array, integer

MOST_DISTINCT = 8
Call = tuple[int, int]


def check_weights(game: Game, step: Step, lines: Iterator[str]) -> None:
    core = sorted(game.neighbours)
    given = array(step.get("weights"), "the weights of the core", len(core))
    weight = {v: integer(w, "a weight") for v, w in zip(core, given, strict=True)}
    distinct = integer(step.get("distinct", 0), "distinct", 0, MOST_DISTINCT)
    weight |= dict.fromkeys(game.sources, 0)
    # A protocol may leave an optional vertex out, and then collects nothing for it.
    amounts = [min(0, w) if v in game.optional else w for v, w in weight.items()]
    # For each round: the prizes that a call is worth in addition, up to that round.
    prizes: dict[int, Counter[Call]] = defaultdict(Counter)
    for prize, inside, by in read_regions(game, step):
        amounts.append(prize)
        prizes[by].update(dict.fromkeys(ways_in(game, inside), prize))
    # No protocol needs to collect more than this, so capping at it keeps the numbers small.
    needed, cap = sum(amounts), sum(w for w in amounts if w > 0)
    collected = _most_collected(game, weight, prizes, distinct, cap, needed)
    if collected >= needed:
        raise Rejected(
            "weights",
            f"{game.graph.name(min(game.sources))} and any other sources could collect "
            f"{collected} by round {game.deadline}, and only {needed} is needed",
        )


def read_regions(game: Game, step: Step) -> Iterator[tuple[int, set[int], int]]:
    """Sets that some call must enter from outside: the weight for doing so, and the last round."""
    for given in array(step.get("regions", []), "the regions"):
        prize, members = array(given, "a weight and its region", 2)
        if type(members) is int and game.parts:
            inside, by = game.parts[integer(members, "a part's number", 0, len(game.parts) - 1)]
        else:
            inside = {game.vertex(v, "a member of a region") for v in array(members, "a region")}
            by = game.deadline
            if inside <= game.optional or not inside.isdisjoint(game.sources):
                raise Rejected("weights", "a region must have a needed vertex, and no source")
        yield integer(prize, "the weight of a region", 0), inside, by


def ways_in(game: Game, inside: set[int]) -> list[Call]:
    return [(u, v) for v in inside for u in game.neighbours[v] - inside]


def _most_collected(
    game: Game,
    weight: dict[int, int],
    prizes: dict[int, Counter[Call]],
    distinct: int,
    cap: int,
    enough: int,
) -> int:
    """Calls may repeat vertices, but one with at most `distinct` callees uses an edge once.

    Only calls that gain something are looked at, so a bottleneck costs no more than its own size.
    """
    # Each edge of such a vertex has a bit; the other vertices do not tell their edges apart.
    bit: dict[int, dict[int, int]] = {}
    for u, around in game.neighbours.items():
        callees = around - game.sources
        bit[u] = {v: 1 << i for i, v in enumerate(callees)} if len(callees) <= distinct else {}
    # gain[u][used]: the most that u can collect after the current round, without the edges `used`.
    gain = {u: [0] * (1 << len(bit[u])) for u in bit}
    # gainful[u][v]: the worth of that call, its window, its bit, and the bit of the way back.
    gainful: dict[int, dict[int, tuple[int, range, int, int]]] = defaultdict(dict)
    prize: Counter[Call] = Counter()
    dormant = set(bit) - game.sources  # a call to one of these gains only its prize

    def admit(u: int, v: int) -> None:
        worth = weight[v] + prize.get((u, v), 0)
        gainful[u][v] = worth, game.window(u, v), bit[u].get(v, 0), bit[v].get(u, 0)

    changed = dict(gain)
    for r in range(game.deadline, min(game.earliest[source] for source in game.sources), -1):
        for v in dormant.intersection(changed):
            if weight[v] + gain[v][0] > 0:
                dormant.remove(v)
                for u in game.neighbours[v]:
                    admit(u, v)
        prize.update(prizes.get(r, {}))
        for u, v in prizes.get(r, {}):
            admit(u, v)
        changed = {}
        for u, calls in list(gainful.items()):
            if r <= game.earliest[u]:
                del gainful[u]
            elif r not in game.reserved[u]:
                best = then = gain[u]
                for v, (worth, rounds, edge, way_back) in calls.items():
                    in_all = min(cap, worth + gain[v][way_back])
                    if in_all > 0 and r in rounds:
                        best = [
                            most if used & edge else max(most, in_all + then[used | edge])
                            for used, most in enumerate(best)
                        ]
                changed[u] = best
        gain.update(changed)
        if sum(gain[source][0] for source in game.sources) >= enough:
            break  # gains only grow
    return sum(gain[source][0] for source in game.sources)
