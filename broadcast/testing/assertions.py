"""Assertions about a solver and about a reduction rule. Both shrink the instance if they fail."""

from __future__ import annotations

import copy
import numbers
import sys
import time
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from dataclasses import fields, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from broadcast.api.solving import instance_from
from broadcast.engine.crew import OutOfTime
from broadcast.model.errors import EngineError, InputError
from broadcast.model.graph import to_networkx
from broadcast.model.instance import UNREACHED, Instance, distances_from
from broadcast.testing.whole_check import options_from, started
from broadcast.validation.instances.references import Reference, certified_reference, patience
from broadcast.validation.problem import Problem
from broadcast.validation.solvers.answers import Fault, raised
from broadcast.validation.solvers.dialect import Dialect
from broadcast.validation.solvers.functions import Function
from broadcast.validation.trials.judging import Failure, describe, trial
from broadcast.validation.trials.shrinking import shrink
from broadcast_verify.reading import brief

if TYPE_CHECKING:
    import networkx as nx

Rule = Callable[[Any, Any, int], object]

_SECONDS_TO_SHRINK, _MOST_SECONDS_TO_SHRINK = 10, 50
_VERTICES_A_SECOND = 100  # a large failure gets more time to shrink, at this rate
_FLAGS = ["mode", "timeout", "ratio", "question", *(field.name for field in fields(Dialect))]
_FAULTS_OF_A_RULE = {
    "wrong-value": "unsafe rule",
    "unreadable-answer": "unreadable answer",
    "crash": "crash",
}


def assert_solves(
    solver: Function | str,
    graph: nx.Graph[Any],
    source: Hashable = None,
    *,
    mode: str = "exact",
    timeout: float = 10.0,
    sources: Iterable[Hashable] | None = None,
    targets: Iterable[Hashable] | None = None,
    **flags: Any,
) -> int:
    """Assert that the solver is right on this instance. Return its distance from the optimum.

    Parameters
    ----------
    solver : a function, called in this process as `solver(graph, source)` on a copy of the graph;
        or a command such as "./solver {}". Both answer as they would to `broadcast check`.
    mode : "exact", "decision", or "upper" or "lower" for a solver that gives a bound.
    timeout : the seconds after which a command counts as hanging.
    sources : in place of `source`, several vertices. A function gets them as a list.
    targets : the only vertices that must be informed. A function gets them as a list.
    flags : `ratio`, `question`, and for a command `stdin`, `format`, `header`, `footer`,
        `first_vertex` and `first_line`, as for `broadcast check`.
    """
    __tracebackhide__ = True
    options = options_from({"mode": mode, "timeout": timeout, **flags}, _FLAGS)
    if (source is not None) + (sources is not None) != options.problem.has_source:
        raise InputError("give one of source and sources, or neither for b(G) and the centre")
    original = _Original(graph, source, sources, targets)
    whole = original.instance
    options = replace(
        options,
        sources=None if sources is None else len(whole.sources),
        targets=None if targets is None else len(whole.wanted),
    )
    with started(solver, options, graph_of=original.graph_of, keeps_labels=True) as under_test:
        if whole.n < under_test.least_vertices:
            raise InputError("a list of edges cannot hold a single vertex")
        gaps = []

        def complaint(instance: Instance) -> str | None:
            if instance is whole:
                reference: Reference | None = _reference(instance, options.question)
            else:
                reference = certified_reference(instance, patience(instance), options.question)
            if reference is None or instance.n < under_test.least_vertices:
                return None
            verdict = trial(under_test, instance, reference, timeout)
            if isinstance(verdict, Failure):
                return "\n".join([*verdict.explanation(), verdict.fault.output]).rstrip()
            gaps.append(verdict.gap)
            return None

        _assert_none(complaint, whole)
    return gaps[0]


def assert_rule_is_safe(rule: Rule, graph: nx.Graph[Any], source: Hashable) -> bool:
    """Assert that a reduction rule keeps the answer. Return whether it applied at all.

    `rule(graph, source, deadline)` is called, on a copy of the graph, for every deadline from 0
    to n. It returns None if it does not apply, True or False if it decides the instance, or the
    reduced `(graph, source, deadline)`.
    """
    __tracebackhide__ = True
    if source is None:
        raise InputError("a rule needs a source")
    original = _Original(graph, source)
    if not callable(rule):
        raise InputError(f"the rule must be a function, not {brief(rule)}")
    applied = False

    def complaint(instance: Instance) -> str | None:
        nonlocal applied
        optimum, start = _reference(instance).optimum, instance.labels[instance.sources[0]]
        for deadline in range(instance.n + 1):
            try:
                reduced = rule(original.graph_of(instance), start, deadline)
            except (Exception, SystemExit) as error:
                fault: Fault | None = raised(error)
            else:
                applied |= reduced is not None
                fault = _fault_of_rule(reduced, optimum <= deadline)
            if fault:
                return (
                    f"{_FAULTS_OF_A_RULE[fault.kind]}: at deadline {deadline}, with broadcast time "
                    f"{optimum}, the rule {fault.what}.\n"
                    f"The instance has {describe(instance, Problem())}."
                )
        return None

    _assert_none(complaint, original.instance)
    return applied


def _fault_of_rule(reduced: Any, truth: bool) -> Fault | None:
    import numpy as np

    said = "no" if truth else "yes"
    if reduced is None:
        return None
    if isinstance(reduced, bool | np.bool_):
        return None if reduced == truth else Fault("wrong-value", f"answered {said}")
    is_triple = isinstance(reduced, tuple) and len(reduced) == 3
    if not (is_triple and isinstance(reduced[2], numbers.Integral)):
        expected = "None, True, False or (graph, source, deadline)"
        return Fault("unreadable-answer", f"returned {brief(reduced)}, not {expected}")
    try:
        instance = instance_from(reduced[0], reduced[1])
    except InputError as error:
        return Fault("unreadable-answer", f"returned something that is no instance ({error})")
    optimum = _reference(instance).optimum
    if (optimum <= int(reduced[2])) == truth:
        return None
    return Fault(
        "wrong-value",
        f"returned a {said}-instance: deadline {reduced[2]} and broadcast time {optimum}, "
        f"on {describe(instance, Problem())}",
    )


def _assert_none(complaint: Callable[[Instance], str | None], instance: Instance) -> None:
    __tracebackhide__ = True
    if (message := complaint(instance)) is None:
        return
    kind = message.partition(":")[0]
    seconds = _SECONDS_TO_SHRINK + instance.n // _VERTICES_A_SECOND
    stop_at = time.monotonic() + min(seconds, _MOST_SECONDS_TO_SHRINK)

    def fails(minor: Instance) -> bool:
        nonlocal message
        if time.monotonic() > stop_at:
            raise OutOfTime
        found = complaint(minor)
        if found is None or not found.startswith(kind):
            return False
        message = found
        return True

    hypothesis = sys.modules.get("hypothesis")
    if not (hypothesis and hypothesis.currently_in_test_context()):  # it does its own shrinking
        with suppress(OutOfTime):
            shrink(instance, fails)
    raise AssertionError(message)


def _reference(instance: Instance, question: str = "source") -> Reference:
    edges = tuple(instance.edges)
    return _remembered(
        Instance(range(instance.n), edges, instance.sources, instance.targets), question
    )


@lru_cache(maxsize=256)  # a rule gives the same graph at many deadlines
def _remembered(instance: Instance, question: str) -> Reference:
    if reference := certified_reference(instance, None, question):
        return reference
    raise EngineError(f"found no certified answer to compare with, on {instance.n:,} vertices")


class _Original:
    """The graph under test."""

    def __init__(
        self,
        graph: nx.Graph[Any],
        source: Hashable,
        sources: Iterable[Hashable] | None = None,
        targets: Iterable[Hashable] | None = None,
    ) -> None:
        self._graph = graph
        given = source if sources is None else sources
        if given is None and isinstance(graph, Iterable):  # b(G) and the centre need none
            given = list(graph)[:1]
        self.instance = instance = instance_from(graph, given, targets)
        if len(instance.sources) > 1 and sources is None:
            raise InputError(f"{brief(source)} is several sources; only `sources=` takes those")
        if UNREACHED in distances_from(instance.neighbours, instance.sources[:1]):
            raise InputError("the graph is disconnected, and a test takes a connected one")

    def graph_of(self, instance: Instance) -> nx.Graph[Any]:
        if instance is not self.instance:
            return to_networkx(instance)
        # Graph.copy would change the order of neighbours, and with it how ties are broken.
        return copy.deepcopy(self._graph, {id(label): label for label in self._graph})
