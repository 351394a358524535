"""The border: a graph as the user gave it, and the checks that make it an instance."""

from __future__ import annotations

import operator
import warnings
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import starmap
from typing import TYPE_CHECKING, Any

from broadcast.model.conversion import as_networkx
from broadcast.model.errors import InputError, InputWarning
from broadcast.model.instance import UNREACHED, Instance, adjacency, components

if TYPE_CHECKING:
    import networkx as nx

_MOST_LABELS_TO_COMPARE = 20_000


@dataclass(frozen=True)
class LabelledGraph:
    """A simple graph, perhaps empty or disconnected. Edges and sources index `labels`."""

    labels: Sequence[Hashable]
    edges: Sequence[tuple[int, int]]
    sources: tuple[int, ...] = ()
    read_as: str = ""  # how a file was understood, such as "an adjacency matrix"


def simple_edges(pairs: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """Drop self-loops and repeats, with one warning for each of the two."""
    edges: dict[tuple[int, int], None] = {}
    loops = others = 0
    for u, v in pairs:
        if u == v:
            loops += 1
        else:
            others += 1
            edges[(u, v) if u < v else (v, u)] = None
    for count, what in (loops, "self-loop"), (others - len(edges), "duplicate edge"):
        if count:
            warnings.warn(f"dropped {counted(count, what)}", InputWarning, stacklevel=2)
    return list(edges)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def shown(label: Hashable) -> str:
    """A label, quoted if it holds characters that a terminal would act on."""
    text = str(label)
    return text if text.isprintable() else repr(text)


def listed(labels: Sequence[Hashable], most: int = 8) -> str:
    text, more = ", ".join(map(shown, labels[:most])), len(labels) - most
    return f"{text} and {more:,} more" if more > 0 else text


def from_networkx(given: object) -> LabelledGraph:
    """From anything that `as_networkx` takes."""
    graph = as_networkx(given)
    if graph.is_directed():
        raise InputError("the graph is directed; pass graph.to_undirected() to ignore directions")
    index = {label: i for i, label in enumerate(graph)}
    if graph.is_multigraph():
        pairs = [(index[u], index[v]) for u, v in graph.edges()]
    else:
        rows = ((index[u], around) for u, around in graph.adjacency())
        pairs = [(u, v) for u, around in rows for label in around if u <= (v := index[label])]
    is_simple = not graph.is_multigraph() and all(starmap(operator.ne, pairs))
    return LabelledGraph(list(index), pairs if is_simple else simple_edges(pairs))


def to_networkx(graph: LabelledGraph | Instance) -> nx.Graph[Any]:
    import networkx as nx

    result: nx.Graph[Any] = nx.Graph()
    result.add_nodes_from(graph.labels)
    result.add_edges_from((graph.labels[u], graph.labels[v]) for u, v in graph.edges)
    return result


def unknown_source(source: object, labels: Sequence[Hashable], role: str = "source") -> InputError:
    """The error for a source or target that is not a vertex, with the nearest label."""
    import difflib

    by_text = {str(label).casefold(): label for label in labels[:_MOST_LABELS_TO_COMPARE]}
    nearest = difflib.get_close_matches(str(source).casefold(), by_text, n=1, cutoff=0.5)
    if nearest:
        hint = f"did you mean {by_text[nearest[0]]!r}?"
    else:
        hint = f"its vertices are {', '.join(map(repr, labels[:5]))}{', ...' * (len(labels) > 5)}"
    return InputError(f"the {role} {source!r} is not a vertex of the graph; {hint}")


def require_vertices(graph: LabelledGraph) -> None:
    if not graph.labels:
        raise InputError("the graph is empty: it has no vertices")


def to_instance(
    graph: LabelledGraph,
    sources: Iterable[int],
    component: bool = False,
    remedy: str = "",
    targets: Iterable[int] | None = None,
) -> Instance:
    """Check the graph. With `component`, keep the sources' component of a disconnected one."""
    require_vertices(graph)
    wanted = None if targets is None else tuple(dict.fromkeys(targets))
    instance = Instance(graph.labels, graph.edges, tuple(dict.fromkeys(sources)), wanted)
    if not instance.sources:
        raise InputError("no source was given")
    if wanted == ():
        raise InputError("no target was given; leave the targets out to inform every vertex")
    if len(instance.forest[1]) == instance.n:
        return instance
    if wanted:
        if lost := [v for v in wanted if instance.distances[v] == UNREACHED]:
            raise InputError(f"no source can reach the target {graph.labels[lost[0]]!r}")
        if not component:
            return instance
    if not component:
        missed = counted(instance.distances.count(UNREACHED), "vertex", "vertices")
        example = graph.labels[instance.distances.index(UNREACHED)]
        raise InputError(
            f"the graph is disconnected: no source can reach vertex {example!r} "
            f"({missed} unreachable in all){remedy and '; ' + remedy}"
        )
    part, index = _part(graph, instance.forest[1], "that no source can reach")
    return Instance(
        part.labels,
        part.edges,
        tuple(index[source] for source in instance.sources),
        wanted and tuple(index[target] for target in wanted),
    )


def to_instance_for_all(
    graph: LabelledGraph,
    component: bool = False,
    remedy: str = "",
    targets: Sequence[int] | None = None,
    seeks_best: bool = False,
) -> Instance:
    """For a question about all sources: an instance whose one source reaches all that count.

    The best source for some targets is in their component, so only then may there be others.
    """
    source = (targets or graph.sources or [0])[:1]
    if targets and not (component or seeks_best):
        to_instance(graph, source, remedy=remedy)
    return to_instance(graph, source, component, remedy, targets)


def one_component(graph: LabelledGraph, vertex: int | None) -> tuple[LabelledGraph, dict[int, int]]:
    """That of the vertex, or else the first of the largest; and the new number of each vertex."""
    require_vertices(graph)
    parts = components(adjacency(len(graph.labels), graph.edges))
    if vertex is None:
        return _part(graph, max(parts, key=len), "outside the largest component", is_largest=True)
    why = f"outside the component of {shown(graph.labels[vertex])}"
    return _part(graph, next(part for part in parts if vertex in part), why)


def _part(
    graph: LabelledGraph, kept: Sequence[int], why: str, is_largest: bool = False
) -> tuple[LabelledGraph, dict[int, int]]:
    index, n = {v: i for i, v in enumerate(sorted(kept))}, len(graph.labels)
    if len(index) < n:
        message = f"dropped {counted(n - len(index), 'vertex', 'vertices')} {why}"
        if 2 * len(index) < n:
            message += f", which is most of the graph: {len(index):,} of {n:,} are left"
            message += "" if is_largest else " (--largest-component keeps the largest part)"
        warnings.warn(message, InputWarning, stacklevel=3)
    labels = [graph.labels[v] for v in index]
    edges = [(index[u], index[v]) for u, v in graph.edges if u in index]
    sources = tuple(index[source] for source in graph.sources if source in index)
    return LabelledGraph(labels, edges, sources, graph.read_as), index
