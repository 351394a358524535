"""Where the deadline can be met, no step may rule out P, the protocol of least sum of arrivals."""

import json
import random
from itertools import product

import networkx as nx
import pytest

from broadcast_verify import Rejected, refutation
from broadcast_verify.chains import Chains
from broadcast_verify.clauses import Meanings
from broadcast_verify.game import Game
from broadcast_verify.graph import Graph
from broadcast_verify.parts import read_part
from broadcast_verify.weights import check_weights
from brute_force import brute_force_time
from small_instances import random_clusters, random_multicast, random_problem


def time_of(question):
    graph = nx.Graph(dict(enumerate(question.neighbours)))
    return brute_force_time(graph, question.sources, question.targets)


def protocols(game, calls, r=1):
    """Every protocol of the core with no narrowed window, as {callee: (round, caller)}."""
    known = game.sources | calls.keys()
    waiting = game.neighbours.keys() - known
    if any(r > game.latest[v] for v in waiting - game.optional):
        return
    if not waiting or r > game.deadline:
        yield calls
        return
    free = [u for u in known if game.earliest[u] < r and r not in game.reserved[u]]
    for callees in product(*([None, *game.neighbours[u] & waiting] for u in free)):
        made = {v: (r, u) for u, v in zip(free, callees, strict=True) if v is not None}
        if len(made) == len(free) - callees.count(None):
            yield from protocols(game, calls | made, r + 1)


def arrival(game, calls, v):
    if v in game.sources:
        return game.earliest[v]
    return calls[v][0] if v in calls else game.deadline + 1


def least_protocol(game):
    return min(
        protocols(game, {}), key=lambda calls: sum(arrival(game, calls, v) for v in game.neighbours)
    )


def random_splits(game, best, rng, depth, inside=True):
    """A tree of splits, whose leaves say whether the protocol `best` lies in their case."""
    if not depth:
        return [{"kind": "probe", "inside": inside}]
    core = sorted(game.neighbours)
    v, by = rng.choice(core), rng.randint(0, game.deadline)
    callers = [u for u in core if rng.random() < 0.6]
    first = v in best and best[v][0] <= by and best[v][1] in callers
    return [
        {"kind": "split", "vertex": v, "callers": callers, "by": by},
        *random_splits(game, best, rng, depth - 1, inside and first),
        *random_splits(game, best, rng, depth - 1, inside and not first),
    ]


def add_true_parts(game, best, rng):
    """Give random sets the strongest lemma that is true of them. Return their questions."""
    questions = []
    for _ in range(12):
        members = [v for v in range(game.graph.n) if rng.random() < 0.5]
        try:
            inside, question = read_part(game, {"vertices": members})
        except Rejected:
            continue
        if enough := time_of(question):
            by = game.deadline - (enough - 1)
            assert any(v in inside and u not in inside and r <= by for v, (r, u) in best.items())
            game.parts.append((inside, by))
            questions.append(question)
    return questions


def assert_no_false_clause(game, best, rng):
    meanings, false = Meanings(game), []
    for u, r in product(game.neighbours, range(game.deadline + 1)):
        facts = [("informed", [], arrival(game, best, u) <= r)]
        for callees in [*([v] for v in game.neighbours[u]), list(game.neighbours[u])]:
            facts.append(("calls", callees, any(best.get(v) == (r, u) for v in callees)))
        for kind, callees, holds in facts:
            variable = len(false) + 1
            meanings.declare(variable, kind, [u, r, *callees])
            false.append(-variable if holds else variable)
    for share in 0.1, 0.3, 0.6, 1:
        with pytest.raises(Rejected, match="does not follow"):
            meanings.justify(1, rng.sample(false, int(share * len(false))))


def assert_no_weights(game, rng):
    others = sorted(game.neighbours.keys() - game.sources)
    for _ in range(10):
        choices = rng.choice([[0], [-1, 0, 0, 1], [-50, -1, 0, 0, 1, 2, 50]])
        regions = [rng.choices(others, k=rng.randint(1, 3)) for _ in range(2 if others else 0)]
        regions = [*regions, *range(len(game.parts))]
        step = {
            "weights": [rng.choice(choices) for _ in game.neighbours],
            "distinct": rng.choice([0, 2, 8]),
            "regions": [[rng.choice([1, 50]), each] for each in regions if rng.random() < 0.4],
        }
        with pytest.raises(Rejected, match=r"could collect|a needed vertex"):
            check_weights(game, step, iter([]))


def random_question(rng):
    graph, sources, targets = rng.choice(
        [(*random_problem(rng, 4, 7), None), random_multicast(rng, 4, 7), random_clusters(rng, 7)]
    )
    return Graph(range(len(graph)), list(graph.edges), sources, targets)


@pytest.mark.parametrize("fold", [True, False])
def test_nothing_refutes_the_case_of_the_least_protocol(fold, monkeypatch, trials=200):
    rng, probed, nested = random.Random(1), [], []

    def probe(game, step, lines):
        if step["inside"]:
            probed.append(game)
            assert game.too_late is None
            assert game.optional or not Chains(game).something_is_late({})
            assert_no_false_clause(game, best, rng)
            assert_no_weights(game, rng)

    monkeypatch.setitem(refutation.LEAVES, "probe", probe)
    for _ in range(trials):
        question = rng.choice(nested) if nested and rng.random() < 0.3 else random_question(rng)
        game = Game(question, time_of(question), fold)
        best = least_protocol(game)
        nested = add_true_parts(game, best, rng)
        first, *rest = random_splits(game, best, rng, rng.randint(0, 4))
        refutation._check_cases(game, first, map(json.dumps, rest))
    assert len(probed) == trials
    assert sum(bool(game.optional and game.parts) for game in probed) > trials // 20
