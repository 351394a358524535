"""Broadcasting as an SMT problem: a parent and an arrival time for each vertex.

`parent_u_v` says that u calls v, and `time_v` is the round of that call. A vertex that calls nobody
may instead have the deadline as its time, which stands for "any round that my parent has free".
So only the times before the deadline must differ among siblings, and each parent must have as many
rounds left as children. That count is linear, so arithmetic settles the pigeonhole cases on which a
search through the orders of calls would never end.

With targets, a vertex that need not be informed may have no parent. Its time is then the deadline,
which leaves it no round for a call.

This model is an oracle for the other methods, and shares no code with them on purpose.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, count, pairwise
from typing import Any

from broadcast_encodings.z3_shape import Shape
from broadcast_encodings.z3_theories import Bits, Integers, Theory, joined

Call = tuple[int, int, int]

MOST_CONSTRAINTS = 1_000_000
_MOST_BIT_CONSTRAINTS = 1_000_000
# Effort is in Z3's resource units, not in seconds, so that a run can be repeated.
_FIRST_EFFORT = 500_000
_MOST_EFFORT = 2**32 - 1


class ModelTooLargeError(ValueError):
    """The model would have more than `MOST_CONSTRAINTS` constraints."""


class SolverGaveUpError(RuntimeError):
    """Z3 answered neither sat nor unsat."""


class ParentModel:
    """The model of a simple graph on 0 … n−1 whose sources reach the targets (default: all)."""

    def __init__(
        self,
        n: int,
        edges: Sequence[tuple[int, int]],
        sources: Iterable[int],
        targets: Iterable[int] | None = None,
    ) -> None:
        linear = 4 * (n + len(edges))
        _require_small(linear)
        self._shape = shape = Shape(n, edges, sources, targets)
        self._has_targets = targets is not None
        self._size = linear + sum(len(relays) ** 2 // 2 for relays in shape.relays)
        _require_small(self._size)
        # Both bounds speak only of the vertices that every protocol informs, sources included.
        informed = shape.earliest.keys() - shape.optional
        doublings = ((len(informed) - 1) // len(shape.sources)).bit_length()
        self.fewest_conceivable_rounds = max(
            doublings, *(shape.earliest[v] + shape.need[v] for v in informed)
        )

    def commands(self, theory: Theory) -> Iterator[str]:
        """SMT-LIB 2 commands, satisfiable exactly if the theory's deadline can be met."""
        if theory.deadline < self.fewest_conceivable_rounds:
            yield "; Too few rounds for the number of vertices, or for a far one and its trees."
            yield f"(assert (<= {self.fewest_conceivable_rounds} {theory.deadline}))"
        for v in sorted(self._shape.earliest):
            yield from theory.declare(v, self._shape.parents[v], v in self._shape.optional)
        for rule in _RULES:
            for term in rule(self._shape, theory):
                yield f"(assert {term})"

    def smtlib_text(self, deadline: int) -> str:
        """The model over the integers, as a script for any SMT solver."""
        lines = [
            f"; Can {self._shape.n} vertices, numbered from 0, be informed by round {deadline}?",
            "; parent_u_v is 1 if u calls v, and time_v is the round of that call,",
            f"; except that time {deadline} stands for any round that the parent has free.",
        ]
        if self._has_targets:
            lines[0] = f"; Can the targets be informed by round {deadline}? Vertices count from 0."
            lines.append("; A vertex with no parent, or with no variables, is not called.")
        lines += [
            f"(set-logic {Integers.logic})",
            *self.commands(Integers(deadline)),
            "(check-sat)",
        ]
        return "\n".join(lines) + "\n"

    def solve(self, deadline: int, seed: int = 0) -> list[Call] | None:
        """The calls (round, caller, callee) of a protocol within `deadline`, or None."""
        if deadline < self.fewest_conceivable_rounds:
            return None
        theories: list[Theory] = [Integers(deadline)]
        if self._size * deadline <= _MOST_BIT_CONSTRAINTS:
            theories.append(Bits(deadline))
        return self.solve_in(theories, seed)

    def solve_in(self, theories: Sequence[Theory], seed: int = 0) -> list[Call] | None:
        """Let the theories take turns, with growing effort, until one has the answer."""
        import z3

        context = z3.Context()
        solvers: dict[Theory, Any] = {}
        for turn in count():
            theory = theories[turn % len(theories)]
            if theory not in solvers:
                solvers[theory] = theory.solver(context)
                solvers[theory].set(random_seed=seed % 2**32, ctrl_c=False)
                solvers[theory].from_string("\n".join(self.commands(theory)))
            solver, effort = solvers[theory], _FIRST_EFFORT << turn
            is_last = len(theories) == 1 or effort > _MOST_EFFORT
            solver.set(rlimit=0 if is_last else effort)
            verdict = solver.check()
            if verdict != z3.unknown:
                return self._calls(solver.model()) if verdict == z3.sat else None
            if is_last:
                break
        raise SolverGaveUpError(solver.reason_unknown())

    def _calls(self, model: Any) -> list[Call]:
        """Every parent calls its children without a pause, in the order of their times."""
        import z3

        values = {}
        for variable in model.decls():
            value = model[variable]
            values[variable.name()] = z3.is_true(value) if z3.is_bool(value) else value.as_long()
        calls = []
        waiting = set(self._shape.others)  # Booleans may give a vertex two parents
        informed = [(0, source) for source in sorted(self._shape.sources)]
        for arrival, u in informed:
            children = [v for v in self._shape.children[u] if values.get(f"parent_{u}_{v}")]
            children = sorted(waiting.intersection(children), key=lambda v: values[f"time_{v}"])
            waiting.difference_update(children)
            for time, v in enumerate(children, arrival + 1):
                calls.append((time, u, v))
                informed.append((time, v))
        return sorted(self._without_idle_relays(calls))

    def _without_idle_relays(self, calls: list[Call]) -> Iterator[Call]:
        callers = set()
        for time, u, v in sorted(calls, reverse=True):
            if v in callers or v not in self._shape.optional:
                callers.add(u)
                yield time, u, v


def _require_small(constraints: int) -> None:
    if constraints > MOST_CONSTRAINTS:
        raise ModelTooLargeError(
            f"the Z3 model would have about {constraints:,} constraints, "
            f"and the limit is {MOST_CONSTRAINTS:,}"
        )


def _times_are_in_range(shape: Shape, theory: Theory) -> Iterator[str]:
    for source in sorted(shape.sources):
        yield f"(= time_{source} {theory.round(0)})"
    for v in shape.others:
        latest = max(0, theory.deadline - shape.need[v])
        earliest = latest if v in shape.silent else shape.earliest[v]
        if v in shape.optional:  # one that is too far away is left out
            earliest = min(earliest, theory.deadline)
        yield theory.not_after(theory.round(earliest), f"time_{v}")
        yield theory.not_after(f"time_{v}", theory.round(latest))


def _each_has_an_earlier_parent(shape: Shape, theory: Theory) -> Iterator[str]:
    for v in shape.others:
        choices = [theory.calls(u, v) for u in shape.parents[v]]
        if v in shape.optional:
            choices.append(theory.not_after(theory.round(theory.deadline), f"time_{v}"))
        yield joined("or", choices)
        for u in shape.parents[v]:
            yield f"(=> {theory.calls(u, v)} {theory.before(f'time_{u}', f'time_{v}')})"


def _parents_have_rounds_enough(shape: Shape, theory: Theory) -> Iterator[str]:
    for u, children in enumerate(shape.children):
        if children:
            yield theory.has_rounds_for(u, children)


def _siblings_differ(shape: Shape, theory: Theory) -> Iterator[str]:
    last = theory.round(theory.deadline)
    for u, relays in enumerate(shape.relays):
        for v, w in combinations(relays, 2):
            one, other = f"time_{v}", f"time_{w}"
            apart = f"{theory.before(one, other)} {theory.before(other, one)}"
            siblings = f"(and {theory.calls(u, v)} {theory.calls(u, w)})"
            yield f"(=> {siblings} (or {apart} {theory.not_after(last, one)}))"


def _twins_are_in_order(shape: Shape, theory: Theory) -> Iterator[str]:
    """Twins can swap roles, so this loses nothing. Those left out have the last time."""
    for twins in shape.twins:
        for v, w in pairwise(twins):
            yield theory.not_after(f"time_{v}", f"time_{w}")


def _slower_trees_come_first(shape: Shape, theory: Theory) -> Iterator[str]:
    """Two trees that hang from one vertex can swap rounds, if the slower gets the earlier.

    Targets change nothing here, since both trees must be informed whole.
    """
    for roots in shape.hanging:
        for v, w in pairwise(root for root in roots if shape.need[root]):
            yield theory.before(f"time_{v}", f"time_{w}")


_RULES = (
    _times_are_in_range,
    _each_has_an_earlier_parent,
    _parents_have_rounds_enough,
    _siblings_differ,
    _twins_are_in_order,
    _slower_trees_come_first,
)
