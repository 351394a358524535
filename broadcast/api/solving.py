"""The functions that take a networkx graph."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

from broadcast.api.result import Result
from broadcast.engine.collector import relaxed_collector
from broadcast.model.graph import from_networkx, require_vertices, to_instance, unknown_source
from broadcast.model.instance import Instance
from broadcast.questions.answer import Interrupted
from broadcast.questions.given_sources import solve_instance

if TYPE_CHECKING:
    import networkx as nx

Sources = Hashable | Iterable[Hashable]


def solve(
    graph: nx.Graph[Any],
    source: Sources,
    deadline: int | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    targets: Sources | None = None,
    jobs: int | None = None,
    seed: int = 0,
    bare: bool = False,
) -> Result:
    """Find the fewest rounds that inform `graph`, or decide whether `deadline` rounds do.

    Parameters
    ----------
    graph : an undirected networkx graph with any hashable labels.
    source : a vertex, or a collection of vertices that all start informed.
    deadline : the number of rounds to decide; None asks for the optimum.
    method : "auto", "sat", "z3", "tree", "subset-dp", "cyclomatic", "vertex-cover" or "kernel".
    time_limit : seconds after which to return the best certified bounds.
    targets : a vertex, or a collection of vertices. Only these must be informed; the others may
        relay, and need not be reachable.
    jobs : the most processes to search with; by default one a core.
    seed : with `jobs=1` and no time limit, the same seed gives the same result.
    bare : with "sat", encode the graph as it is, with no folding and no bounds.

    Raises
    ------
    InputError
        If the graph is empty, directed or disconnected, a vertex is unknown, or an option is wrong.
    NotApplicableError
        If the method cannot take this instance.
    EngineError, DisagreementError
        If an engine crashes, or two parts of the solver contradict each other.

    Examples
    --------
    >>> import broadcast, networkx as nx
    >>> broadcast.solve(nx.petersen_graph(), 0)
    Result(status='optimal', lower=4, upper=4, certified=True, method='auto')
    >>> broadcast.solve(nx.path_graph(6), [0, 5], deadline=1).status
    'no'
    """
    with relaxed_collector():
        instance = instance_from(graph, source, targets)
        try:
            answer = solve_instance(
                instance, deadline, method, time_limit, jobs=jobs, seed=seed, bare=bare
            )
        except Interrupted as interruption:
            raise Interrupted(Result(interruption.result)) from None
        return Result(answer)


def instance_from(
    graph: nx.Graph[Any], source: Sources, targets: Sources | None = None
) -> Instance:
    labelled = from_networkx(graph)
    require_vertices(labelled)

    def indices(given: Sources, role: str) -> list[int]:
        # A tuple or a string may be one label; only if it is not are its items the vertices.
        several = given not in graph and not isinstance(given, str | bytes)
        labels: list[Any] = list(given) if several and isinstance(given, Iterable) else [given]
        for label in labels:
            if label not in graph:
                unknown = given if isinstance(given, tuple) else label
                raise unknown_source(unknown, labelled.labels, role)
        wanted = set(labels)
        index = {label: i for i, label in enumerate(labelled.labels) if label in wanted}
        return [index[label] for label in labels]

    sources = indices(source, "source")
    wanted = None if targets is None else indices(targets, "target")
    return to_instance(labelled, sources, targets=wanted)
