"""Justifying the input clauses of an LRAT proof from the rules of the game.

A clause holds if no protocol makes all its literals false. So suppose that one does, note what
that says about arrivals and calls, and look for one of a few plain contradictions.
"""

from .game import Game
from .reading import Rejected, brief, integer

Meaning = tuple[int, int, frozenset[int] | None]
"""(v, r, None): v is informed by round r. (u, r, callees): u calls one of them in round r."""


class Meanings:
    def __init__(self, game: Game) -> None:
        self.game = game
        self.of: dict[int, Meaning] = {}

    def declare(self, variable: int, kind: str, numbers: list[int]) -> None:
        if integer(variable, "a variable", 1) in self.of:
            raise Rejected("lrat", f"variable {variable} is given two meanings")
        u, r = self.game.vertex(numbers[0], "a variable's vertex"), self.game.round(numbers[1])
        if kind == "informed" and len(numbers) == 2:
            self.of[variable] = u, r, None
        elif kind == "calls" and self.game.neighbours[u].issuperset(numbers[2:]):
            self.of[variable] = u, r, frozenset(numbers[2:])
        else:
            raise Rejected("lrat", f"variable {variable} has no meaning on this graph")

    def justify(self, number: int, clause: list[int]) -> None:
        world = _World(self.game)
        for literal in clause:
            if abs(literal) not in self.of:
                raise Rejected("lrat", f"input clause {number} uses {literal}, which is undeclared")
            world.suppose(*self.of[abs(literal)], holds=literal < 0)
        if not world.is_impossible():
            about = [self.of[abs(literal)] for literal in clause[:1]]
            where = "".join(f" ({self.game.graph.name(v)}, round {r})" for v, r, _ in about)
            raise Rejected(
                "input clause", f"{number}, {brief(clause)}{where}, does not follow from the rules"
            )


class _World:
    """What is known of a protocol that makes a clause false."""

    def __init__(self, game: Game) -> None:
        self.game = game
        self.arrivals: dict[int, range] = {}
        self.made: dict[tuple[int, int], frozenset[int]] = {}  # (u, r): its callee is among these
        self.not_made: dict[tuple[int, int], set[int]] = {}
        self.called: set[int] = set()  # vertices that the clause may list the callers of

    def suppose(self, u: int, r: int, callees: frozenset[int] | None, holds: bool) -> None:
        if callees is None:
            self._narrow(u, 0, r) if holds else self._narrow(u, r + 1, self._last(u))
        elif holds:
            self.made[u, r] = self.made.get((u, r), callees) & callees
            self._narrow(u, 0, r - 1)
        else:
            self.not_made.setdefault((u, r), set()).update(callees)
            if len(callees) == 1:
                self.called |= callees

    def is_impossible(self) -> bool:
        caller_of: dict[int, int] = {}
        for (u, r), callees in self.made.items():
            options = [v for v in callees if self._can_call(u, v, r)]
            if not options:
                return True
            if len(options) == 1:
                self._narrow(options[0], r, r)
                if caller_of.setdefault(options[0], u) != u:
                    return True  # called twice
        return (
            not all(self.arrivals.values())
            or any(self._has_no_caller(v) for v in self.called | self.arrivals.keys())
            or any(
                self._idles(u, v)
                for u in self.arrivals
                for v in self.arrivals.keys() & self.game.neighbours[u]
            )
        )

    def _last(self, v: int) -> int:
        """A vertex that is left out counts as arriving in the round after the deadline."""
        return self.game.deadline + (v in self.game.optional)

    def _arrival(self, v: int) -> range:
        if v in self.arrivals:
            return self.arrivals[v]
        first = self.game.earliest[v]
        if v in self.game.optional:
            return range(min(first, self._last(v)), self._last(v) + 1)
        return range(first, (first if v in self.game.sources else self.game.latest[v]) + 1)

    def _narrow(self, v: int, first: int, last: int) -> None:
        rounds = self._arrival(v)
        self.arrivals[v] = range(max(rounds.start, first), min(rounds.stop, last + 1))

    def _can_call(self, u: int, v: int, r: int) -> bool:
        return (
            v not in self.not_made.get((u, r), ())
            and self.game.allows(u, v, r)
            and self._arrival(u).start < r
            and r in self._arrival(v)
        )

    def _has_no_caller(self, v: int) -> bool:
        rounds = arrival = self._arrival(v)
        if v in self.game.sources or self.game.deadline + 1 in arrival:
            return False
        for u in self.game.neighbours[v]:
            if len(arrival) > 1:  # every round with every neighbour would be quadratic
                window = self.game.window(u, v)
                first = max(arrival.start, window.start, self._arrival(u).start + 1)
                rounds = range(first, min(arrival.stop, window.stop))
            for r in rounds:
                if self._can_call(u, v, r):
                    return False
        return True

    def _idles(self, u: int, v: int) -> bool:
        """u is informed and free, yet calls nobody while its neighbour v waits.

        Calling v then would be no worse, so a protocol with the least sum of arrivals never idles.
        """
        r = self.arrivals[v].start - 1
        return (
            self.arrivals[u].stop <= r
            and r not in self.game.reserved[u]
            and not any(self._can_call(u, w, r) for w in self.game.neighbours[u])
        )
