"""The evidence from each vertex, and the bounds that follow for all of them.

The rules of deduction are those of docs/every-source.md, and the verifier's own code applies them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from broadcast.engine.verification import Checker
from broadcast.formats.certificates.known import Automorphism
from broadcast.methods.elementary.linear_bounds import counting_or_distance
from broadcast.methods.elementary.tree_schedule import schedule_along
from broadcast.model.errors import DisagreementError
from broadcast.model.evidence import Evidence, Refutation, Schedule
from broadcast.model.instance import Instance, adjacency, components, search_forest
from broadcast.questions.all_sources.shelf import new_shelf
from broadcast_verify.deduction import doublings, spread, times_along

NO_BOUND = 2**64


class Store:
    """Takes only evidence that has been verified. Until `deduce`, each source stands alone."""

    def __init__(self, instance: Instance) -> None:
        self.instance, n = instance, instance.n
        self.checker = Checker(instance)
        self.lowers, self.uppers = [0] * n, [NO_BOUND] * n
        self.proved = [0] * n  # below `lowers` where a "no" still lacks its proof
        self.refuted = [0] * n  # what the vertex's own refutation proves
        self.served = [NO_BOUND] * n  # what the best protocol that it can use proves
        self.automorphisms: list[Automorphism] | None = None
        self.orbits: Sequence[Sequence[int]] = ()
        self.is_tree = False
        self._shelf = new_shelf(n)
        self._refutation_of: dict[int, int] = {}  # places on the shelf
        self._protocol_for: dict[int, tuple[int, int]] = {}  # its source, and its place
        self.shares = False
        self._floor = 0  # a lower bound that needs no evidence
        self._steps: Sequence[Sequence[int]] = ()
        self._alike: Sequence[Sequence[int]] = ()

    def from_source(self, source: int) -> Instance:
        ours = self.instance
        instance = Instance(ours.labels, ours.edges, (source,), ours.targets)
        vars(instance)["neighbours"] = ours.neighbours  # built once for all the sources
        return instance

    def deduce(self, automorphisms: Sequence[Automorphism], shares: bool) -> None:
        """From now on bounds hold for whole orbits. With `shares`, the other rules apply too."""
        everyone, old = range(self.instance.n), self.automorphisms or []
        automorphisms = old + [image for image in automorphisms if image not in old]
        self._alike = self.checker.check_automorphisms(automorphisms)
        self.orbits = list(components(self._alike))
        self._steps = self._steps or [()] * self.instance.n
        self.automorphisms = automorphisms
        if shares and not self.shares:
            self.shares, self._steps = True, self.instance.neighbours
            # The header of a certificate needs a refutation of its own for what holds of all.
            if counting := counting_or_distance(self.instance):
                self.checker.check(counting)
                self.add(self.instance.sources[0], counting)
            self._floor = doublings(len(self.instance.wanted))
            for bounds in self.lowers, self.proved:
                bounds[:] = [max(bound, self._floor) for bound in bounds]
            for source, place in sorted(set(self._protocol_for.values())):
                self._serve(source, self._shelf[place], place)
        self._spread(self.uppers, +1, [v for v in everyone if self.uppers[v] < NO_BOUND])
        for bounds in self.lowers, self.proved:
            self._spread(bounds, -1, [v for v in everyone if bounds[v] > self._floor])

    def add(self, source: int, evidence: Evidence) -> None:
        if isinstance(evidence, Schedule):
            self._serve(source, evidence)
        else:
            lower = evidence.deadline + 1
            if evidence.proof is not None and lower > self.refuted[source]:
                self._shelf.append(evidence)
                self._refutation_of[source], self.refuted[source] = len(self._shelf) - 1, lower
            for bounds in (self.lowers,) if evidence.proof is None else (self.lowers, self.proved):
                if lower > bounds[source]:
                    bounds[source] = lower
                    self._spread(bounds, -1, [source])
        for v in range(self.instance.n) if self._alike else [source]:
            if self.uppers[v] < self.lowers[v]:
                raise DisagreementError(
                    f"{self.lowers[v] - 1} rounds were refuted from a source that has a protocol "
                    f"of {self.uppers[v]} rounds"
                )

    def add_tree_times(self, times: list[int]) -> None:
        """A protocol must have been added, and a refutation from one of the slowest vertices."""
        self._protocol_for = dict.fromkeys(range(len(times)), min(self._protocol_for.values()))
        self.lowers, self.proved, self.uppers, self.served = (list(times) for _ in range(4))
        self.is_tree = True

    def refutation(self, source: int) -> Refutation | None:
        """Its own, which may prove less than is known."""
        place = self._refutation_of.get(source)
        return None if place is None else self._shelf[place]

    def schedule(self, source: int) -> Schedule | None:
        """A protocol that meets the source's upper bound, made by the rules that gave the bound."""
        if self.uppers[source] == NO_BOUND:
            return None
        *way, v = self._way_to_protocol(source)
        origin, place = self._protocol_for[v]
        schedule: Schedule = self._shelf[place]
        if origin == source and schedule.rounds <= self.uppers[source]:
            return schedule
        tree = adjacency(self.instance.n, (call[1:] for call in schedule.calls))
        parent = search_forest(tree, [v])[0]
        for u in reversed(way):
            if image := self._taking(v, u):
                before, parent = parent, parent.copy()
                for x, above in enumerate(before):
                    parent[image.get(x, x)] = image.get(above, above)
            else:
                parent[v], parent[u] = u, -1
            v = u
        schedule = schedule_along(self.from_source(source), parent, schedule.found_by)
        self.checker.check(schedule, source)
        return schedule

    def protocols(self) -> list[tuple[int, int]]:
        """The sources and places of enough protocols to give every upper bound."""
        needed = self._underived(self.uppers, +1, self.served)
        return sorted({self._protocol_for[v] for v in needed if v in self._protocol_for})

    def refuted_sources(self) -> list[int]:
        """Enough of them to give every lower bound that is proved."""
        needed = self._underived(self.proved, -1, self.refuted)
        return sorted(v for v in needed if self.refuted[v] > self._floor)

    def protocol_at(self, place: int) -> Schedule:
        schedule: Schedule = self._shelf[place]
        return schedule

    def _serve(self, source: int, schedule: Schedule, place: int | None = None) -> None:
        times = times_along(source, schedule.calls) if self.shares else {source: schedule.rounds}
        if better := [v for v, time in times.items() if time < self.uppers[v]]:
            if place is None:
                place = len(self._shelf)
                self._shelf.append(schedule)
            for v in better:
                self._protocol_for[v] = source, place
                self.served[v] = self.uppers[v] = times[v]
            self._spread(self.uppers, +1, better)

    def _spread(self, bounds: list[int], sign: int, start: Sequence[int]) -> None:
        if self._alike:
            try:
                spread(bounds, sign, start, self._steps, self._alike)
            except BaseException:  # Ctrl-C, after which the members of an orbit must still agree
                spread(bounds, sign, range(self.instance.n), self._steps, self._alike)
                raise

    def _underived(self, bounds: list[int], sign: int, own: list[int]) -> Iterator[int]:
        """A vertex that has the evidence, from each orbit whose bound no neighbour gives it."""
        if not self._alike:
            yield from range(self.instance.n)
        for orbit in self.orbits:
            value = sign * bounds[orbit[0]]
            if all(sign * bounds[u] >= value for u in self._steps[orbit[0]]):
                yield min(orbit, key=lambda v: sign * own[v])

    def _way_to_protocol(self, source: int) -> list[int]:
        """The steps that explain the source's bound, up to a vertex that a protocol serves."""
        uppers, came_from, queue = self.uppers, {source: source}, [source]
        for v in queue:
            if self.served[v] <= uppers[v]:
                break
            for u in *self._alike[v], *(u for u in self._steps[v] if uppers[u] < uppers[v]):
                if u not in came_from:
                    came_from[u] = v
                    queue.append(u)
        way = [v]
        while way[-1] != source:
            way.append(came_from[way[-1]])
        return way[::-1]

    def _taking(self, v: int, u: int) -> Automorphism | None:
        for image in self.automorphisms or ():
            if image.get(v) == u:
                return image
            if image.get(u) == v:
                return {w: x for x, w in image.items()}
        return None


def pieces_of(store: Store) -> Iterator[tuple[tuple[int, ...], Evidence]]:
    for source, place in store.protocols():
        yield (source,), store.protocol_at(place)
    for source in filter(store.refuted.__getitem__, range(store.instance.n)):
        if refutation := store.refutation(source):
            yield (source,), refutation
