"""Any question, about given sources or about all, with the evidence that it has so far."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING

from broadcast.engine.ledger import Ledger, Progress
from broadcast.formats.certificates.known import Goal, Known
from broadcast.model.instance import Instance
from broadcast.questions.answer import Answer
from broadcast.questions.given_sources import Effort, fill_ledger

if TYPE_CHECKING:
    from broadcast.questions.all_sources.bounds import Survey


class Inquiry:
    """Without a goal, it is about the instance's own sources."""

    def __init__(
        self, instance: Instance, deadline: int | None, method: str, goal: Goal | None = None
    ) -> None:
        self.instance, self.method, self.goal = instance, method, goal
        self.deadline = deadline = None if deadline is None else int(deadline)
        self.state = (
            _survey(instance, deadline, method, goal) if goal else Ledger(instance, deadline)
        )

    def search(self, effort: Effort, progress: Progress | None = None) -> None:
        """Whatever ends it, the evidence that was found stays."""
        if not isinstance(self.state, Ledger):
            from broadcast.questions.all_sources.search import fill_in

            fill_in(self.state, effort, progress)
        else:
            self.state.progress = progress
            fill_ledger(self.state, self.method, effort)

    def answer(self) -> Answer:
        if isinstance(self.state, Ledger):
            return Answer(self.state, self.method)
        from broadcast.questions.all_sources.answer import SurveyAnswer

        return SurveyAnswer(self.state)

    def held_still(self) -> AbstractContextManager[object]:
        """For a thread that reads it during the search. A ledger is sound at every moment."""
        return nullcontext() if isinstance(self.state, Ledger) else self.state.lock

    def proved(self) -> list[tuple[int, int | None]]:
        """All the certified bounds that the question is about."""
        state = self.state
        if not isinstance(state, Ledger) and state.goal == "times":
            return list(zip(state.store.proved, state.store.uppers, strict=True))
        return [(state.certified_lower, state.upper)]

    def known(self) -> Known:
        state = self.state
        if not isinstance(state, Ledger):
            return state.known()
        evidence = filter(None, [state.schedule, state.refutation])
        return Known(self.instance, [(self.instance.sources, each) for each in evidence])

    def learn(self, known: Known) -> None:
        """Take what is about our sources. The graph, its order and the targets must be ours."""
        state, sources = self.state, set(self.instance.sources)
        if not isinstance(state, Ledger):
            state.learn(known)
        elif known.goal is None:
            for theirs, evidence in known.pieces:
                if set(theirs) == sources:
                    state.add(evidence)
        elif len(sources) == 1:
            (survey := _survey(self.instance, None, self.method, "times")).learn(known)
            for own in survey.store.schedule(min(sources)), survey.store.refutation(min(sources)):
                if own:
                    state.add(own)


def _survey(instance: Instance, deadline: int | None, method: str, goal: Goal) -> Survey:
    from broadcast.questions.all_sources.bounds import Survey  # most questions start sooner without

    return Survey(instance, deadline, method, goal)
