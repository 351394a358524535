"""The integer program (1)–(4) of Theorem 3, solved as the transportation problem that it is."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from broadcast.methods.paper.bits import bit_set, members
from broadcast.methods.paper.vertex_cover.skeleton import Skeleton
from broadcast.methods.paper.vertex_cover.twins import TwinClasses
from broadcast.model.evidence import Call


class Transport:
    """A maximum flow from suppliers to customers, by shortest augmenting paths."""

    def __init__(self, capacities: Sequence[int], suppliers_of: Sequence[int]) -> None:
        self._spare = list(capacities)
        self._suppliers_of = suppliers_of
        self.sent: list[dict[int, int]] = [{} for _ in capacities]

    def send(self, supplier: int, customer: int, amount: int) -> None:
        self._spare[supplier] -= amount
        sent = self.sent[supplier]
        sent[customer] = sent.get(customer, 0) + amount
        if not sent[customer]:
            del sent[customer]

    def serve(self, customer: int, demand: int) -> int | None:
        """Meet the demand, or return a set of suppliers too small for the customers tied to it.

        No supplier ever sends less than before.
        """
        while demand:
            seen = self._suppliers_of[customer]
            queue = sorted(members(seen), key=self._spare.__getitem__, reverse=True)
            relieves: dict[int, tuple[int, int]] = {}
            for supplier in queue:
                if self._spare[supplier]:
                    demand -= self._augment(supplier, relieves, customer, demand)
                    break
                for other in self.sent[supplier]:
                    if fresh := self._suppliers_of[other] & ~seen:
                        seen |= fresh
                        for helper in members(fresh):
                            relieves[helper] = supplier, other
                            queue.append(helper)
            else:
                return seen
        return None

    def _augment(
        self, supplier: int, relieves: dict[int, tuple[int, int]], customer: int, most: int
    ) -> int:
        amount = min(most, self._spare[supplier])
        path = []
        while supplier in relieves:
            relieved, other = relieves[supplier]
            path.append((supplier, relieved, other))
            amount = min(amount, self.sent[relieved][other])
            supplier = relieved
        for helper, relieved, other in path:
            self.send(helper, other, amount)
            self.send(relieved, other, -amount)
        self.send(supplier, customer, amount)
        return amount


def choose_relays(twins: TwinClasses, skeleton: Skeleton) -> list[int] | int:
    """A class for each relay, or else a set of classes with too few vertices for its relays."""
    transport = Transport(twins.sizes, skeleton.relays)
    for relay in range(len(skeleton.relays)):
        if (scarce := transport.serve(relay, 1)) is not None:
            return scarce
    chosen = {relay: c for c, relays in enumerate(transport.sent) for relay in relays}
    return [chosen[relay] for relay in range(len(chosen))]


def share_out(
    twins: TwinClasses, skeleton: Skeleton, relay_classes: list[int], deadline: int
) -> Transport | int:
    """The numbers x_vi for a whole skeleton, or else a set of classes that cannot be informed.

    A relay is a supplier of one vertex, itself. It starts with one and so ends with one.
    """
    suppliers_of = list(twins.hubs_of)
    for relay, fit in enumerate(skeleton.relays, twins.k):
        for c in members(fit):
            suppliers_of[c] |= 1 << relay
    rounds_left = [deadline - clock for clock in skeleton.clock[: twins.k]]
    transport = Transport(rounds_left + [1] * len(relay_classes), suppliers_of)
    for relay, c in enumerate(relay_classes, twins.k):
        transport.send(relay, c, 1)
    relays_in = Counter(relay_classes)
    for c, size in enumerate(twins.sizes):
        if (short := transport.serve(c, size - relays_in[c])) is not None:
            return bit_set(i for i, suppliers in enumerate(suppliers_of) if not suppliers & ~short)
    return transport


def protocol(twins: TwinClasses, skeleton: Skeleton, transport: Transport) -> list[Call]:
    uncalled = [list(vertices) for vertices in twins.vertices]
    vertex = [*twins.hubs, *(uncalled[c].pop() for (c,) in transport.sent[twins.k :])]
    calls = [(r, vertex[u], vertex[v]) for r, u, v in skeleton.calls]
    for u, hub in enumerate(twins.hubs):
        leaves = [uncalled[c].pop() for c, count in transport.sent[u].items() for _ in range(count)]
        calls += [(r, hub, v) for r, v in enumerate(leaves, skeleton.clock[u] + 1)]
    return calls
