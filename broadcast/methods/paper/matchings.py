"""Claim 3.1: the vertices informed in one round are those that a matching saturates."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from broadcast.methods.paper.bits import bit_set, members
from broadcast.model.instance import Instance

Matching = dict[int, int]
"""From each callee, as a set of one vertex, to its caller."""


class Matchings:
    """The matchings from an informed set to the rest. Sets of vertices are bit sets."""

    def __init__(self, instance: Instance) -> None:
        self.rows = [bit_set(around) for around in instance.neighbours]
        self.everyone = (1 << instance.n) - 1
        self._twins = _twins(self.rows, instance.sources)

    def largest(self, informed: int, among: int = -1) -> Matching:
        """A maximum matching. Of a class of twins it takes the first that are not informed."""
        matching: Matching = {}
        free = wanted = among & self.everyone & ~informed
        for u in members(informed):
            if free and self.rows[u] & wanted:
                free ^= self._augment(matching, u, free, wanted ^ free)
        return matching

    def next_sets(self, informed: int) -> Iterator[int]:
        """Each maximal set that one more round can lead to, once, up to an exchange of twins.

        Their new vertices are the bases of a matroid, so they are found by exchanges.
        """
        first = self.largest(informed)
        # A matching and its callees; the vertices that must stay; those that may come in.
        pending = [(first, sum(first), 0, self.everyone ^ informed ^ sum(first))]
        while pending:
            matching, callees, fixed, free = pending.pop()
            yield informed | callees
            while free and (loose := callees & ~fixed):
                v = loose.bit_length() - 1
                bit, others = 1 << v, free & ~self._twins[v]
                changed = matching.copy()
                if new := self._augment(changed, changed.pop(bit), others, callees ^ bit):
                    pending.append((changed, callees ^ bit | new, fixed, others ^ new))
                fixed |= callees & self._twins[v]

    def _augment(self, matching: Matching, caller: int, free: int, taken: int) -> int:
        """Give the caller a callee, moving others on if need be. Return the `free` one used."""
        rows = self.rows
        queue: list[tuple[int, tuple[tuple[int, int], ...]]] = [(caller, ())]
        for u, moves in queue:
            if options := rows[u] & free:
                new = options & -options
                matching[new] = u
                matching.update(moves)
                return new
            options = rows[u] & taken
            taken ^= options
            while options:
                bit = options & -options
                options ^= bit
                queue.append((matching[bit], (*moves, (bit, u))))
        return 0


def _twins(rows: Sequence[int], sources: Sequence[int]) -> list[int]:
    """For each vertex, itself and those with the same neighbours, each other aside."""
    alike: dict[int, int] = defaultdict(int)
    for v, row in enumerate(rows):
        if v not in sources:
            alike[row] |= 1 << v
            alike[row | 1 << v] |= 1 << v
    return [alike[row] | alike[row | 1 << v] for v, row in enumerate(rows)]
