"""The search through the schemes.

Each failure rules out a case, given by bounds on the ranks, that was not ruled out before. There
are O(k) ends with O(k) ranks each, hence 2^O(k log k) cases, which is the bound of Theorem 2.
"""

from __future__ import annotations

from broadcast.methods.paper.cyclomatic.completion import Clash, Completer, Completion
from broadcast.methods.paper.cyclomatic.ranks import Case, Ranks
from broadcast.methods.paper.cyclomatic.skeleton import Skeleton
from broadcast.methods.paper.cyclomatic.stages import ranks_to_blame, stage_one, stage_two

_FAILURES_IN_A_RUN = 100
_FADING = 0.95


class SchemeSearch:
    """What it rules out stays ruled out, so its deadlines must never go up."""

    def __init__(self, skeleton: Skeleton) -> None:
        self._skeleton = skeleton
        self._completer = Completer(skeleton)
        self.ranks = Ranks(skeleton)
        self._trouble = [0.0] * len(skeleton.tail)  # each end's share in recent failures

    def run(self, deadline: int) -> Completion | Case | None:
        """A protocol, or the case of all schemes ruled out, or None if it needs another run."""
        skeleton, ranks = self._skeleton, self.ranks
        ranks.take_back(0)
        at_best = stage_one(skeleton, [1] * len(skeleton.tail), deadline)
        tested: list[int] | None = None
        clashes: list[Clash] = []
        weight = 1.0
        for _ in range(_FAILURES_IN_A_RUN):
            while not (failure := ranks.follow()):
                if ranks.least != tested:
                    times = stage_one(skeleton, ranks.least, deadline)
                    if (unmet := stage_two(skeleton, times)) is not None:
                        blamed = ranks_to_blame(skeleton, times, at_best, unmet).items()
                        failure = Case([ranks.within(*pair) ^ 1 for pair in blamed], "late")
                        break
                    completion = self._completer.complete(times)
                    if not completion.clashes:
                        return completion
                    tested, clashes = ranks.least.copy(), completion.clashes
                ranks.guess(self._next_guess(clashes))
            case = ranks.learn(failure)
            if not case.bounds:
                return case
            weight /= _FADING
            for bound in *case.bounds, *failure.bounds:
                self._trouble[ranks.end_and_rank(bound)[0]] += weight
        self._trouble = [trouble / weight for trouble in self._trouble]
        return None

    def _next_guess(self, clashes: list[Clash]) -> int:
        """Let the most troublesome end in any clash have its way."""
        most = self.ranks.most
        open_ = [
            (end, rank) for ends, rank in reversed(clashes) for end in ends if most[end] > rank
        ]
        return self.ranks.within(*max(open_, key=lambda pair: self._trouble[pair[0]]))
