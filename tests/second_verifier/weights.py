"""The step `weights` of docs/certificates.md."""

from functools import cache
from itertools import combinations

from .reading import array, integer, require, vertex_set


def check_weights(step, core, windows, parts):
    listed = array(step.get("weights"), len(core.neighbours))
    weight = dict(zip(sorted(core.neighbours), map(integer, listed), strict=True))
    distinct = integer(step.get("distinct", 0), 0, 8)
    regions = [_region(item, core, parts) for item in array(step.get("regions", []))]

    due = [w for w, _, _ in regions]
    for v in core.neighbours.keys() - core.sources:
        due.append(min(weight[v], 0) if v in core.optional else weight[v])
    cap = sum(term for term in due if term > 0)

    def worth(u, v, r):
        entered = (w for w, held, last in regions if v in held and u not in held and last >= r)
        return weight[v] + sum(entered)

    callees = {u: frozenset(around - core.sources) for u, around in core.neighbours.items()}
    tracked = {u: callees[u] if len(callees[u]) <= distinct else frozenset() for u in callees}
    g = {(u, used): 0 for u in callees for used in _subsets(tracked[u])}
    collected = 0
    for r in range(core.t, 0, -1):
        before = dict(g)  # g is for round r, and this for round r − 1
        for (u, v), window in windows.items():
            if r in window and r not in core.reserved[u]:
                gain = min(cap, worth(u, v, r) + g[v, tracked[v] & {u}])
                for used in _subsets(tracked[u] - {v}):
                    rest = g[u, tracked[u] & (used | {v})]
                    before[u, used] = max(before[u, used], gain + rest)
        g = before
        collected += sum(g[s, frozenset()] for s in core.sources if core.earliest[s] == r - 1)
    require(collected < sum(due), "less collected than is due")


def _region(item, core, parts):
    """Its weight, its vertices and its last round."""
    weight, given = array(item, 2)
    integer(weight, 0)
    if type(given) is not list:
        return weight, *parts[integer(given, 0, len(parts) - 1)]
    held = vertex_set(given, core.neighbours)
    require(not held & core.sources and held - core.optional, "a region that must be entered")
    return weight, held, core.t


@cache
def _subsets(items):
    return [frozenset(c) for size in range(len(items) + 1) for c in combinations(items, size)]
