"""The parts that a core falls into without its busiest hubs. Each takes a whole call to enter.

The relaxation does not see that by itself: a fraction of a call can go round a cycle and multiply.
"""

from __future__ import annotations

from broadcast.methods.auto import tuning
from broadcast.model.instance import components
from broadcast_encodings.core import Core


def regions_of(core: Core, hubs: int) -> list[list[int]]:
    """The parts of two or more vertices, as the sources and then one hub after another go."""
    busiest, found = _busiest(core, hubs), set()
    for count in range(len(busiest) + 1):
        parts = components(core.neighbours, {*core.sources, *busiest[:count]})
        found |= {
            tuple(sorted(part))
            for part in parts
            if len(part) > 1 and not core.optional >= set(part)
        }
    return [list(region) for region in sorted(found)]


def hangs_on_hubs(core: Core) -> bool:
    parts = components(core.neighbours, {*core.sources, *_busiest(core, tuning.FEW_HUBS)})
    return sum(1 for _ in parts) >= tuning.FEWEST_PARTS_OF_A_BACKBONE


def _busiest(core: Core, count: int) -> list[int]:
    load = {v: len(core.neighbours[v]) + len(core.reserved[v]) for v in core.others}
    return sorted(load, key=lambda v: -load[v])[:count]
