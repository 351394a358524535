"""The method `z3`: an independent oracle, which writes no proofs."""

from __future__ import annotations

from collections.abc import Iterator

from broadcast.errors import EngineError, NotApplicableError
from broadcast.evidence import Evidence, Question, Refutation, Schedule
from broadcast.instance import Instance
from broadcast_encodings.z3_model import ModelTooLargeError, ParentModel, SolverGaveUpError

_NAME = "z3"


def search(instance: Instance, question: Question) -> Iterator[Evidence]:
    return _answer(_model(instance, "; use the method 'auto'"), question)


def smtlib_text(instance: Instance, deadline: int) -> str:
    """Standard SMT-LIB 2 text that is satisfiable exactly if `deadline` rounds are enough."""
    return _model(instance, "").smtlib_text(deadline)


def _model(instance: Instance, advice: str) -> ParentModel:
    try:
        return ParentModel(instance.n, instance.edges, instance.sources)
    except ModelTooLargeError as error:
        raise NotApplicableError(f"{error}{advice}") from None


def _answer(model: ParentModel, question: Question) -> Iterator[Evidence]:
    if question.deadline is None:
        yield from _optimise(model, question.seed)
    else:
        yield _decide(model, question.deadline, question.seed)


def _optimise(model: ParentModel, seed: int) -> Iterator[Evidence]:
    """Raise the deadline by growing steps until it is met, then bisect."""
    lower = first = model.fewest_conceivable_rounds
    upper = None
    if lower:
        yield Refutation(lower - 1, _NAME)
    while lower != upper:
        deadline = lower + (lower - first) // 2 if upper is None else (lower + upper) // 2
        evidence = _decide(model, deadline, seed)
        yield evidence
        if isinstance(evidence, Schedule):
            upper = evidence.rounds
            if upper < lower:
                return  # the driver reports the contradiction
        else:
            lower = deadline + 1


def _decide(model: ParentModel, deadline: int, seed: int) -> Evidence:
    try:
        calls = model.solve(deadline, seed)
    except SolverGaveUpError as error:
        raise EngineError(f"Z3 gave up: {error}") from None
    return Refutation(deadline, _NAME) if calls is None else Schedule(calls, _NAME)
