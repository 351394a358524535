"""`broadcast.broadcast_time`: a number that is proved, or else an error."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from broadcast.api.solving import Sources, instance_from
from broadcast.model.errors import BroadcastError
from broadcast.model.graph import LabelledGraph, from_networkx
from broadcast.model.instance import Instance
from broadcast.questions.given_sources import solve_instance

if TYPE_CHECKING:
    import networkx as nx


def broadcast_time(graph: nx.Graph[Any], source: Sources | None = None) -> int:
    """The fewest rounds that inform `graph` from `source`, or from its worst vertex.

    Parameters
    ----------
    graph : an undirected networkx graph with any hashable labels.
    source : a vertex, or a collection of vertices that all start informed. None asks for b(G),
        the greatest broadcast time from any one vertex.

    Raises
    ------
    InputError
        If the graph is empty, directed or disconnected, or a source is unknown.
    BroadcastError
        If the search ends without a certified optimum, as it can on a very large graph.

    Examples
    --------
    >>> import broadcast, networkx as nx
    >>> broadcast.broadcast_time(nx.path_graph(5), 2)
    3
    >>> broadcast.broadcast_time(nx.path_graph(5))
    4
    """
    if source is not None:
        return _proved_time(instance_from(graph, source))
    return _slowest_time(from_networkx(graph))


def _slowest_time(graph: LabelledGraph) -> int:
    """b(G), certified. Sources that are no slower than the worst so far need no refutation."""
    from broadcast.questions.all_sources.bounds import Survey
    from broadcast.questions.all_sources.search import Effort, connected_instance, fill_in

    instance = connected_instance(graph)
    rounds = _proved_time(instance)
    while True:
        survey = Survey(instance, rounds, "auto")
        fill_in(survey, Effort())
        if survey.status == "yes":
            return rounds
        if survey.status != "no":
            raise _unproved(rounds, survey.upper)
        rounds = _proved_time(survey.from_source(survey.worst))


def _proved_time(instance: Instance) -> int:
    """b(G, sources), certified."""
    result = solve_instance(instance)
    if result.status != "optimal" or not result.certified:
        raise _unproved(result.lower, result.upper)
    return result.lower


def _unproved(lower: int, upper: int | None) -> BroadcastError:
    most = "" if upper is None else f" and at most {upper}"
    return BroadcastError(
        f"the broadcast time could not be proved: the search ended with at least {lower}{most} "
        "rounds; broadcast.solve returns such bounds"
    )
