"""Theorem 4: graphs that need nearly n rounds, with the parameter k = n − t.

Shrink the graph (`shrinking`), try the rules that decide it (`deciding`), solve what is left by
the paper's other algorithms, and lift the protocol back (`reduction`).
"""

from __future__ import annotations

from collections.abc import Iterator

from broadcast.errors import NotApplicableError
from broadcast.evidence import Evidence, Question, Refutation, Schedule
from broadcast.instance import Instance
from broadcast.paper import cyclomatic, subset_dp, tree, vertex_cover
from broadcast.paper.kernel.reduction import Reduction, most_vertices

NAME = "kernel"
MOST_K = 12
_MOST_K_IN_SECONDS = 8


def in_reach(instance: Instance) -> bool:
    return len(instance.sources) == 1 and _seems_slow(Reduction(instance), _MOST_K_IN_SECONDS)


def search(instance: Instance, question: Question) -> Iterator[Evidence]:
    if question.deadline is None:
        reduction = Reduction(instance)
        found = _solve(reduction.instance, question, _seems_slow(reduction, MOST_K))
    else:
        k = instance.n - question.deadline
        reduction = Reduction(instance, k)
        if verdict := reduction.verdict(k):
            found = iter([verdict[1]])
        else:
            found = _solve(reduction.instance, Question(reduction.instance.n - k), k <= MOST_K)
    return _lifted(reduction, found, optimising=question.deadline is None)


def _seems_slow(reduction: Reduction, most_k: int) -> bool:
    """Whether no quick protocol shows that n − b is above `most_k`."""
    kernel, k = reduction.instance, most_k + 1
    if not k <= kernel.n <= most_vertices(k):
        return kernel.n < k
    return not isinstance(subset_dp.Families(kernel).attempt(kernel.n - k, width=1), Schedule)


def _solve(kernel: Instance, question: Question, k_is_small: bool) -> Iterator[Evidence]:
    """Theorem 1, as in the paper. A kernel too large for it may have another small parameter."""
    if k_is_small:
        return subset_dp.search_any_size(kernel, question)
    for method in tree, subset_dp, vertex_cover, cyclomatic:
        if method.in_reach(kernel):
            found: Iterator[Evidence] = method.search(kernel, question)
            return found
    raise NotApplicableError(
        f"the method '{NAME}' needs n − t to be at most {MOST_K} for t rounds; here it is more, "
        f"and the rules leave {kernel.n:,} vertices; use the method 'auto'"
    )


def _lifted(
    reduction: Reduction, found: Iterator[Evidence], optimising: bool
) -> Iterator[Evidence]:
    """A proof about the kernel says nothing to the verifier about the input, so it is dropped."""
    if optimising and reduction.removed and reduction.instance.n == 1:
        yield Refutation(reduction.removed - 1, NAME)  # a lone vertex has no deadline to refute
    for evidence in found:
        if isinstance(evidence, Schedule):
            yield Schedule(reduction.lift(evidence.calls), NAME)
        else:
            yield Refutation(evidence.deadline + reduction.removed, NAME)
