"""Comparing a solver's answer with the certified one."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from broadcast.model.errors import InputError
from broadcast.model.graph import counted
from broadcast.model.instance import Instance
from broadcast.validation.instances.cases import Reference
from broadcast.validation.solvers.answers import Answer, Fault, Solver, invalid_protocol
from broadcast_verify.graph import Graph
from broadcast_verify.protocol import check_calls
from broadcast_verify.reading import Rejected

MODES = {"exact": "an exact solver", "upper": "an upper bound", "lower": "a lower bound"}
_MOST_EDGES_TO_SHOW = 24


class Failure(NamedTuple):
    """The instance has the labels that the solver saw."""

    instance: Instance
    reference: Reference
    fault: Fault

    def explanation(self) -> list[str]:
        return [f"{self.fault}.", f"The instance has {describe(self.instance)}."]


@dataclass(frozen=True)
class Judge:
    solver: Solver
    mode: str

    def __post_init__(self) -> None:
        if self.mode not in MODES:
            raise InputError(f"unknown mode {self.mode!r}; choose from {', '.join(MODES)}")

    def trial(self, instance: Instance, reference: Reference, timeout: float) -> Failure | int:
        """How the solver failed, or else how many rounds it is from the optimum."""
        instance = self.solver.labelled(instance)
        try:
            return self._gap(self.solver.ask(instance, timeout), instance, reference.optimum)
        except Fault as fault:
            return Failure(instance, reference, fault)

    def _gap(self, answer: Answer, instance: Instance, optimum: int) -> int:
        value = _checked_value(answer, instance, self.mode)
        if (value < optimum and self.mode != "lower") or (value > optimum and self.mode != "upper"):
            said = f"answered {value}"
            if answer.rounds is None:
                said = f"gave a protocol of {counted(value, 'round')}"
            if self.mode != "exact":
                said += f" as {MODES[self.mode]}"
            raise Fault("wrong-value", f"{said}, but the certified broadcast time is {optimum}")
        return abs(value - optimum)


def _checked_value(answer: Answer, instance: Instance, mode: str) -> int:
    last_round = 0
    if answer.calls is not None:
        graph = Graph(instance.labels, instance.edges, instance.sources)
        try:  # a lower bound is no promise about the protocol that comes with it
            last_round = check_calls(
                graph, answer.calls, None if mode == "lower" else answer.rounds
            )
        except Rejected as rejection:
            raise invalid_protocol(rejection) from None
    return last_round if answer.rounds is None else answer.rounds


def describe(instance: Instance) -> str:
    labels = instance.labels
    edges = counted(len(instance.edges), "edge")
    if 0 < len(instance.edges) <= _MOST_EDGES_TO_SHOW:
        edges += ": " + " ".join(f"{labels[u]!r}-{labels[v]!r}" for u, v in instance.edges)
    source = labels[instance.sources[0]]
    return f"{counted(instance.n, 'vertex', 'vertices')}, source {source!r} and {edges}"
