"""The step `cover` of docs/case-splits.md.

Hubs and relays go by their positions, and a class by the set of hubs that are next to it.
"""

from collections import Counter
from dataclasses import dataclass

from .core import first_rounds
from .reading import array, integer, require, vertex_set


def check_cover(step, question, t):
    graph = question.neighbours
    require(question.targets == graph.keys(), "every vertex is a target")
    cover = _Cover(step.get("hubs"), question)
    sets = array(step.get("sets"))
    sources = {cover.position[s] for s in question.sources}
    open_cases = [_Case(dict.fromkeys(sources, 0), sources, {})]
    for entry in array(step.get("cases")):
        require(open_cases, "an open case")
        case = open_cases.pop()
        if integer(entry, most=len(sets) - 1) < 0:
            open_cases += reversed(list(cover.split(case, -1 - entry)))
        else:
            require(cover.rules_out(case, vertex_set(sets[entry], graph), t), "a case ruled out")
    require(not open_cases, "no open case")


@dataclass
class _Case:
    clock: dict[int, int]
    active: set[int]
    fit: dict[int, set[frozenset[int]]]


class _Cover:
    def __init__(self, hubs, question):
        graph = question.neighbours
        require(question.sources <= vertex_set(hubs, graph), "the sources are hubs")
        require(len(set(hubs)) == len(hubs) <= 64, "at most 64 distinct hubs")
        self.position = {v: i for i, v in enumerate(hubs)}
        around = {v: frozenset(self.position[u] for u in graph[v] if u in hubs) for v in graph}
        self.adjacent = [around[v] for v in hubs]
        self.class_of = {v: around[v] for v in graph if v not in hubs}
        require(all(len(around[v]) == len(graph[v]) for v in self.class_of), "a vertex cover")
        self.size = Counter(self.class_of.values())

    def waiting(self, case):
        return [v for v in range(len(self.adjacent)) if v not in case.clock]

    def can_call(self, case, u, v):
        return any(v in c for c in case.fit[u]) if u in case.fit else v in self.adjacent[u]

    def between(self, u, v):
        return {c for c in self.size if u in c and v in c}

    def split(self, case, u):
        require(u in case.active, "a split on an active vertex")
        r = case.clock[u] + 1
        for v in self.waiting(case):
            if self.can_call(case, u, v):
                kept = {u: {c for c in case.fit[u] if v in c}} if u in case.fit else {}
                yield _Case(case.clock | {u: r, v: r}, case.active | {v}, case.fit | kept)
            if classes := self.between(u, v):
                x = len(self.adjacent) + len(case.fit)
                clock = case.clock | {u: r, x: r + 1, v: r + 1}
                yield _Case(clock, case.active | {x, v}, case.fit | {x: classes})
        yield _Case(case.clock, case.active - {u}, case.fit)

    def rules_out(self, case, listed, t):
        classes = {self.class_of[v] for v in listed if v in self.class_of}
        n = sum(self.size[c] for c in classes)
        hubs = {self.position[v] for v in listed if v in self.position}.union(*classes)
        if sum(fit <= classes for fit in case.fit.values()) > n:
            return True  # too many relays

        waiting = self.waiting(case)

        def offers(u, time, call=1):
            yield from ((v, time + call) for v in waiting if self.can_call(case, u, v))
            yield from ((v, time + 2) for v in waiting if self.between(u, v))

        times = first_rounds({u: case.clock[u] for u in case.active}, offers)
        if max(case.clock.values()) > t or any(times.get(v, t + 1) > t for v in waiting):
            return True  # too late

        start = {v: t + 1 for v in waiting if v in hubs}
        for u, time in times.items():
            for v, offer in offers(u, time, call=2 if u in hubs else 1):
                if v in start:
                    start[v] = min(start[v], offer)
        calls = sum(bool(fit & classes) for fit in case.fit.values()) + len(hubs) * t
        calls -= sum(case.clock[u] for u in hubs if u in case.clock)
        for i, s in enumerate(sorted(start.values()), 1):
            calls -= max(s, _doubling_round(case, hubs, i))
        return calls < n  # too few calls


def _doubling_round(case, hubs, i):
    """The round dᵢ."""
    r, g = 1, 0
    while True:
        ready = {u for u in case.active if case.clock[u] <= r - 1}
        if g + len(ready - hubs) >= i:
            return r
        r, g = r + 1, 2 * g + len(ready)
