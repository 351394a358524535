"""The step `chains` of docs/case-splits.md. A bound is (AT_MOST or ABOVE, end, j)."""

from .core import first_rounds
from .reading import Rejected, array, integer, require, vertex

AT_MOST, ABOVE = "at most", "above"


def check_chains(step, lines, core):
    require(not core.optional, "no optional vertex")
    junctions = core.sources | {v for v, around in core.neighbours.items() if len(around) != 2}
    pairs = [array(pair, 2) for pair in array(step.get("ends"))]
    ends = [(vertex(u, junctions), vertex(v, core.neighbours[u])) for u, v in pairs]
    cases = []
    while not cases or cases[-1]:
        within, after, reason = array(lines.value(), 3)
        within, after = _bounds(within, ends, core), _bounds(after, ends, core)
        bounds = [(AT_MOST, *b) for b in within.items()] + [(ABOVE, *b) for b in after.items()]
        if reason == "crowded":
            one_junction = len({u for u, _ in within}) == 1
            require(one_junction and len(within) > max(within.values()), "crowded")
        elif reason == "late":
            require(core.folding_holds or _late(core, junctions, after), "late")
        else:
            _follow([cases[integer(i, 0, len(cases) - 1)] for i in array(reason)], bounds)
        cases.append(bounds)


def _bounds(listed, ends, core):
    bounds = {}
    for item in array(listed):
        number, j = array(item, 2)
        u, v = ends[integer(number, 0, len(ends) - 1)]
        require((u, v) not in bounds, "an end is bounded once in a list")
        bounds[u, v] = integer(j, 1, len(core.neighbours[u]))
    return bounds


def _late(core, junctions, after):
    served = {}

    def chain(u, v):
        """The vertices from the junction u through v to the next junction."""
        path = [u, v]
        while path[-1] not in junctions:
            path += core.neighbours[path[-1]] - {path[-2]}
        return path

    def walks(u, reached):
        if reached > core.latest[u]:
            return
        for v in core.neighbours[u]:
            r = reached
            for _ in range(after.get((u, v), 0) + 1):
                r = core.free_round(u, r)
            _, *inner, far = chain(u, v)
            served[u, v] = 0
            for w in inner:
                if r > core.latest[w]:
                    break
                served[u, v] += 1
                r = core.free_round(w, r)
            else:
                yield far, r

    reached = first_rounds({s: core.earliest[s] for s in core.sources}, walks)
    if any(u not in reached or reached[u] > core.latest[u] for u in junctions):
        return True
    paths = [chain(u, v) for u, v in served]
    return any(served[p[0], p[1]] + served[p[-1], p[-2]] < len(p) - 2 for p in paths)


def _follow(cited, bounds):
    known = list(bounds)
    for case in cited:
        left = [bound for bound in case if not any(_implies(k, bound) for k in known)]
        if not left:
            return
        require(len(left) == 1, "one bound that is not implied")
        side, end, j = left[0]
        known.append((ABOVE if side == AT_MOST else AT_MOST, end, j))
    raise Rejected("a cited case whose bounds are all implied")


def _implies(known, bound):
    side, end, j = bound
    return known[:2] == (side, end) and (j >= known[2] if side == AT_MOST else j <= known[2])
