"""Refutations, which prove lower bounds: a tree of cases with an argument at each leaf."""

from collections.abc import Callable, Iterator

from .chains import check_chains
from .cover import check_cover
from .game import Game
from .graph import Graph
from .lrat import check_lrat
from .parts import read_part
from .reading import Rejected, Step, array, brief, integer, next_step
from .weights import check_weights

Windows = dict[tuple[int, int], range]
DEEPEST_PART = 20


def check_refutation(graph: Graph, deadline: int, lines: Iterator[str], depth: int = 0) -> set[str]:
    """Check that the proof refutes the deadline. Return the kinds of step that it used."""
    if deadline >= graph.n - len(graph.sources):
        raise Rejected("claim", f"{deadline} rounds are enough, even at one call a round")
    step = next_step(lines)
    if step.get("kind") == "counting":
        wanted = len(graph.targets) + sum(source not in graph.targets for source in graph.sources)
        if len(graph.sources) << min(deadline, 64) >= wanted:
            raise Rejected("counting", f"doubling can inform {wanted} by round {deadline}")
        return {"counting"}
    if step.get("kind") == "distance":
        if graph.radius <= deadline:
            raise Rejected("distance", f"every vertex is in reach by round {deadline}")
        return {"distance"}
    fold = step.get("fold", True)
    if not isinstance(fold, bool):
        raise Rejected("malformed", f"fold must be true or false, not {brief(fold)}")
    game, kinds = Game(graph, deadline, fold), set()
    while step.get("kind") == "part" and graph.version >= 2:
        if depth == DEEPEST_PART:
            raise Rejected("part", f"parts are nested more than {DEEPEST_PART} deep")
        inside, question = read_part(game, step)
        too_few = integer(step.get("rounds"), "the rounds of a part", 0)
        kinds |= {"part"} | check_refutation(question, too_few, lines, depth + 1)
        game.parts.append((inside, deadline - too_few))
        step = next_step(lines)
    return kinds | _check_cases(game, step, lines)


def _check_cases(game: Game, step: Step, lines: Iterator[str]) -> set[str]:
    """Walk the tree of cases in preorder, without recursion."""
    kinds = set()
    # For each split above this step: the windows before it, and its second case if still to come.
    path: list[tuple[Windows, Windows | None]] = []
    while True:
        kind = step.get("kind")
        if kind == "split":
            first, second = _split(game, step)
            path.append((_narrow(game, first), second))
        elif isinstance(kind, str) and kind in LEAVES:
            LEAVES[kind](game, step, lines)
            while path:
                before, pending = path.pop()
                game.narrowed.update(before)
                if pending is not None:
                    path.append((_narrow(game, pending), None))
                    break
        else:
            raise Rejected("malformed", f"{brief(kind)} is not a kind of step that can stand here")
        kinds.add(kind)
        if not path:
            return kinds
        step = next_step(lines)


def _split(game: Game, step: Step) -> tuple[Windows, Windows]:
    """One of `callers` informs `vertex` by round `by`, or else none of them does."""
    v = game.vertex(step.get("vertex"), "the vertex of a split")
    by = game.round(step.get("by"))
    callers = {game.vertex(u, "a caller") for u in array(step.get("callers"), "callers")}
    first, second = {}, {}
    for u in game.neighbours[v]:
        rounds = game.window(u, v)
        early = max(0, by + 1 - rounds.start) if u in callers else 0
        # Only changes are kept, or nested splits would each hold every window of v.
        if early < len(rounds):
            first[u, v] = rounds[:early]
        if early:
            second[u, v] = rounds[early:]
    return first, second


def _narrow(game: Game, windows: Windows) -> Windows:
    """Enter a case. Return the windows that it replaces."""
    before = {call: game.window(*call) for call in windows}
    game.narrowed.update(windows)
    return before


def _check_folding(game: Game, step: Step, lines: Iterator[str]) -> None:
    if game.too_late is None:
        raise Rejected("folding", f"every pendant tree can finish by round {game.deadline}")


LEAVES: dict[str, Callable[[Game, Step, Iterator[str]], None]] = {
    "folding": _check_folding,
    "weights": check_weights,
    "lrat": check_lrat,
    "chains": check_chains,
    "cover": check_cover,
}
