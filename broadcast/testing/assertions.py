"""Assertions about a solver and about a reduction rule. Both shrink the instance if they fail."""

from __future__ import annotations

import copy
import numbers
import sys
import time
from collections.abc import Callable, Hashable
from contextlib import nullcontext
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from broadcast.api.solving import instance_from
from broadcast.model.errors import EngineError, InputError
from broadcast.model.graph import to_networkx
from broadcast.model.instance import Instance
from broadcast.validation.instances.cases import Reference, certified_reference
from broadcast.validation.solvers import functions
from broadcast.validation.solvers.answers import Answer, Fault, raised
from broadcast.validation.solvers.hosted import HostedSolver
from broadcast.validation.trials.judging import Failure, Judge, describe
from broadcast.validation.trials.shrinking import shrink
from broadcast_verify.reading import brief

if TYPE_CHECKING:
    import networkx as nx

Rule = Callable[[Any, Any, int], object]

_SECONDS_TO_SHRINK = 10.0
_FAULTS_OF_A_RULE = {
    "wrong-value": "unsafe rule",
    "unreadable-answer": "unreadable answer",
    "crash": "crash",
}


def assert_solves(
    solver: functions.Function | str,
    graph: nx.Graph[Any],
    source: Hashable,
    *,
    mode: str = "exact",
    timeout: float = 10.0,
) -> int:
    """Assert that the solver is right on this instance. Return its distance from the optimum.

    Parameters
    ----------
    solver : a function, called in this process as `solver(graph, source)` on a copy of the graph;
        or a command such as "./solver {}". Both answer as they would to `broadcast check`.
    mode : "exact", or "upper" or "lower" for a solver that gives a bound.
    timeout : the seconds after which a command counts as hanging.
    """
    __tracebackhide__ = True
    original = _Original(graph, source)
    if not (isinstance(solver, str) or callable(solver)):
        raise InputError(f"the solver must be a function or a command, not {brief(solver)}")
    if not (isinstance(timeout, numbers.Real) and timeout > 0):
        raise InputError(f"the timeout must be more than zero seconds, not {brief(timeout)}")
    with (
        HostedSolver(command=solver)
        if isinstance(solver, str)
        else nullcontext(_LocalSolver(solver, original))
    ) as running:
        judge = Judge(running, mode)
        gaps = []

        def complaint(instance: Instance) -> str | None:
            verdict = judge.trial(instance, _reference(instance), timeout)
            if isinstance(verdict, Failure):
                return "\n".join([*verdict.explanation(), verdict.fault.output]).rstrip()
            gaps.append(verdict)
            return None

        _assert_none(complaint, original.instance)
    return gaps[0]


def assert_rule_is_safe(rule: Rule, graph: nx.Graph[Any], source: Hashable) -> bool:
    """Assert that a reduction rule keeps the answer. Return whether it applied at all.

    `rule(graph, source, deadline)` is called, on a copy of the graph, for every deadline from 0
    to n. It returns None if it does not apply, True or False if it decides the instance, or the
    reduced `(graph, source, deadline)`.
    """
    __tracebackhide__ = True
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
                    f"{optimum}, the rule {fault.what}.\nThe instance has {describe(instance)}."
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
        f"on {describe(instance)}",
    )


def _assert_none(complaint: Callable[[Instance], str | None], instance: Instance) -> None:
    __tracebackhide__ = True
    if (message := complaint(instance)) is None:
        return
    kind = message.partition(":")[0]
    stop_at = time.monotonic() + _SECONDS_TO_SHRINK

    def fails(minor: Instance) -> bool:
        nonlocal message
        found = complaint(minor) if time.monotonic() < stop_at else None
        if found is None or not found.startswith(kind):
            return False
        message = found
        return True

    hypothesis = sys.modules.get("hypothesis")
    if not (hypothesis and hypothesis.currently_in_test_context()):  # it does its own shrinking
        shrink(instance, fails)
    raise AssertionError(message)


def _reference(instance: Instance) -> Reference:
    return _remembered(instance.n, tuple(instance.edges), instance.sources)


@lru_cache(maxsize=256)  # a rule gives the same graph at many deadlines
def _remembered(n: int, edges: tuple[tuple[int, int], ...], sources: tuple[int, ...]) -> Reference:
    reference = certified_reference(Instance(range(n), edges, sources), None)
    if reference is None:
        raise EngineError(f"found no certified answer to compare with, on a graph of {n} vertices")
    return reference


class _Original:
    """The graph under test."""

    def __init__(self, graph: nx.Graph[Any], source: Hashable) -> None:
        self._graph = graph
        self.instance = instance_from(graph, source)
        if len(self.instance.sources) > 1:
            raise InputError(f"a test takes one source, not {brief(source)}")

    def graph_of(self, instance: Instance) -> nx.Graph[Any]:
        if instance is not self.instance:
            return to_networkx(instance)
        # Graph.copy would change the order of neighbours, and with it how ties are broken.
        return copy.deepcopy(self._graph, {id(label): label for label in self._graph})


class _LocalSolver:
    def __init__(self, function: functions.Function, original: _Original) -> None:
        self._function, self._original = function, original

    def labelled(self, instance: Instance) -> Instance:
        return instance

    def ask(self, instance: Instance, timeout: float) -> Answer:
        return functions.call(self._function, self._original.graph_of(instance), instance)
