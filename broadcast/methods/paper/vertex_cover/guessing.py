"""Branch and bound over the skeletons. Each flow that fails teaches a bound for all the rest."""

from __future__ import annotations

import math

from broadcast.methods.paper.bits import members
from broadcast.methods.paper.vertex_cover.bounds import HallSet, Outlook, hall_set
from broadcast.methods.paper.vertex_cover.flow import choose_relays, protocol, share_out
from broadcast.methods.paper.vertex_cover.skeleton import Skeleton, extensions, only_sources
from broadcast.methods.paper.vertex_cover.twins import TwinClasses
from broadcast.model.evidence import Call, Evidence, Refutation, Schedule, proof_line

NAME = "vertex-cover"


class _Found(Exception):
    def __init__(self, calls: list[Call]) -> None:
        self.calls = calls


class _Restart(Exception):
    """So much has been learnt that the first choices are worth making again."""


class _Node:
    """A skeleton, and the rounds that it needs by each of the learnt sets tried so far."""

    def __init__(self, twins: TwinClasses, skeleton: Skeleton) -> None:
        self.skeleton = skeleton
        self.outlook = Outlook(twins, skeleton)
        self.needs: list[float] = []


class Guessing:
    def __init__(self, twins: TwinClasses) -> None:
        self._twins = twins
        self._everything = hall_set(twins, (1 << len(twins.sizes)) - 1, (1 << twins.k) - 1)
        self._learnt = [self._everything]
        for c, hubs in enumerate(twins.hubs_of):
            if hubs.bit_count() == 1:
                self._learnt.append(hall_set(twins, 1 << c))
        self._killer = self._everything  # the set that closed the last case often closes the next
        self._deadline = 0
        self._restart_at = 0
        self._cited: dict[HallSet, int] = {}

    def decide(self, deadline: int) -> Evidence:
        """A protocol that meets the deadline, or a refutation with its proof."""
        self._deadline = deadline
        while True:
            self._restart_at = len(self._learnt) * 3 // 2 + 1
            self._cited = {}
            try:
                cases = self._refute(_Node(self._twins, only_sources(self._twins)))
            except _Found as found:
                return Schedule(found.calls, NAME)
            except _Restart:
                continue
            return Refutation(deadline, NAME, [self._proof(cases)])

    def _refute(self, node: _Node) -> list[int]:
        """The certificate's cases for all skeletons that begin with this one."""
        if closed := self._bound(node) or self._lack_of_relays(node.skeleton):
            return closed
        if not node.skeleton.waiting:
            return self._finish(node)
        if len(self._learnt) >= self._restart_at:
            raise _Restart
        caller = min(members(node.skeleton.active), key=node.skeleton.clock.__getitem__)
        children = [_Node(self._twins, s) for s in extensions(self._twins, node.skeleton, caller)]
        cases = [self._bound(child) for child in children]
        still_open = [i for i, case in enumerate(cases) if not case]
        for i in sorted(still_open, key=lambda i: _promise(children[i])):
            cases[i] = self._refute(children[i])
            if closed := self._bound(node):
                return closed
        return [-1 - caller, *(entry for case in cases for entry in case)]

    def _bound(self, node: _Node) -> list[int]:
        """The case that closes the node by a set not yet tried on it, or []."""
        outlook, needs = node.outlook, node.needs
        if outlook.last_arrival > self._deadline:
            return self._cite(self._everything)
        if not needs and outlook.rounds_for(self._killer) > self._deadline:
            return self._cite(self._killer)
        for hall in self._learnt[len(needs) :]:
            needs.append(outlook.rounds_for(hall))
            if needs[-1] > self._deadline:
                self._killer = hall
                return self._cite(hall)
        return []

    def _lack_of_relays(self, skeleton: Skeleton) -> list[int]:
        choices = sorted(map(self._twins.size_of, skeleton.relays))
        if all(count > i for i, count in enumerate(choices)):
            return []
        chosen = choose_relays(self._twins, skeleton)
        return self._cite(hall_set(self._twins, chosen)) if isinstance(chosen, int) else []

    def _finish(self, node: _Node) -> list[int]:
        """Run the flow. If it meets the deadline, find the fewest rounds for this skeleton."""
        twins, skeleton = self._twins, node.skeleton
        relays = choose_relays(twins, skeleton)
        assert isinstance(relays, list)
        flow = share_out(twins, skeleton, relays, self._deadline)
        if isinstance(flow, int):
            self._learnt.append(hall_set(twins, flow))
            return self._cite(self._learnt[-1])
        rounds = max(node.outlook.last_arrival, *node.needs)
        while isinstance(flow := share_out(twins, skeleton, relays, math.ceil(rounds)), int):
            self._learnt.append(hall_set(twins, flow))
            rounds = node.outlook.rounds_for(self._learnt[-1])
        raise _Found(protocol(twins, skeleton, flow))

    def _cite(self, hall: HallSet) -> list[int]:
        return [self._cited.setdefault(hall, len(self._cited))]

    def _proof(self, cases: list[int]) -> str:
        twins = self._twins
        sets = [
            [twins.hubs[u] for u in hall.hub_list]
            + [twins.vertices[c][0] for c in members(hall.classes)]
            for hall in self._cited
        ]
        return proof_line("cover", fold=False, hubs=twins.hubs, sets=sets, cases=cases)


def _promise(node: _Node) -> list[float]:
    """Smaller for the node whose tightest sets have more room."""
    return sorted(node.needs, reverse=True)
