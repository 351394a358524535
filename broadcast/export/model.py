"""From the output of an outside SAT solver to a protocol."""

from __future__ import annotations

from collections.abc import Iterable

from broadcast.export.cnf import VariableMap
from broadcast.model.errors import InputError
from broadcast.model.evidence import Schedule
from broadcast_verify.reading import brief

_SATISFIABLE = {"SAT", "SATISFIABLE"}
_UNSATISFIABLE = {"UNSAT", "UNSATISFIABLE"}
_UNDECIDED = {"UNKNOWN", "INDET", "INDETERMINATE"}


def read_model(lines: Iterable[str], name: str, variables: int) -> set[int]:
    """The literals of the SAT competition's output, of MiniSat's result file, or a bare list."""
    literals: set[int] = set()
    for number, line in enumerate(lines, 1):
        words = line.split()
        if not words or words[0].startswith("c"):
            continue
        verdict = words[-1].upper()
        if verdict in _UNSATISFIABLE:
            raise InputError(
                f"{name} says that the formula is unsatisfiable, so there is no protocol to "
                "import; broadcast solve GRAPH -t ROUNDS -o CERTIFICATE certifies a 'no'"
            )
        if verdict in _UNDECIDED:
            raise InputError(f"{name} says that the solver gave up, so it holds no model")
        if verdict not in _SATISFIABLE:
            try:
                literals.update(map(int, words[words[0] == "v" :]))
            except ValueError:
                where = f"{name}, line {number}"
                raise InputError(f"{where}: {brief(line.strip())} is not part of a model") from None
    literals.discard(0)
    if not literals:
        raise InputError(f"{name} holds no model; was the solver stopped, or told to print none?")
    for literal in literals:
        if abs(literal) > variables:
            raise InputError(
                f"{name} sets variable {abs(literal)}, and the formula has only {variables:,}; "
                "it is the model of another formula"
            )
        if -literal in literals:
            raise InputError(f"{name} makes variable {abs(literal)} both true and false")
    return literals


def schedule_of(variable_map: VariableMap, literals: set[int]) -> Schedule:
    """Not yet checked. The formula lets two vertices call a third at once; one call is kept."""
    made = (call for call, variable in variable_map.calls.items() if variable in literals)
    calls = {(r, v): (r, u, v) for r, u, v in made}
    return Schedule(sorted(calls.values()), "an outside SAT solver")
