"""The SAT engines. Everything that reaches below PySAT's public interface is in this file."""

from __future__ import annotations

import mmap
import random
import tempfile
from typing import NamedTuple

import pysolvers
from pysat.solvers import Cadical195, Kissat404

from broadcast_encodings.core import Call, Core
from broadcast_encodings.sat import Variables, encode
from broadcast_encodings.trimming import trimmed


class Verdict(NamedTuple):
    """A protocol, or the LRAT lines of a refutation, or neither if the conflicts ran out."""

    calls: list[Call] | None = None
    lrat: list[str] | None = None


def decide(core: Core, eager: bool, conflicts: int | None = None, seed: int = 0) -> Verdict:
    """CaDiCaL, with a proof if the answer is no."""
    variables = Variables(core)
    clauses = encode(variables, eager)
    with tempfile.TemporaryFile() as trace, Cadical195() as solver:
        solver.configure({"lrat": 1, "binary": 0, "seed": seed % 2**30})
        stream = pysolvers.cadical195_tracepr(solver.cadical, trace)
        satisfiable = _run(solver, clauses, conflicts)
        pysolvers.flushpr(stream)
        if satisfiable is None:
            return Verdict()
        if satisfiable:
            return Verdict(calls=variables.calls_in(solver.get_model()))
        with mmap.mmap(trace.fileno(), 0, access=mmap.ACCESS_READ) as text:
            return Verdict(lrat=trimmed(text, clauses, variables))


def find(core: Core, conflicts: int, seed: int) -> list[Call] | None:
    """Kissat, which writes no proof. It takes no seed, so the seed orders the clauses."""
    variables = Variables(core)
    clauses = encode(variables)
    random.Random(seed).shuffle(clauses)
    with Kissat404() as solver:
        if _run(solver, clauses, conflicts):
            return variables.calls_in(solver.get_model())
    return None


def _run(
    solver: Cadical195 | Kissat404, clauses: list[list[int]], conflicts: int | None
) -> bool | None:
    for clause in clauses:
        solver.add_clause(clause)
    if conflicts is None:
        return bool(solver.solve())
    solver.conf_budget(conflicts)
    answer: bool | None = solver.solve_limited()
    return answer
