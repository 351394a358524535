"""The time-indexed SAT encoding: the rules of the game, one generator a rule."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, combinations

from broadcast_encodings.core import Call, Core

Clause = list[int]
Meaning = tuple[int, int, tuple[int, ...] | None]
"""(v, r, None): v is informed by round r. (u, r, callees): u calls one of them in round r."""

_MOST_COMPARED_IN_PAIRS = 6
_GROUP = 4


class Variables:
    """Numbers the variables from 1, and keeps what each of them means."""

    def __init__(self, core: Core) -> None:
        self.core = core
        self.meanings: list[Meaning] = []
        self._informed: list[int] = []
        self._rounds = [self._open_rounds(v) for v in range(core.n)]
        for v, rounds in enumerate(self._rounds):
            self._informed.append(len(self.meanings) + 1 - rounds.start)
            self.meanings += [(v, r, None) for r in rounds]
        self.calls: dict[Call, int] = {}
        self.made_by: dict[tuple[int, int], list[int]] = defaultdict(list)
        self.made_to: dict[tuple[int, int], list[int]] = defaultdict(list)
        for r, u, v in core.calls():
            self.calls[r, u, v] = variable = self._new((u, r, (v,)))
            self.made_by[u, r].append(variable)
            self.made_to[v, r].append(variable)

    def informed(self, v: int, r: int) -> int:
        """v is informed by round r. Rounds outside its window share their end's variable."""
        rounds = self._rounds[v]
        return self._informed[v] + min(max(r, rounds.start), rounds.stop - 1)

    def any_of(self, calls: list[int]) -> int:
        """A new variable: one of these is made. They share their caller and their round."""
        u, r, _ = self.meanings[calls[0] - 1]
        return self._new((u, r, tuple(v for c in calls for v in self.meanings[c - 1][2] or ())))

    def calls_in(self, model: Iterable[int]) -> list[Call]:
        """The protocol of a satisfying assignment, with one call to each vertex."""
        true = set(model)
        return list({call[2]: call for call, x in self.calls.items() if x in true}.values())

    def declaration(self, variable: int) -> str:
        """The line that tells the verifier what a variable means."""
        u, r, callees = self.meanings[variable - 1]
        names = self.core.names
        if callees is None:
            return f"v {variable} informed {names[u]} {r}"
        return f"v {variable} calls {names[u]} {r} {' '.join(str(names[v]) for v in callees)}"

    def _new(self, meaning: Meaning) -> int:
        self.meanings.append(meaning)
        return len(self.meanings)

    def _open_rounds(self, v: int) -> range:
        first = self.core.earliest[v]
        if v in self.core.sources:
            return range(first, first + 1)
        return range(min(first - 1, self.core.latest[v]), self.core.latest[v] + 1)


def encode(variables: Variables, eager: bool = False) -> list[Clause]:
    """The formula. `eager` keeps only protocols that never idle, which some optimal one is."""
    rules = [
        callers_are_informed,
        callees_become_informed,
        news_is_kept,
        news_comes_by_a_call,
        one_call_a_round,
        *([one_caller_a_vertex] if eager else []),
        *([nobody_idles] if eager and not variables.core.whole else []),  # it may be busy elsewhere
        windows_are_kept,
    ]
    return list(chain.from_iterable(rule(variables) for rule in rules))


def callers_are_informed(variables: Variables) -> Iterator[Clause]:
    for (u, r), calls in variables.made_by.items():
        informed = variables.informed(u, r - 1)
        for call in calls:
            yield [-call, informed]


def callees_become_informed(variables: Variables) -> Iterator[Clause]:
    for (v, r), calls in variables.made_to.items():
        before, after = variables.informed(v, r - 1), variables.informed(v, r)
        for call in calls:
            yield [-call, -before]
            yield [-call, after]


def news_is_kept(variables: Variables) -> Iterator[Clause]:
    for v, r in _arrivals(variables.core):
        yield [-variables.informed(v, r - 1), variables.informed(v, r)]


def news_comes_by_a_call(variables: Variables) -> Iterator[Clause]:
    for v, r in _arrivals(variables.core):
        calls = variables.made_to.get((v, r), [])
        yield [variables.informed(v, r - 1), -variables.informed(v, r), *calls]


def one_call_a_round(variables: Variables) -> Iterator[Clause]:
    for calls in variables.made_by.values():
        while len(calls) > _MOST_COMPARED_IN_PAIRS:
            groups = [calls[i : i + _GROUP] for i in range(0, len(calls), _GROUP)]
            calls = [variables.any_of(group) for group in groups]
            for group, made in zip(groups, calls, strict=True):
                yield from _at_most_one(group)
                yield from ([-call, made] for call in group)
        yield from _at_most_one(calls)


def one_caller_a_vertex(variables: Variables) -> Iterator[Clause]:
    """Redundant, as a second caller does no harm, so it is left out where it would be large."""
    for calls in variables.made_to.values():
        if len(calls) <= 2 * _MOST_COMPARED_IN_PAIRS:
            yield from _at_most_one(calls)


def nobody_idles(variables: Variables) -> Iterator[Clause]:
    core = variables.core
    for (u, r), calls in variables.made_by.items():
        busy = variables.any_of(calls)
        yield [-busy, *calls]
        for v in core.neighbours[u]:
            if v not in core.sources and r < core.latest[v]:
                yield [busy, -variables.informed(u, r - 1), variables.informed(v, r)]


def windows_are_kept(variables: Variables) -> Iterator[Clause]:
    core = variables.core
    for v in range(core.n):
        if v not in core.sources:
            yield [-variables.informed(v, core.earliest[v] - 1)]
        if v not in core.optional:
            yield [variables.informed(v, core.latest[v])]


def _arrivals(core: Core) -> Iterator[tuple[int, int]]:
    return ((v, r) for v in core.others for r in range(core.earliest[v], core.latest[v] + 1))


def _at_most_one(literals: list[int]) -> Iterator[Clause]:
    return ([-a, -b] for a, b in combinations(literals, 2))
