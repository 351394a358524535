"""The functions that take a graph and give a result."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable
from contextlib import nullcontext
from typing import Any

from broadcast.api.result import Result, SourcesResult
from broadcast.engine.collector import relaxed_collector
from broadcast.engine.ledger import Progress
from broadcast.formats.certificates.known import Goal
from broadcast.model.errors import InputError
from broadcast.model.graph import (
    LabelledGraph,
    from_networkx,
    require_vertices,
    to_instance,
    to_instance_for_all,
    unknown_source,
)
from broadcast.model.instance import Instance
from broadcast.questions.answer import Interrupted
from broadcast.questions.given_sources import Effort, check_options
from broadcast.questions.inquiry import Inquiry
from broadcast_verify import Rejected

GraphLike = Any
Sources = Hashable | Iterable[Hashable]
Start = str | os.PathLike[str]


def solve(
    graph: GraphLike,
    source: Sources,
    deadline: int | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    targets: Sources | None = None,
    jobs: int | None = None,
    seed: int = 0,
    bare: bool = False,
    start: Start | None = None,
    progress: bool | Progress = False,
) -> Result:
    """Find the fewest rounds that inform `graph`, or decide whether `deadline` rounds do.

    Parameters
    ----------
    graph : an undirected graph with any hashable labels: of networkx, igraph or rustworkx, or a
        list of edges, a dict of neighbours, or a NumPy or SciPy adjacency matrix.
    source : a vertex, or a collection of vertices that all start informed.
    deadline : the number of rounds to decide; None asks for the optimum.
    method : "auto", "sat", "z3", "tree", "subset-dp", "cyclomatic", "vertex-cover" or "kernel".
    time_limit : seconds after which to return the best certified bounds.
    targets : a vertex, or a collection of vertices. Only these must be informed; the others may
        relay, and need not be reachable.
    jobs : the most processes to search with; by default one a core.
    seed : with `jobs=1` and no time limit, the same seed gives the same result.
    bare : with "sat", encode the graph as it is, with no simplification and no bounds.
    start : the path of a certificate or protocol of this instance, to begin from.
    progress : True shows the bounds on standard error as they close. A function is called with
        the lower and the upper bound whenever there is new evidence.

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
        instance, effort = (
            instance_from(graph, source, targets),
            Effort(time_limit, jobs, seed, bare),
        )
        return ask(instance, None, deadline, method, effort, start, progress)


def best_source(
    graph: GraphLike,
    deadline: int | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    targets: Sources | None = None,
    jobs: int | None = None,
    seed: int = 0,
    bare: bool = False,
    start: Start | None = None,
    progress: bool | Progress = False,
) -> SourcesResult:
    """Find the least time from any one vertex, or decide whether `deadline` rounds do from some.

    That vertex is in `sources`, and `calls` is its protocol. The certificate proves that no vertex
    does better than `lower`. The arguments and errors are those of `solve`.

    Examples
    --------
    >>> import broadcast, networkx as nx
    >>> result = broadcast.best_source(nx.path_graph(4))
    >>> result.upper, result.sources
    (2, [1])
    """
    effort = Effort(time_limit, jobs, seed, bare)
    return ask_all(graph, targets, "best", deadline, method, effort, start, progress)


def all_sources(
    graph: GraphLike,
    deadline: int | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    targets: Sources | None = None,
    jobs: int | None = None,
    seed: int = 0,
    bare: bool = False,
    start: Start | None = None,
    progress: bool | Progress = False,
) -> SourcesResult:
    """Find the time from each vertex, or decide whether `deadline` rounds do from every one.

    `lower` and `upper` bound b(G), and the status is "optimal" once every time is settled. The
    arguments and errors are those of `solve`.

    Examples
    --------
    >>> import broadcast, networkx as nx
    >>> result = broadcast.all_sources(nx.path_graph(4))
    >>> result.upper, result.times, result.center
    (3, {0: 3, 1: 2, 2: 2, 3: 3}, {1, 2})
    """
    effort = Effort(time_limit, jobs, seed, bare)
    return ask_all(graph, targets, "times", deadline, method, effort, start, progress)


def ask_all(graph: GraphLike, targets: Sources | None, goal: Goal, *how: Any) -> SourcesResult:
    with relaxed_collector():
        labelled = from_networkx(graph)
        wanted = None if targets is None else _indices(labelled, targets, "target")
        instance = to_instance_for_all(labelled, targets=wanted, seeks_best=goal == "best")
        result = ask(instance, goal, *how)
    assert isinstance(result, SourcesResult)
    return result


def ask(
    instance: Instance,
    goal: Goal | None,
    deadline: int | None,
    method: str,
    effort: Effort,
    start: Start | None,
    progress: bool | Progress,
) -> Result:
    """Ctrl-C raises `Interrupted`, with the bounds so far on this very question."""
    from broadcast.api.live import live_bounds

    check_options(deadline, method, effort.time_limit, effort.jobs, effort.seed, effort.bare)
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise InputError(f"progress must be True, False or a function, not {progress!r}")
    known = None
    if start is not None:
        from broadcast.questions.going_on import fitted, read_start

        if not isinstance(start, str | os.PathLike):
            raise InputError(f"start must be the path of a file, not {type(start).__name__}")
        try:
            known = read_start(os.fspath(start), instance, may_move=goal is not None)
            instance = fitted(instance, goal, known, may_move=False)
        except (InputError, Rejected) as error:
            raise InputError(f"cannot start from {start}: {error}") from None
    inquiry, kind = Inquiry(instance, deadline, method, goal), SourcesResult if goal else Result
    if known:
        inquiry.learn(known)
    try:
        with live_bounds(inquiry, erased=False) if progress is True else nullcontext():
            inquiry.search(effort, progress if callable(progress) else None)
    except KeyboardInterrupt:
        raise Interrupted(kind(inquiry.answer())) from None
    return kind(inquiry.answer())


def instance_from(graph: GraphLike, source: Sources, targets: Sources | None = None) -> Instance:
    labelled = from_networkx(graph)
    sources = _indices(labelled, source, "source")
    wanted = None if targets is None else _indices(labelled, targets, "target")
    return to_instance(labelled, sources, targets=wanted)


def _indices(graph: LabelledGraph, given: Sources, role: str) -> list[int]:
    require_vertices(graph)
    index = dict(zip(graph.labels, range(len(graph.labels)), strict=True))

    def place(label: Any) -> int | None:
        try:
            return index.get(label)
        except TypeError:  # it has no hash, though an array of no dimensions holds what has one
            return index.get(label.item()) if getattr(label, "shape", None) == () else None

    if (only := place(given)) is not None:
        return [only]
    # A tuple or a string may be one label; only if it is not are its items the vertices.
    is_one = isinstance(given, str | bytes) or getattr(given, "shape", None) == ()
    found = []
    for label in given if isinstance(given, Iterable) and not is_one else [given]:
        if (v := place(label)) is None:
            raise unknown_source(given if isinstance(given, tuple) else label, graph.labels, role)
        found.append(v)
    return found
