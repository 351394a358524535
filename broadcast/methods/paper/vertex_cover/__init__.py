"""Theorem 3: graphs with a small vertex cover.

Find a minimum cover (`covers`), group the other vertices into twins (`twins`), guess the calls that
inform the cover (`skeleton`, `guessing`, `bounds`) and finish by maximum flow (`flow`).
"""

from __future__ import annotations

from collections.abc import Iterator

from broadcast.methods.paper.descent import descend
from broadcast.methods.paper.vertex_cover.covers import minimum_cover
from broadcast.methods.paper.vertex_cover.guessing import NAME, Guessing
from broadcast.methods.paper.vertex_cover.twins import TwinClasses
from broadcast.model.errors import NotApplicableError
from broadcast.model.evidence import Evidence, Question
from broadcast.model.instance import Instance

MOST_HUBS = 16
_MOST_HUBS_IN_SECONDS = 7


def find_hubs(instance: Instance, most: int = MOST_HUBS) -> list[int] | None:
    """A smallest vertex cover that includes the sources, or None if it has more than `most`."""
    return minimum_cover(instance.neighbours, most, instance.sources)


def in_reach(instance: Instance) -> bool:
    return find_hubs(instance, _MOST_HUBS_IN_SECONDS) is not None


def search(instance: Instance, question: Question) -> Iterator[Evidence]:
    hubs = find_hubs(instance)
    if hubs is None:
        raise NotApplicableError(
            f"the method '{NAME}' needs a vertex cover of at most {MOST_HUBS} vertices, the "
            "sources included, and this graph has none; use the method 'auto'"
        )
    return descend(Guessing(TwinClasses(instance, hubs)).decide, instance, question)
