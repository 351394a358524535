"""Beginning a search from a certificate or a protocol, which must be about the same instance."""

from __future__ import annotations

from dataclasses import replace

from broadcast.formats.certificates.known import Goal, Known, places
from broadcast.formats.certificates.reading import is_certificate, read_certificate
from broadcast.formats.certificates.writing import json_labels
from broadcast.model.errors import InputError
from broadcast.model.evidence import Schedule
from broadcast.model.graph import listed
from broadcast.model.instance import Instance
from broadcast_verify.files import read_protocol
from broadcast_verify.graph import Graph
from broadcast_verify.protocol import check_calls


def read_start(path: str, instance: Instance, may_move: bool) -> Known:
    """Raises `Rejected`. With `may_move`, a protocol's one first caller is taken as its source."""
    if is_certificate(path):
        return read_certificate(path).known(path)
    graph = Graph(json_labels(instance.labels), instance.edges, instance.sources, instance.targets)
    try:
        calls = read_protocol(path, graph)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    first = {u for _, u, _ in calls}.difference(v for _, _, v in calls)
    if may_move and len(first) == 1:
        instance = replace(instance, sources=tuple(first))
        graph.start_from(instance.sources)
    check_calls(graph, calls)
    return Known(instance, [(instance.sources, Schedule([(r, u, v) for r, u, v in calls], path))])


def fitted(instance: Instance, goal: Goal | None, known: Known, may_move: bool) -> Instance:
    """The instance with its vertices in the order that the evidence needs. Or an InputError.

    With `may_move`, the sources of the evidence replace those of the instance.
    """
    theirs = known.instance
    place = places(theirs, instance)
    if place is None:
        same_graph = places(replace(theirs, targets=None), replace(instance, targets=None))
        raise InputError(f"it is about {'other targets' if same_graph else 'another graph'}")
    index = {v: i for i, v in enumerate(place)}
    sources = tuple(index[v] for v in instance.sources)
    if may_move and not goal and not known.goal:
        sources = theirs.sources
    # Evidence from one source serves a question about all of them, and the other way round.
    if goal or known.goal:
        is_usable = len(sources) == len(theirs.sources) == 1
    else:
        is_usable = set(sources) == set(theirs.sources)
    if not is_usable:
        named = (
            "single sources" if known.goal else listed([theirs.labels[v] for v in theirs.sources])
        )
        raise InputError(f"it is about broadcasting from {named}")
    targets = instance.targets and tuple(index[v] for v in instance.targets)
    if (targets is None) != (theirs.targets is None):  # every vertex, listed on one side only
        targets = theirs.targets
    return Instance([instance.labels[v] for v in place], theirs.edges, sources, targets)
