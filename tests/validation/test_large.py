"""The large instances, and the minors and mutants of instances with several sources and targets."""

from random import Random

import networkx as nx
import pytest

from broadcast.model.graph import to_networkx
from broadcast.model.instance import Instance
from broadcast.validation.instances.classes import GraphClass
from broadcast.validation.instances.large import large_cases
from broadcast.validation.instances.minors import coarse_minors, fine_minors, size
from broadcast.validation.instances.mutations import mutated
from broadcast.validation.problem import Problem

CLASSES = [
    GraphClass(),
    GraphClass("trees"),
    GraphClass("cacti"),
    GraphClass(max_cyclomatic=1),
    GraphClass(max_cyclomatic=2),
    GraphClass("cacti", max_cyclomatic=9),
    GraphClass(max_vertex_cover=1),
    GraphClass(max_vertex_cover=2),
    GraphClass("cacti", max_vertex_cover=3),
    GraphClass(max_cyclomatic=1, max_vertex_cover=9),
]


def assert_is_sound(instance):
    graph = to_networkx(instance)
    assert nx.is_connected(graph) and graph.size() == len(instance.edges)
    assert not nx.number_of_selfloops(graph)
    for vertices in instance.sources, instance.wanted:
        assert 0 < len(vertices) == len(set(vertices) & set(range(instance.n)))


@pytest.mark.parametrize("graph_class", CLASSES, ids=str)
@pytest.mark.parametrize("most", [32, 70])
def test_every_large_instance_is_in_the_class_and_has_its_size(graph_class, most):
    cases = [recipe.built() for recipe in large_cases(graph_class, Problem(), most, seed=most)]
    for case in cases:
        assert_is_sound(case.instance)
        assert case.instance in graph_class and case.name.endswith(f"/{case.instance.n}")
    assert {case.instance.n for case in cases} == ({32} if most == 32 else {63, 64, 65, 70})


@pytest.mark.parametrize("problem", [Problem(), Problem(sources=3), Problem(targets=9)], ids=str)
def test_every_family_has_certified_answers(problem):
    for recipe in large_cases(GraphClass(), problem, 600, seed=0):
        if recipe.name.endswith(("/63", "/600")):
            assert recipe.built().reference(60), recipe.name


def test_minors_and_mutants_keep_their_sources_and_targets_sound():
    rng = Random(0)
    graph = nx.connected_watts_strogatz_graph(12, 4, 0.3, seed=0)
    instance = Instance(range(12), sorted(map(tuple, map(sorted, graph.edges))), (3, 7), (1, 7, 9))
    for _ in range(60):
        minors = [*fine_minors(instance), *coarse_minors(instance, max(1, instance.n // 3))]
        for minor in filter(None, minors):
            assert_is_sound(minor)
            assert size(minor) < size(instance)
        if 4 < (mutant := mutated(rng, instance)).n < 15:
            instance = mutant
        assert_is_sound(mutant)
