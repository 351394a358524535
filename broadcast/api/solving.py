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
    jobs : the most processes to search with; by default one a core.
    seed : with `jobs=1` and no time limit, the same seed gives the same result.
    bare : with "sat", encode the graph as it is, with no folding and no bounds.

    Raises
    ------
    InputError
        If the graph is empty, directed or disconnected, a source is unknown, or an option is wrong.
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
        instance = instance_from(graph, source)
        try:
            answer = solve_instance(
                instance, deadline, method, time_limit, jobs=jobs, seed=seed, bare=bare
            )
        except Interrupted as interruption:
            raise Interrupted(Result(interruption.result)) from None
        return Result(answer)


def instance_from(graph: nx.Graph[Any], source: Sources) -> Instance:
    labelled = from_networkx(graph)
    require_vertices(labelled)
    # A tuple or a string may be one label; only if it is not are its items the sources.
    several = source not in graph and not isinstance(source, str | bytes)
    sources: list[Any] = list(source) if several and isinstance(source, Iterable) else [source]
    for label in sources:
        if label not in graph:
            raise unknown_source(source if isinstance(source, tuple) else label, labelled.labels)
    wanted = set(sources)
    index = {label: i for i, label in enumerate(labelled.labels) if label in wanted}
    return to_instance(labelled, [index[label] for label in sources])
