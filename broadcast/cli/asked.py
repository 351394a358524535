"""What `broadcast solve` is asked: by its flags, and by the certificate that it goes on from."""

from __future__ import annotations

import argparse
import os
import warnings
from typing import NamedTuple

from broadcast.cli.options import load_graph, with_sources
from broadcast.formats.certificates.known import Known
from broadcast.formats.certificates.reading import is_certificate, read_certificate
from broadcast.model.errors import InputError, InputWarning
from broadcast.model.graph import LabelledGraph
from broadcast.questions.going_on import fitted, read_start
from broadcast.questions.inquiry import Inquiry


class Asked(NamedTuple):
    inquiry: Inquiry
    origin: str  # of the sources
    read_as: str
    began_from_output: bool


def load_question(arguments: argparse.Namespace) -> Asked:
    """Raises `Rejected`."""
    if arguments.format is None and is_certificate(arguments.graph):
        if arguments.start is not None:
            raise InputError("give a certificate in place of the graph or with --start, not both")
        return _from_certificate(arguments)
    graph, goal, path = load_graph(arguments), arguments.goal, arguments.start
    instance, origin = with_sources(graph, arguments, goal)
    if path is None:
        inquiry = Inquiry(instance, arguments.deadline, arguments.method, goal)
        return Asked(inquiry, origin, graph.read_as, False)
    may_move = bool(goal) or not (arguments.source or graph.sources)
    known = read_start(path, instance, may_move)
    try:
        instance = fitted(instance, goal, known, may_move)
    except InputError as error:
        raise InputError(f"cannot start from {path}: {error}") from None
    inquiry = Inquiry(instance, arguments.deadline, arguments.method, goal)
    inquiry.learn(known)
    origin = f"from {path}" if may_move and not known.goal else origin
    return Asked(inquiry, origin, graph.read_as, _is_output(arguments, path, known, inquiry))


def _from_certificate(arguments: argparse.Namespace) -> Asked:
    """Each part of its question stands, unless a flag replaces that part."""
    path = arguments.graph
    known = read_certificate(path).known(path)
    stored = known.instance
    graph = LabelledGraph(stored.labels, stored.edges, stored.sources, "a certificate")
    goal = arguments.goal or (None if arguments.source else known.goal)
    instance, origin = with_sources(graph, arguments, goal, stored.targets)
    deadline = arguments.deadline
    changes = arguments.source, arguments.goal, arguments.target, arguments.targets_from
    if deadline is None and not any(changes):
        deadline = known.deadline
    try:
        instance, is_of_use = fitted(instance, goal, known, may_move=False), True
    except InputError as error:
        message = f"only the graph of {path} is used, and not its bounds: {error}"
        warnings.warn(message, InputWarning, stacklevel=2)
        is_of_use = False
    inquiry = Inquiry(instance, deadline, arguments.method, goal)
    if is_of_use:
        inquiry.learn(known)
    is_output = _is_output(arguments, path, known if is_of_use else None, inquiry)
    return Asked(inquiry, origin, graph.read_as, is_output)


def _is_output(arguments: argparse.Namespace, path: str, known: Known | None, new: Inquiry) -> bool:
    """The file that a run begins from may be replaced only by a better one of its kind."""
    output = arguments.output
    if not (output and os.path.isfile(output) and os.path.samefile(output, path)):
        return False
    if not (known and known.has_claim_of(new.goal) and is_certificate(path)):
        raise InputError(f"writing {output} would overwrite the input itself with another question")
    return True
