"""Small instances that exact solvers may find slow."""

import networkx as nx

from broadcast.formats import read_graph
from broadcast.methods.elementary.folding import Folding
from broadcast.methods.oracles.sat import decide_core
from broadcast.validation.instances.mutations import mutated
from broadcast.validation.instances.references import certified_reference
from mining.finds import Find, from_edges

_WINDMILLS = (9, 4), (10, 6), (12, 9)
_REGULAR = (100, 3, 8), (102, 4, 7), (126, 7, 7), (128, 7, 7)  # n, degree, rounds
_STARTS = "random-hubs:24,4", "random-hubs:30,5"
_MOST_VERTICES, _STEPS = 48, 300
_FIRST_CONFLICTS, _ENOUGH_CONFLICTS, _ALL_CONFLICTS = 50, 50_000, 200_000


def candidates(rng):
    for blades, size in _WINDMILLS:
        why = f"a windmill of {blades} cliques of {size}, every order of which fails alike"
        yield Find("slow", from_edges(nx.windmill_graph(blades, size).edges), why)
    for n, degree, rounds in _REGULAR:
        why = (
            f"{degree}-regular, and {rounds} rounds reach at most {_reach(degree, rounds)} vertices"
        )
        yield Find("slow", from_edges(read_graph(f"random-regular:{n},{degree},1").edges), why)
    for start in _STARTS:
        why = f"a search from {start} raised the conflicts of CaDiCaL"
        yield Find("slow", _climb(rng, from_edges(read_graph(start).edges)), why)


def _reach(degree, rounds):
    """The source can call `degree` times, and every other vertex once less."""
    new = [1]
    for r in range(1, rounds + 1):
        new.append((r <= degree) + sum(new[max(1, r - degree + 1) :]))
    return sum(new)


def _climb(rng, best):
    """Keep any mutant that resists as many conflicts as the best, even after folding.

    Its effort is counted in steps and conflicts, so that it can be repeated.
    """
    deadline = certified_reference(best, None).optimum - 1
    conflicts, spent = _FIRST_CONFLICTS, 0
    for _ in range(_STEPS):
        mutant = mutated(rng, best)
        nearby = (deadline, deadline + 1, deadline - 1) if mutant.n <= _MOST_VERTICES else ()
        if hard := next((t for t in nearby if _resists(mutant, t, conflicts)), None):
            best, deadline, spent = mutant, hard, spent + 3 * conflicts
            while conflicts < _ENOUGH_CONFLICTS and _resists(best, deadline, 2 * conflicts):
                conflicts *= 2
            if conflicts >= _ENOUGH_CONFLICTS or spent > _ALL_CONFLICTS:
                break
    return best


def _resists(instance, deadline, conflicts):
    folding = Folding(instance)
    core = folding.core(deadline)
    return core is not None and decide_core(folding, core, conflicts, seed=0) is None
