"""The assertion that a reduction rule keeps the answer."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Hashable
from typing import Any

from broadcast.api.solving import GraphLike, instance_from
from broadcast.model.errors import InputError
from broadcast.model.instance import Instance
from broadcast.testing.one_graph import Original, assert_none, reference_of
from broadcast.validation.problem import Problem
from broadcast.validation.solvers.answers import Fault, raised
from broadcast.validation.trials.judging import describe
from broadcast_verify.reading import brief

Rule = Callable[[Any, Any, int], object]

_FAULTS_OF_A_RULE = {
    "wrong-value": "unsafe rule",
    "unreadable-answer": "unreadable answer",
    "crash": "crash",
}


def assert_rule_is_safe(rule: Rule, graph: GraphLike, source: Hashable) -> bool:
    """Assert that a reduction rule keeps the answer. Return whether it applied at all.

    `rule(graph, source, deadline)` is called, on a networkx copy of the graph, for every deadline
    from 0 to n. It returns None if it does not apply, True or False if it decides the instance, or
    the reduced `(graph, source, deadline)`.
    """
    __tracebackhide__ = True
    if source is None:
        raise InputError("a rule needs a source")
    original = Original(graph, source)
    if not callable(rule):
        raise InputError(f"the rule must be a function, not {brief(rule)}")
    applied = False

    def complaint(instance: Instance) -> str | None:
        nonlocal applied
        optimum, start = reference_of(instance).optimum, instance.labels[instance.sources[0]]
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

    assert_none(complaint, original.instance)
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
    optimum = reference_of(instance).optimum
    if (optimum <= int(reduced[2])) == truth:
        return None
    return Fault(
        "wrong-value",
        f"returned a {said}-instance: deadline {reduced[2]} and broadcast time {optimum}, "
        f"on {describe(instance, Problem())}",
    )
