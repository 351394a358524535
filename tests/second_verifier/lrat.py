"""The step `lrat` of docs/certificates.md."""

import re

from .reading import Rejected, integer, require, vertex, vertex_set


def check_lrat(lines, core, windows):
    meanings, live = {}, {}
    while True:
        line = lines.text()
        require(line.isascii(), "ASCII")
        match [int(w) if re.fullmatch("-?[0-9]{1,4300}", w) else w for w in line.split()]:
            case ["v", x, *meaning]:
                require(integer(x, 1) not in meanings, "a variable is declared once")
                meanings[x] = _meaning(meaning, core)
                continue
            case [int(), "d", *numbers, 0] if not line.startswith("-"):
                for number in _numbers(numbers):
                    live.pop(number, None)
                continue
            case ["i", int(number), *clause, 0]:
                require(all(abs(x) in meanings for x in _numbers(clause)), "declared variables")
                facts = [(x < 0, *meanings[abs(x)]) for x in clause]
                require(_impossible(facts, core, windows), "a justified input clause")
            case [int(number), *rest, 0] if 0 in _numbers(rest):
                clause, hints = rest[: rest.index(0)], rest[rest.index(0) + 1 :]
                _propagate(clause, hints, live)
            case _:
                raise Rejected("a line of an lrat step")
        if not clause:
            return
        live[number] = set(clause)


def _numbers(words):
    require(all(type(word) is int for word in words), "numbers")
    return words


def _meaning(words, core):
    """The vertex, the round and the callees, which are None for `informed`."""
    match words:
        case ["informed", v, r]:
            return vertex(v, core.neighbours), integer(r, 0, core.t), None
        case ["calls", u, r, *callees]:
            around = core.neighbours[vertex(u, core.neighbours)]
            return u, integer(r, 0, core.t), vertex_set(callees, around)
    raise Rejected("the meaning of a variable")


def _propagate(clause, hints, live):
    false = set(clause)
    for hint in hints:
        require(hint in live, "a live hint")
        left = live[hint] - false
        if not left:
            return
        require(len(left) == 1, "a unit hint")
        false.add(-left.pop())
    raise Rejected("a false hint")


def _impossible(facts, core, windows):
    """Whether one of the five points applies to these (truth, vertex, round, callees)."""
    t = core.t
    named = {}  # the range of each named vertex
    made, forbidden, alone = {}, set(), set()

    def arrivals(v):
        if v in named:
            return named[v]
        if v in core.optional:
            return range(min(core.earliest[v], t + 1), t + 2)
        return range(core.earliest[v], (core.earliest if v in core.sources else core.latest)[v] + 1)

    def cut(v, first, last):
        named[v] = range(max(arrivals(v).start, first), min(arrivals(v).stop, last + 1))

    def possible(u, v, r):
        return (
            (u, v, r) not in forbidden
            and r in windows[u, v]
            and r not in core.reserved[u]
            and r in arrivals(v)
            and arrivals(u).start < r
        )

    for true, v, r, callees in facts:
        if callees is None and true:
            cut(v, 0, r)
        elif callees is None:
            cut(v, r + 1, t + 1 if v in core.optional else t)
        elif true:
            cut(v, 0, r - 1)
            made[v, r] = made.get((v, r), callees) & callees
        else:
            forbidden |= {(v, callee, r) for callee in callees}
            if len(callees) == 1:
                alone |= callees

    caller = {}
    for (u, r), callees in made.items():
        left = [v for v in callees if possible(u, v, r)]
        if not left:
            return True  # point 1
        if len(left) == 1:
            cut(left[0], r, r)
            if caller.setdefault(left[0], u) != u:
                return True  # point 2
    if not all(named.values()):
        return True  # point 3
    for v in (named.keys() | alone) - core.sources:
        calls = (possible(u, v, r) for u in core.neighbours[v] for r in arrivals(v))
        if t + 1 not in arrivals(v) and not any(calls):
            return True  # point 4
    for v in named:
        r = named[v].start - 1
        for u in core.neighbours[v] & named.keys():
            free = named[u][-1] < r and r not in core.reserved[u]
            if free and not any(possible(u, w, r) for w in core.neighbours[u]):
                return True  # point 5
    return False
