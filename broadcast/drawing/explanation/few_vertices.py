"""The few vertices that a proof needs to be informed: it holds even if the rest may be left out.

In `weights` those are the vertices and regions of positive weight, as leaving out any other loses
nothing. In `lrat` they have the unit clauses "v is informed by round r". A proof could also lean on
a vertex without such a unit, so the verifier justifies the clauses again, with the rest optional.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from copy import copy

from broadcast.drawing.explanation.refuted import Reason, Refuted, Step
from broadcast_verify.clauses import Meanings
from broadcast_verify.game import Game
from broadcast_verify.reading import Rejected
from broadcast_verify.refutation import Windows, _split

_MOST_MARKED = 40


def too_far(refuted: Refuted) -> Reason | None:
    game, trees = refuted.game, refuted.trees
    required = {trees.core[v] for v in game.neighbours.keys() - game.sources - game.optional}
    needed: set[int] = set()
    inside: set[int] = set()
    for step, case in _leaves(refuted):
        if step.kind == "weights":
            needed |= required.intersection(v for v, w in refuted.weights(step).items() if w > 0)
            inside.update(*(region.vertices for region in refuted.regions(step)))
        elif step.kind == "lrat" and (units := _units(refuted, step, case)) is not None:
            needed |= {trees.core[v] for v in units}
        else:
            return None
        if len(needed) > _MOST_MARKED:
            return None
    if len(both := needed | (inside & required)) <= _MOST_MARKED:
        if not both or both >= required:
            return None
        all_of = {1: "", 2: "both "}.get(len(both), "all ")
        return _in_time(refuted, f"{refuted.named(both)} cannot {all_of}be informed", both)
    hubs = {u for u, _ in refuted.ways_in(inside)}
    if len(hubs) > _MOST_MARKED or any(trees.index[u] in game.sources for u in hubs):
        return None
    what = "vertices" if refuted.instance.targets is None else "targets"
    behind = f"the {what} that can be reached only through {refuted.named(hubs)}"
    if needed := needed - inside:
        behind += f", together with {refuted.named(needed)},"
    return _in_time(refuted, f"{behind} cannot all be informed", needed | hubs)


def _in_time(refuted: Refuted, claim: str, marked: set[int]) -> Reason:
    if not any(refuted.game.reserved.values()):
        return Reason(f"{claim} in time, even if no other vertex has to be.", marked)
    # A vertex of the core stands for its pendant trees too, even if it only relays.
    duty = f"every vertex that gets the message is also to inform the {refuted.in_trees} from it"
    return Reason(f"{claim} in time, if {duty}.", marked)


def _leaves(refuted: Refuted) -> Iterator[tuple[Step, Game]]:
    """Each step that ends a case, and a copy of the game with the windows of that case."""
    index = refuted.trees.index
    waiting: list[Windows] = [{}]
    for step in refuted.cases:
        case = copy(refuted.game)
        case.narrowed = waiting.pop()
        if step.kind == "split":
            vertex, callers = (
                index[step.fields["vertex"]],
                [index[u] for u in step.fields["callers"]],
            )
            first, second = _split(case, step.fields | {"vertex": vertex, "callers": callers})
            waiting += [case.narrowed | second, case.narrowed | first]
        else:
            yield step, case


def _units(refuted: Refuted, step: Step, case: Game) -> set[int] | None:
    """In the numbers of the game. None if they are many, or are not all that the clauses need."""
    meanings = Meanings(case)
    needed: set[int] = set()
    clauses = []
    for clause in _inputs(refuted.lines(step), meanings, refuted.trees.index):
        clauses.append(clause)
        for v, r, callees in (meanings.of[literal] for literal in clause if literal > 0):
            # After v's latest round too, as the verifier would let an idle neighbour call it then.
            if callees is None and (len(clause) == 1 or r > case.latest[v]):
                needed.add(v)
        if len(needed) > _MOST_MARKED + len(case.sources):
            return None
    needed -= case.sources | case.optional
    case.optional = case.neighbours.keys() - case.sources - needed
    try:
        for clause in clauses:
            meanings.justify(0, clause)
    except Rejected:
        return None
    return needed


def _inputs(lines: Iterable[str], meanings: Meanings, index: dict[int, int]) -> Iterator[list[int]]:
    """The input clauses. Their variables are declared on the way."""
    for words in (line.split() for line in lines if line[0] in "vi"):
        if words[0] == "i":
            yield list(map(int, words[2:-1]))
        else:
            u, r, *callees = map(int, words[3:])
            meanings.declare(int(words[1]), words[2], [index[u], r, *(index[v] for v in callees)])
