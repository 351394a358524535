"""The method `z3`: an independent oracle, which writes no proofs."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from broadcast.methods.oracles.deadlines import ascend
from broadcast.model.errors import EngineError, NotApplicableError
from broadcast.model.evidence import Evidence, Question, Refutation, Schedule
from broadcast.model.instance import Instance
from broadcast_encodings.z3_model import ModelTooLargeError, ParentModel, SolverGaveUpError

_NAME = "z3"


def search(instance: Instance, question: Question) -> Iterator[Evidence]:
    return _answer(_model(instance, "; use the method 'auto'"), question)


def smtlib_text(instance: Instance, deadline: int) -> str:
    """Standard SMT-LIB 2 text that is satisfiable exactly if `deadline` rounds are enough."""
    return _model(instance, "").smtlib_text(deadline)


def _model(instance: Instance, advice: str) -> ParentModel:
    try:
        return ParentModel(instance.n, instance.edges, instance.sources, instance.targets)
    except ModelTooLargeError as error:
        raise NotApplicableError(f"{error}{advice}") from None


def _answer(model: ParentModel, question: Question) -> Iterator[Evidence]:
    decide = partial(_decide, model, seed=question.seed)
    if question.deadline is not None:
        yield decide(question.deadline)
        return
    if lower := model.fewest_conceivable_rounds:
        yield Refutation(lower - 1, _NAME)
    yield from ascend(decide, lower)


def _decide(model: ParentModel, deadline: int, seed: int) -> Evidence:
    try:
        calls = model.solve(deadline, seed)
    except SolverGaveUpError as error:
        raise EngineError(f"Z3 gave up: {error}") from None
    return Refutation(deadline, _NAME) if calls is None else Schedule(calls, _NAME)
