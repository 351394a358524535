"""Which cases a check runs, and in what order."""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from broadcast.formats.graph6 import graph6_text
from broadcast.model.graph import counted
from broadcast.model.instance import Instance
from broadcast.validation.instances import corpus
from broadcast.validation.instances.cases import Case
from broadcast.validation.instances.classes import GraphClass
from broadcast.validation.instances.families import family_names, random_instance

STAGES = ("corpus", "small", "random")
_SIZES = (8, 36)
_LARGEST_SMALL_TREE = 10


def plan(graph_class: GraphClass, random_count: int, seed: int) -> list[Case]:
    """The most telling cases come first, so that a slow solver meets them before time is up.

    The corpus is stored in such an order. The other two stages are mixed in from the start.
    """
    hard, small = _corpus_cases(graph_class), _small_cases(graph_class)
    drawn = _random_cases(graph_class, random_count, seed)
    cases = list(islice(small, 3))  # a solver that is broken outright fails on these
    while batch := list(islice(hard, 6)):
        cases += chain(batch, islice(small, 1), islice(drawn, 1))
    while batch := list(chain(islice(small, 20), islice(drawn, 1))):
        cases += batch
    return cases


def _corpus_cases(graph_class: GraphClass) -> Iterator[Case]:
    for entry in corpus.entries():
        if entry.instance in graph_class:
            yield Case("corpus", entry.family, entry.name, entry.instance, entry.certificate)


def small_graphs(graph_class: GraphClass) -> Iterator[Instance]:
    """Every graph of the class up to 7 vertices (trees: 10), from vertex 0, smallest first."""
    import networkx as nx

    graphs: list[Any] = [graph for graph in nx.graph_atlas_g()[1:] if nx.is_connected(graph)]
    if graph_class.most_cycles == 0:
        for n in range(len(graphs[-1]) + 1, _LARGEST_SMALL_TREE + 1):
            graphs += nx.nonisomorphic_trees(n)
    for graph in graphs:
        edges = sorted((min(edge), max(edge)) for edge in graph.edges)
        if (instance := Instance(range(len(graph)), edges, (0,))) in graph_class:
            yield instance


def _small_cases(graph_class: GraphClass) -> Iterator[Case]:
    for graph in small_graphs(graph_class):
        group, code = counted(graph.n, "vertex", "vertices"), graph6_text(graph.n, graph.edges)
        for source in range(graph.n):
            instance = Instance(graph.labels, graph.edges, (source,))
            yield Case("small", group, f"{code}:{source}", instance)


def _random_cases(graph_class: GraphClass, count: int, seed: int) -> Iterator[Case]:
    families = family_names(graph_class)
    most = min(_SIZES[1], graph_class.max_vertices or _SIZES[1])
    for i in range(count):
        pick = random.Random(f"{seed} {i}").randint
        family = families[i % len(families)]
        # The first few are small, so that a slow solver shows its wrong values before it times out.
        n = pick(min(_SIZES[0], most), min(_SIZES[0] + 3 * i, most))
        instance = random_instance(pick, family, n, graph_class)
        yield Case("random", family, f"{family}/{i + 1}", instance)
