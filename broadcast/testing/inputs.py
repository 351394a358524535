"""Instances to test on: Hypothesis strategies, and the corpus as pytest parameters."""

from __future__ import annotations

from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from broadcast.model.errors import InputError
from broadcast.model.graph import to_networkx
from broadcast.validation.instances import corpus
from broadcast.validation.instances.classes import GraphClass
from broadcast.validation.instances.families import family_names, random_instance

if TYPE_CHECKING:
    import networkx as nx
    from hypothesis.strategies import DrawFn, SearchStrategy

    Rooted = tuple[nx.Graph[int], int]


def connected_graphs(
    *,
    max_vertices: int = 16,
    max_cyclomatic: int | None = None,
    max_vertex_cover: int | None = None,
) -> SearchStrategy[Rooted]:
    """A strategy for pairs (graph, source): connected networkx graphs on 0 … n−1."""
    return _strategy(GraphClass("all", max_vertices, max_cyclomatic, max_vertex_cover))


def trees(*, max_vertices: int = 16, max_vertex_cover: int | None = None) -> SearchStrategy[Rooted]:
    """`connected_graphs`, for trees."""
    return _strategy(GraphClass("trees", max_vertices, None, max_vertex_cover))


def cacti(
    *,
    max_vertices: int = 16,
    max_cyclomatic: int | None = None,
    max_vertex_cover: int | None = None,
) -> SearchStrategy[Rooted]:
    """`connected_graphs`, for graphs in which no edge is on two cycles."""
    return _strategy(GraphClass("cacti", max_vertices, max_cyclomatic, max_vertex_cover))


def corpus_params(
    kind: str = "all",
    *,
    max_vertices: int | None = None,
    max_cyclomatic: int | None = None,
    max_vertex_cover: int | None = None,
    slow: bool = False,
) -> list[Any]:
    """The corpus, for `pytest.mark.parametrize("graph, source, optimum", ...)`.

    `kind` is "all", "trees" or "cacti". Each instance's name is its test id. `slow` gives
    the instances that are hard for exact solvers instead.
    """
    _require("pytest")
    import pytest

    graph_class = GraphClass(kind, max_vertices, max_cyclomatic, max_vertex_cover)
    return [
        pytest.param(to_networkx(e.instance), e.instance.sources[0], e.optimum, id=e.name)
        for e in (corpus.slow_entries() if slow else corpus.entries())
        if e.instance in graph_class
    ]


def _strategy(graph_class: GraphClass) -> SearchStrategy[Rooted]:
    _require("hypothesis")
    from hypothesis import strategies

    if (most := graph_class.max_vertices) is None:
        raise InputError("a strategy needs a number for max_vertices, not None")

    @strategies.composite
    def rooted_graphs(draw: DrawFn) -> Rooted:
        def pick(least: int, most: int) -> int:
            return draw(strategies.integers(least, most))

        family = draw(strategies.sampled_from(family_names(graph_class)))
        instance = random_instance(pick, family, pick(1, most), graph_class)
        return to_networkx(instance), instance.sources[0]

    return rooted_graphs()


def _require(package: str) -> None:
    if find_spec(package) is None:
        raise ModuleNotFoundError(
            f"this part of broadcast.testing needs {package}; "
            "install it with: pip install 'telephone-broadcast[testing]'",
            name=package,
        )
