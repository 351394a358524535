"""The start of the default plan, run in this process. benchmarks/planted_bugs.py runs all of it."""

from functools import cache

import pytest

import planted
from broadcast.validation.instances.plan import plan
from broadcast.validation.options import Options
from broadcast.validation.problem import Problem
from broadcast.validation.solvers.functions import LocalSolver
from broadcast.validation.trials.judging import Failure, trial


@cache
def default_start():
    return plan(Options(random=100))[:500]


def first_fault(name, cases):
    solver = LocalSolver(getattr(planted, name), Problem())
    verdicts = (trial(solver, case.instance, case.reference(None), 0) for case in cases)
    return next((verdict.fault for verdict in verdicts if isinstance(verdict, Failure)), None)


@pytest.mark.parametrize("name", [name for name, kind in planted.BUGS.items() if kind != "hang"])
def test_a_planted_bug_is_caught(name):
    assert first_fault(name, default_start()).kind == planted.BUGS[name]


@pytest.mark.parametrize("name", planted.CORRECT)
def test_a_correct_solver_passes(name):
    cases = [case for case in default_start() if case.instance.n <= 12]
    assert len(cases) > 100 and first_fault(name, cases) is None
