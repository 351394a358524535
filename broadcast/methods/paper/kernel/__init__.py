"""Theorem 4: graphs that need nearly n rounds, with the parameter k = n − t.

Shrink the graph (`shrinking`), try the rules that decide it (`deciding`), solve what is left by
the paper's other algorithms, whole or in `branches`, and lift the protocol back (`reduction`).
"""

from __future__ import annotations

from collections.abc import Iterator

from broadcast.methods.paper import cyclomatic, subset_dp, tree, vertex_cover
from broadcast.methods.paper.kernel.branches import branches_at_source, joined
from broadcast.methods.paper.kernel.reduction import Reduction, most_vertices
from broadcast.model.errors import NotApplicableError
from broadcast.model.evidence import Evidence, Question, Refutation, Schedule
from broadcast.model.instance import Instance

NAME = "kernel"
MOST_K = 12


def search(instance: Instance, question: Question) -> Iterator[Evidence]:
    k = None if question.deadline is None else instance.n - question.deadline
    reduction = Reduction(instance, k)
    if k is not None and (verdict := reduction.verdict(k)):
        return _lifted(reduction, iter([verdict[1]]), optimising=False)
    kernel = reduction.instance
    deadline = None if k is None else kernel.n - k
    found = _solve(kernel, deadline) or _by_branches(kernel, deadline)
    return _lifted(reduction, found, optimising=k is None)


def _solve(kernel: Instance, deadline: int | None) -> Iterator[Evidence] | None:
    """Theorem 1, as in the paper. A kernel too large for it may have another small parameter."""
    question = Question(deadline)
    if _seems_slow(kernel) if deadline is None else kernel.n - deadline <= MOST_K:
        return subset_dp.search_any_size(kernel, question)
    for method in tree, subset_dp, vertex_cover, cyclomatic:
        if method.in_reach(kernel):
            found: Iterator[Evidence] = method.search(kernel, question)
            return found
    return None


def _seems_slow(kernel: Instance) -> bool:
    """Whether no quick protocol shows that n − b is above `MOST_K`."""
    k = MOST_K + 1
    if not k <= kernel.n <= most_vertices(k):
        return kernel.n < k
    return not isinstance(subset_dp.Families(kernel).attempt(kernel.n - k, width=1), Schedule)


def _by_branches(kernel: Instance, deadline: int | None) -> Iterator[Evidence]:
    """Two long branches at the source make n − b large, though it may be small within each."""
    refusal = NotApplicableError(
        f"the method '{NAME}' needs n − t to be at most {MOST_K} for t rounds; here it is more, "
        f"and the rules leave {kernel.n:,} vertices; use the method 'auto'"
    )
    branches = branches_at_source(kernel)
    if branches is None:
        raise refusal
    searches = []
    for branch in branches:
        reduction = Reduction(branch)
        if (found := _solve(reduction.instance, None)) is None:
            raise refusal
        searches.append(_lifted(reduction, found, optimising=True))
    return joined(kernel, branches, searches, deadline)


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
