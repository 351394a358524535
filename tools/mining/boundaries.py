"""Instances just inside and just outside each reduction rule of Theorem 4, where k = n − t."""

from itertools import pairwise

import networkx as nx

from broadcast.model.instance import Instance
from broadcast.validation.instances.classes import GraphClass
from broadcast.validation.instances.families import random_instance
from mining import shortcuts
from mining.finds import Find, disguised, few_of_each, from_edges, optimum


def _piece(rng, least, most):
    """A small random graph, in which the source is 0."""
    family = rng.choice(["sparse", "chains", "cactus", "hubs"])
    instance = random_instance(rng.randint, family, rng.randint(least, most), GraphClass())
    return from_edges(instance.edges, instance.sources[0])


def _saving(instance, reduced):
    saves = optimum(instance) - optimum(reduced)
    return {0: "saves no round", 1: "saves one round"}.get(saves, f"changes b by {-saves:+}")


def trivial_rule(rng):
    """Rule 6.1: yes if k ≤ 1, and no if k > n."""
    yield Find(
        "rule-6.1", Instance(range(1), [], (0,)), "k = n is a yes: one vertex needs no round"
    )
    finds = []
    for _ in range(200):
        instance = _piece(rng, 5, 8)
        k = instance.n - optimum(instance)
        if k <= 2:
            why = "k = 2 is already a no, so k <= 1 is all that the rule may grant"
            if k == 2:
                why = "k = 2, the first value that the rule leaves open, is the last yes"
            finds.append((k, Find("rule-6.1", disguised(rng, instance.edges), why)))
    yield from few_of_each(2, finds)


def source_rule(rng):
    """Rule 6.2: a source of degree 1 is deleted, and its neighbour takes over."""
    finds = []
    for _ in range(60):
        piece, tail = _piece(rng, 5, 9), rng.randint(1, 3)
        edges = [*piece.edges, *pairwise(range(-tail, 1))]
        if len(piece.neighbours[0]) > 1:
            why = f"the source is the end of a tail of {tail}, and the rule must stop at its root"
            finds.append((tail, Find("rule-6.2", disguised(rng, edges, -tail), why)))
        if tail == 1:
            instance = disguised(rng, [*edges, (-1, rng.randrange(1, piece.n))], -1)
            saving = _saving(instance, piece)
            why = f"the source has degree 2, one too many; passing to a neighbour {saving}"
            if saving != "saves one round":
                finds.append((saving, Find("rule-6.2", instance, why)))
    return few_of_each(1, finds)


def leaf_rule(rng):
    """Rule 6.3: a leaf is deleted from a vertex whose leaves W are at least half of the graph."""
    finds = []
    for _ in range(400):
        piece = _piece(rng, 3, 7)
        hub, margin = rng.randrange(piece.n), rng.randint(-3, 1)
        leaves = piece.n + margin
        has_leaves = any(len(piece.neighbours[v]) == 1 for v in piece.neighbours[hub])
        if leaves < 1 or has_leaves or len(piece.neighbours[0]) < 2:
            continue
        edges = [*piece.edges, *((hub, ("leaf", i)) for i in range(leaves))]
        instance = disguised(rng, edges)
        saving = _saving(instance, from_edges(edges[:-1]))
        if margin >= -1 or saving == "saves no round":
            verdict = "applies" if margin >= 0 else "does not apply"
            why = f"|W| = {leaves} and |V-W| = {piece.n}: the rule {verdict}; "
            why += f"deleting a leaf {saving}"
            finds.append(((margin, saving), Find("rule-6.3", instance, why)))
    return few_of_each(2, finds)


def bridge_rule(rng):
    """Rule 6.4: a bridge uv with d(u) = 2 is contracted if |G1| < dist(s, u) + ρ(v)."""
    finds = []
    for _ in range(1200):
        near, far = _piece(rng, 2, 6), _piece(rng, 2, 9)
        degree = rng.choice([2, 2, 3])
        at_source = degree == 2 and rng.random() < 0.3
        near_edges = [*near.edges, *((v, "u") for v in rng.sample(range(near.n), degree - 1))]
        source = "u" if at_source else 0
        side = from_edges(near_edges, source)
        distance = nx.shortest_path_length(nx.Graph(near_edges), source, "u")
        margin = distance + max(far.distances) - side.n
        if not -3 <= margin <= 1 or ((at_source or degree == 3) and margin < 1):
            continue
        instance = disguised(
            rng, [*near_edges, ("u", ("far", 0)), *_apart(far, ("far", 0))], source
        )
        if len(instance.neighbours[instance.sources[0]]) < 2:
            continue
        saving = _saving(instance, from_edges([*near_edges, *_apart(far, "u")], source))
        if at_source or degree == 3:
            verdict = f"only {'u = s' if at_source else 'd(u) = 3'} stops the rule"
        else:
            verdict = "the rule applies" if margin > 0 else "the rule does not apply"
        if margin >= 0 or saving != "saves one round":
            why = f"|G1| = {side.n} and dist + rho = {side.n + margin}: {verdict}; "
            why += f"contracting the bridge {saving}"
            finds.append(((verdict, margin, saving), Find("rule-6.4", instance, why)))
    return few_of_each(2, finds)


def _apart(piece, root):
    """The piece's edges under names of their own, with `root` for its source."""
    return [[("far", v) if v else root for v in edge] for edge in piece.edges]


def bfs_rule(rng):
    """Rule 6.5: yes if a breadth-first tree meets the deadline."""
    finds = []
    for _ in range(250):
        instance = disguised(rng, _piece(rng, 7, 10).edges)
        best, luckiest = optimum(instance), shortcuts.best_bfs_tree(instance)
        if luckiest == best + 1:
            why = "every breadth-first tree is at least a round late, so the rule just misses t = b"
        elif luckiest == best < shortcuts.bfs_tree(instance):
            why = "whether the rule answers t = b depends on which breadth-first tree is taken"
        else:
            continue
        finds.append((why, Find("rule-6.5", instance, why)))
    return few_of_each(3, finds)


def final_rule(rng):
    """Rule 6.6: yes if |X| ≥ 2k + 1 and X's components of two or more hold 4k − 2 vertices."""
    for k in 2, 3:
        for children, inside in (2 * k + 1, 4 * k - 2), (2 * k, 4 * k - 2), (2 * k + 1, 4 * k - 3):
            drawn = [_fan(rng, children, inside) for _ in range(25)]
            instance = max(drawn, key=lambda instance: optimum(instance) - instance.n)
            verdict = "just applies" if (children, inside) == (2 * k + 1, 4 * k - 2) else "misses"
            why = (
                f"|X| = {children} at the source, with {inside} vertices in nontrivial components: "
                f"for k = {k} the rule {verdict}{' by one' * (verdict == 'misses')}"
            )
            yield Find("rule-6.6", instance, why)


def _fan(rng, children, inside):
    """The source's children, some of which lie in one tree of `inside` vertices."""
    tree = [(rng.choice([v - 1, rng.randint(1, v - 1)]), v) for v in range(2, inside + 1)]
    joined = rng.sample(range(1, inside + 1), rng.randint(1, min(children, inside)))
    alone = [("leaf", i) for i in range(children - len(joined))]
    return disguised(rng, [*tree, *((0, v) for v in [*joined, *alone])])
