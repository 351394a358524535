"""The search for instances on which an upper bound is far off: change the worst ones so far."""

from __future__ import annotations

from fractions import Fraction
from random import Random

from broadcast.model.instance import Instance
from broadcast.validation.instances.classes import GraphClass
from broadcast.validation.instances.minors import fingerprint
from broadcast.validation.instances.mutations import mutated

_VERTICES, _MOST_VERTICES = 40, 64  # by default, and if the class asks for more
_TRIES = 200


class RatioSearch:
    """It keeps the worst instance for each optimum.

    With a single worst one it would never leave the tiny graphs, where one round is a large ratio.
    """

    def __init__(self, graph_class: GraphClass, seed: int) -> None:
        self._class, self._rng = graph_class, Random(f"{seed} search")
        self._most_vertices = min(graph_class.max_vertices or _VERTICES, _MOST_VERTICES)
        self._worst: dict[int, tuple[Fraction, Instance]] = {}
        self._seen: set[int] = set()

    def note(self, instance: Instance, optimum: int, ratio: Fraction) -> None:
        if instance.n > self._most_vertices:
            return
        self._seen.add(fingerprint(instance))
        # A tie goes to the newcomer, so that the search drifts across level ground.
        if optimum not in self._worst or ratio >= self._worst[optimum][0]:
            self._worst[optimum] = ratio, instance

    def mutant(self) -> Instance | None:
        """None if the class seems to hold nothing new nearby."""
        ranked = sorted(self._worst.values(), key=lambda pair: pair[0], reverse=True)
        weights = [0.7**rank for rank in range(len(ranked))]
        for _ in range(_TRIES if ranked else 0):
            [(_, parent)] = self._rng.choices(ranked, weights)
            child = mutated(self._rng, parent)
            is_new = fingerprint(child) not in self._seen
            if is_new and 1 < child.n <= self._most_vertices and child in self._class:
                self._seen.add(fingerprint(child))
                return child
        self._worst.clear()  # or every later step would try as long in vain
        return None
