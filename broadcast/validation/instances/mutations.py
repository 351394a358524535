"""Small random changes to an instance, for a search to climb on."""

from __future__ import annotations

from dataclasses import replace
from random import Random

from broadcast.model.instance import Instance
from broadcast.validation.instances.families import Edges, shuffled
from broadcast.validation.instances.minors import contracted, with_edges, without


def mutated(rng: Random, instance: Instance) -> Instance:
    """One to three changes. The graph stays connected, but may leave its class."""
    for change in rng.choices(_CHANGES, k=rng.choice([1, 1, 2, 3])):
        instance = change(rng, instance) or instance
    return replace(instance, labels=range(instance.n))


def _rebuilt(instance: Instance, edges: Edges) -> Instance | None:
    """The edges may bring new vertices, loops and repeats."""
    simple = sorted({(min(edge), max(edge)) for edge in edges if edge[0] != edge[1]})
    n = max([instance.n, *(v + 1 for _, v in simple)])
    return with_edges(replace(instance, labels=range(n)), simple)


def _less_one_edge(rng: Random, instance: Instance) -> tuple[Edges, int, int]:
    edges = list(instance.edges)
    u, v = rng.sample(edges.pop(rng.randrange(len(edges))) if edges else (0, 0), 2)
    return edges, u, v


def _add_edge(rng: Random, instance: Instance) -> Instance | None:
    edge = rng.randrange(instance.n), rng.randrange(instance.n)
    return _rebuilt(instance, [*instance.edges, edge])


def _delete_edge(rng: Random, instance: Instance) -> Instance | None:
    return _rebuilt(instance, _less_one_edge(rng, instance)[0])


def _move_edge(rng: Random, instance: Instance) -> Instance | None:
    edges, u, _ = _less_one_edge(rng, instance)
    return _rebuilt(instance, [*edges, (u, rng.randrange(instance.n))])


def _subdivide(rng: Random, instance: Instance) -> Instance | None:
    edges, u, v = _less_one_edge(rng, instance)
    return _rebuilt(instance, [*edges, (u, instance.n), (v, instance.n)])


def _contract(rng: Random, instance: Instance) -> Instance | None:
    _, u, v = _less_one_edge(rng, instance)
    return contracted(instance, {u: v})


def _add_leaf(rng: Random, instance: Instance) -> Instance | None:
    return _rebuilt(instance, [*instance.edges, (rng.randrange(instance.n), instance.n)])


def _delete_vertex(rng: Random, instance: Instance) -> Instance | None:
    return without(instance, {rng.randrange(instance.n)} - {instance.sources[0]})


def _add_twin(rng: Random, instance: Instance) -> Instance | None:
    around = rng.choice(instance.neighbours)
    return _rebuilt(instance, [*instance.edges, *((v, instance.n) for v in around)])


def _copy_branch(rng: Random, instance: Instance) -> Instance | None:
    """Bad families are often one gadget many times over."""
    parent, order = instance.forest
    copy = {rng.choice(order): instance.n}
    for v in order:
        if parent[v] in copy:
            copy[v] = instance.n + len(copy)
    copies = [(copy.get(u, u), copy.get(v, v)) for u, v in instance.edges]
    return _rebuilt(instance, [*instance.edges, *copies])


def _move_source(rng: Random, instance: Instance) -> Instance:
    sources = list(instance.sources)
    sources[rng.randrange(len(sources))] = rng.randrange(instance.n)
    return replace(instance, sources=tuple(dict.fromkeys(sources)))


def _renumber(rng: Random, instance: Instance) -> Instance:
    """Most heuristics break their ties by the numbers."""
    return shuffled(rng.randint, instance)


_CHANGES = [
    _add_edge,
    _delete_edge,
    _move_edge,
    _move_edge,
    _subdivide,
    _contract,
    _add_leaf,
    _delete_vertex,
    _add_twin,
    _copy_branch,
    _move_source,
    _renumber,
]
