"""Hall's theorem: hubs have only so many calls, and each region between them needs one.

Remove the busiest vertices. Each component that is left must be entered from one of them, and
early enough to finish. That is a bipartite matching, whose size does not grow with the rounds.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache, partial
from typing import cast

from broadcast.engine.verification import Checker
from broadcast.methods.auto import tuning
from broadcast.methods.auto.attempt import Attempt, last_refuted, whole_core
from broadcast.methods.auto.hubs.cut_vertices import CutVertices
from broadcast.methods.auto.hubs.delays import refute_with_delays
from broadcast.methods.auto.hubs.matching import shortage
from broadcast.methods.auto.hubs.regions import regions_between_hubs, timed_regions
from broadcast.methods.elementary.folding import Folding
from broadcast.methods.elementary.weights import Region, WeightsWriter
from broadcast.model.evidence import Evidence, Refutation
from broadcast.model.instance import Instance
from broadcast_encodings.core import Core


def count_calls(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    folding, deadlines = Folding.of(instance), attempt.deadlines
    core = whole_core(folding, deadlines[0])
    arguments = [partial(_by_a_cut_vertex, CutVertices(folding, core))]
    arguments += [partial(_by_matching, regions) for regions in _levels(folding, core)]
    for argument in arguments:
        refute = cache(lambda t, argument=argument: argument(whole_core(folding, t)))
        if (deadline := last_refuted(deadlines, refute)) is not None:
            yield cast(Refutation, refute(deadline))
            deadlines = range(deadline + 1, deadlines.stop)


def count_calls_with_delays(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    folding, checker = Folding.of(instance), Checker(instance)
    levels = _levels(folding, whole_core(folding, attempt.deadlines[0]))
    rounds = tuning.ROUNDS_OF_DELAY + int(math.log10(attempt.effort))
    for deadline in attempt.deadlines:
        core = whole_core(folding, deadline)
        # Only what is short when every hub has the longest delay can be short with less.
        delayed = [r + rounds * (v not in core.sources) for v, r in enumerate(core.earliest)]
        shortages = (shortage(core, regions, delayed) for regions in levels)
        short = dict.fromkeys(tuple(sorted(each.regions)) for each in shortages if each)
        found = (refute_with_delays(core, regions, rounds) for regions in short)
        refutation = next((each for each in found if each and checker.accepts(each)), None)
        if refutation is None:
            return
        yield refutation


def _levels(folding: Folding, core: Core) -> list[list[Region]]:
    """The regions for each number of hubs; first where they are the most for that number."""
    levels = list(regions_between_hubs(core))[::-1]
    crowding = {k: len(sets) / 2**k for k, sets in enumerate(levels) if len(sets) > 1}
    ranked = sorted(crowding, key=crowding.__getitem__, reverse=True)
    return [timed_regions(folding, core, levels[k]) for k in ranked]


def _by_a_cut_vertex(cut_vertices: CutVertices, core: Core) -> Refutation | None:
    found = cut_vertices.tightened(core)
    return found if isinstance(found, Refutation) else None


def _by_matching(regions: list[Region], core: Core) -> Refutation | None:
    found, writer = shortage(core, regions, core.earliest), WeightsWriter(core)
    return found and writer.refutation("weights", [found.step(core, writer)])
