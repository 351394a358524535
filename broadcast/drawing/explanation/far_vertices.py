"""The few vertices that a clausal proof needs to be informed.

Its input clauses name them, as the units "v is informed by its latest round". A proof could also
lean on a vertex without such a unit, so the verifier justifies the clauses again, in a core where
every other vertex may be left out.
"""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from itertools import islice, takewhile

from broadcast.drawing.explanation.elementary import folding
from broadcast.drawing.explanation.refuted import MOST_MARKED, Reason, Refuted
from broadcast.model.graph import counted
from broadcast_verify.clauses import Meanings
from broadcast_verify.reading import Rejected


def lrat(refuted: Refuted) -> Reason:
    game = refuted.game
    if game.too_late is not None and (simpler := folding(refuted)):
        return simpler
    needed = _needed(refuted)
    if needed and len(needed) < len(game.neighbours) - len(game.sources):
        return refuted.too_far([refuted.trees.core[v] for v in needed])
    deductions = sum(line[0].isdigit() and "d" not in line for line in _lines(refuted))
    return Reason(
        "a search through all possible calls finds no protocol. It shows no small bottleneck, and "
        f"its proof takes {counted(max(1, deductions), 'deduction')}."
    )


def _lines(refuted: Refuted) -> Iterator[str]:
    return takewhile(lambda line: line[0] != "{", islice(refuted.proof, 1, None))


def _needed(refuted: Refuted) -> set[int] | None:
    """In the numbers of the game. None if they are many, or if the units do not show them all."""
    game, index = refuted.game, refuted.trees.index
    relaxed = copy(game)
    meanings = Meanings(relaxed)
    needed: set[int] = set()
    clauses = []
    for words in (line.split() for line in _lines(refuted) if line[0] in "vi"):
        if words[0] == "v":
            u, r, *callees = map(int, words[3:])
            meanings.declare(
                int(words[1]), words[2], [index[u], r, *map(index.__getitem__, callees)]
            )
            continue
        clauses.append(clause := list(map(int, words[2:-1])))
        for v, r, called in (meanings.of[literal] for literal in clause if literal > 0):
            # Past its latest round too: the verifier would let an idle neighbour call it then.
            if called is None and r >= game.latest[v] + (len(clause) > 1) and v not in game.sources:
                needed.add(v)
        if len(needed) > MOST_MARKED:
            return None
    relaxed.optional = game.neighbours.keys() - game.sources - needed
    try:
        for clause in clauses:
            meanings.justify(0, clause)
    except Rejected:
        return None
    return needed
