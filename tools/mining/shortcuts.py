"""Plausible shortcuts, each of which is sometimes wrong.

The three ways to build a protocol leave ties to be broken. `best_*` takes the best choice at every
tie, which only a small graph allows; the others break ties by the vertices' numbers.
"""

from functools import cache, partial

from broadcast.methods.elementary import linear_bounds
from broadcast.methods.elementary.lp_bound import weights_bound
from broadcast.methods.paper.bits import bit_set, members
from broadcast.methods.paper.matchings import Matchings


def log_bound(instance):
    return (instance.n - 1).bit_length()


def distance_bound(instance):
    return max(instance.distances)


def simple_bound(instance):
    return max(log_bound(instance), distance_bound(instance))


def lp_bound(instance):
    return max(simple_bound(instance), weights_bound(instance))


def bfs_tree(instance):
    return linear_bounds.shortest_path_schedule(instance).rounds


def largest_subtree_first(tree):
    def size_and_rounds(u, parent):
        below = [size_and_rounds(v, u) for v in tree.neighbours[u] if v != parent]
        below.sort(reverse=True)  # of equal sizes, the slower goes first
        ends = (turn + rounds for turn, (_, rounds) in enumerate(below, 1))
        return 1 + sum(size for size, _ in below), max(ends, default=0)

    return size_and_rounds(tree.sources[0], None)[1]


def greedy_degree(instance):
    """Each informed vertex in turn calls its uncalled neighbour of highest degree."""
    rows = _rows(instance)

    def one_round(informed):
        known = informed
        for u in members(informed):
            known |= next(iter(_of_highest_degree(rows, rows[u] & ~known)), 0)
        return [known]

    return _fewest_rounds(instance, one_round)


def greedy_matching(instance):
    """Each round is a maximum matching, to the callees with the most uninformed neighbours."""
    matchings = Matchings(instance)

    def one_round(informed):
        callees = 0  # the sets that can be called form a matroid, so greed finds the heaviest
        outside = members(matchings.everyone ^ informed)
        for v in sorted(outside, key=lambda v: -(matchings.rows[v] & ~informed).bit_count()):
            more = callees | 1 << v
            if matchings.rows[v] & informed and sum(matchings.largest(informed, more)) == more:
                callees = more
        return [informed | callees]

    return _fewest_rounds(instance, one_round)


def best_bfs_tree(instance):
    depth = instance.distances
    onward = [
        bit_set(v for v in around if depth[v] > depth[u])
        for u, around in enumerate(instance.neighbours)
    ]
    return _fewest_rounds(instance, partial(_every_outcome, onward))


def best_greedy_degree(instance):
    rows = _rows(instance)

    @cache
    def outcomes(waiting, known):
        after = set()
        for u in members(waiting):
            for callee in _of_highest_degree(rows, rows[u] & ~known):
                after |= outcomes(waiting ^ 1 << u, known | callee)
        return after or {known}

    return _fewest_rounds(instance, lambda informed: outcomes(informed, informed))


def best_greedy_matching(instance):
    rows = _rows(instance)

    def one_round(informed):
        def merit(known):
            onward = sum((rows[v] & ~informed).bit_count() for v in members(known ^ informed))
            return known.bit_count(), onward

        return _all_best(_every_outcome(rows, informed), merit)

    return _fewest_rounds(instance, one_round)


def _rows(instance):
    return [bit_set(around) for around in instance.neighbours]


def _all_best(items, merit):
    merits = {item: merit(item) for item in items}
    best = max(merits.values(), default=None)
    return [item for item in merits if merits[item] == best]


def _of_highest_degree(rows, among):
    return [1 << v for v in _all_best(members(among), lambda v: rows[v].bit_count())]


def _every_outcome(rows, informed):
    outcomes = {informed}
    for u in members(informed):
        outcomes |= {known | 1 << v for known in outcomes for v in members(rows[u] & ~known)}
    return outcomes


def _fewest_rounds(instance, one_round):
    reached, rounds = {bit_set(instance.sources)}, 0
    while (1 << instance.n) - 1 not in reached:
        reached = {known for informed in reached for known in one_round(informed)}
        rounds += 1
    return rounds
