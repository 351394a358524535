"""The step `part`, against brute force: alone, nested, beneath splits, and with several sources."""

import json
import random
from collections import Counter

import networkx as nx
import pytest

from both_verifiers import verify_lines
from broadcast.methods.auto.attempt import whole_core
from broadcast.methods.elementary.folding import Folding
from broadcast.model.evidence import proof_line
from broadcast.questions.given_sources import solve_instance
from broadcast_verify import Rejected
from brute_force import brute_force_time, instance_of
from small_instances import random_clusters, random_multicast


def rejection(graph, sources, targets, lower, proof):
    header = {
        "format": "telephone-broadcast-certificate",
        "version": 2,
        "lower": lower,
        "vertices": list(range(len(graph))),
        "edges": list(graph.edges),
        "sources": sources,
        "targets": targets,
    }
    try:
        verify_lines(iter([json.dumps(header), *proof]))
    except Rejected as fault:
        return fault.rule
    return None


def strongest_lemma(graph, members, targets):
    """The lines of a part with as many rounds as are truly too few, numbered as the docs say."""
    around = sorted({u for v in members for u in graph[v]} - members)
    number = {v: i for i, v in enumerate(sorted(members) + around)}
    question = nx.empty_graph(len(number))
    question.add_edges_from((number[u], number[v]) for u, v in graph.edges(members))
    wanted = [number[v] for v in members if targets is None or v in targets]
    if around and wanted:
        instance = instance_of(question, *map(number.get, around), targets=wanted)
        refutation = solve_instance(instance)._refutation
        part = proof_line("part", vertices=list(members), rounds=refutation.deadline)
        return [part, *refutation.proof]
    return None


def offers(rng, graph, sources, targets, core):
    """Proofs with true lemmas about random sets, and random weights that lean on them."""
    hubs = {*rng.sample(sources, rng.randint(0, 1)), *sources[1:], *rng.sample(range(4), 1)}
    reached = nx.multi_source_dijkstra_path_length(graph, sources).keys()
    sets = list(nx.connected_components(graph.subgraph(reached - hubs)))
    sets = [members for members in sets if members.isdisjoint(sources)]
    sets.append({v for v in reached if rng.random() < 0.4})
    lemmas = [lemma for members in sets if (lemma := strongest_lemma(graph, members, targets))]
    lemmas = [
        lemma for lemma in lemmas if rejection(graph, sources, targets, 1, lemma) == "truncated"
    ]

    def weights():
        tolls = [-rng.randint(0, 3) * (v in hubs) for v in core.names]
        regions = [[rng.choice([1, 1, 1, 0, 2]), i] for i in range(len(lemmas))]
        return proof_line("weights", weights=tolls, regions=regions, distinct=rng.choice([0, 8]))

    for _ in range(10 if lemmas else 0):
        v, by = rng.choice(core.names), rng.randint(0, core.deadline)
        split = proof_line("split", vertex=v, callers=list(core.names), by=by)
        steps = rng.choice([[weights()], [split, weights(), weights()]])
        yield [*(line for lemma in lemmas for line in lemma), *steps]


def test_parts_refute_only_what_cannot_be_done():
    rng, verdicts = random.Random(0), Counter()
    for turn in range(160):
        graph, sources, targets = (
            random_clusters(rng, 9) if turn % 3 else random_multicast(rng, 6, 8)
        )
        b = brute_force_time(graph, sources, targets)
        folding = Folding(instance_of(graph, *sources, targets=targets))
        for deadline in b - 1, b:
            if deadline > 0 and folding.core(deadline):
                for proof in offers(rng, graph, sources, targets, whole_core(folding, deadline)):
                    rule = rejection(graph, sources, targets, deadline + 1, proof)
                    assert rule or deadline < b, (graph.edges, sources, targets, proof)
                    verdicts[deadline - b, rule] += 1
    assert verdicts[-1, None] > 30 and verdicts[0, "weights"] > 300


LOLLIPOP = nx.lollipop_graph(4, 3)  # a clique 0 … 3, and the path 3 – 4 – 5 – 6
ENTERED = proof_line("weights", weights=[0] * 4, regions=[[1, 0]])


@pytest.mark.parametrize(
    ("source", "members", "rounds", "rule"),
    [
        (6, [0, 1, 2], 1, None),
        (6, [0, 1, 2], 2, "counting"),
        (6, [0, 1, 2, 3], 2, "part"),  # the stem has made 3 the source
        (6, [0, 1, 2, 3, 4], 2, "core"),
        (0, [5, 6], 1, "core"),
        (0, [0, 1], 0, "part"),
        (0, [], 0, "part"),
        (6, [0, 1, 2], -1, "malformed"),
    ],
)
def test_what_a_part_may_be(source, members, rounds, rule):
    proof = [proof_line("part", vertices=members, rounds=rounds), proof_line("counting"), ENTERED]
    assert rejection(LOLLIPOP, [source], None, 5, proof) == rule


def test_parts_nest_but_not_without_end():
    def nested(depth):
        graph = nx.cycle_graph(3)
        entered = proof_line("weights", weights=[0] * 3, regions=[[1, 0]])
        parts = [proof_line("part", vertices=[1, 2], rounds=0)]
        parts += [proof_line("part", vertices=[0, 1], rounds=0)] * (depth - 1)
        return rejection(graph, [0], None, 1, [*parts, proof_line("distance"), *[entered] * depth])

    assert (nested(20), nested(21)) == (None, "part")
