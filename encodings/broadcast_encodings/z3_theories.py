"""Two ways to spell the terms of the Z3 model, for two of Z3's engines.

Integer arithmetic can count, so it settles graphs with hubs. Bit-vectors go to Z3's SAT engine,
which searches well-connected graphs much faster.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any


class Theory(ABC):
    """Terms about `time_v` and `parent_u_v`. Times are given as terms, vertices as numbers."""

    logic: str

    def __init__(self, deadline: int) -> None:
        self.deadline = deadline

    @abstractmethod
    def declare(self, v: int, parents: Sequence[int], optional: bool) -> Iterator[str]:
        """The commands that introduce the variables of v, which needs no parent if `optional`."""

    @abstractmethod
    def round(self, number: int) -> str: ...

    @abstractmethod
    def calls(self, u: int, v: int) -> str: ...

    @abstractmethod
    def before(self, time: str, other: str) -> str: ...

    @abstractmethod
    def not_after(self, time: str, other: str) -> str: ...

    @abstractmethod
    def has_rounds_for(self, u: int, children: Sequence[int]) -> str:
        """The time of u and the number of these that it calls add up to the deadline at most."""

    @abstractmethod
    def solver(self, context: Any) -> Any: ...


class Integers(Theory):
    """A time is an integer, and `parent_u_v` is 0 or 1."""

    logic = "QF_LIA"

    def declare(self, v: int, parents: Sequence[int], optional: bool) -> Iterator[str]:
        yield f"(declare-const time_{v} Int)"
        for u in parents:
            yield f"(declare-const parent_{u}_{v} Int)"
            yield f"(assert (<= 0 parent_{u}_{v} 1))"
        if parents:
            callers = joined("+", (f"parent_{u}_{v}" for u in parents))
            yield f"(assert ({'<=' if optional else '='} {callers} 1))"

    def round(self, number: int) -> str:
        return str(number)

    def calls(self, u: int, v: int) -> str:
        return f"(>= parent_{u}_{v} 1)"

    def before(self, time: str, other: str) -> str:
        return f"(< {time} {other})"

    def not_after(self, time: str, other: str) -> str:
        return f"(<= {time} {other})"

    def has_rounds_for(self, u: int, children: Sequence[int]) -> str:
        terms = [f"time_{u}", *(f"parent_{u}_{v}" for v in children)]
        return f"(<= {joined('+', terms)} {self.deadline})"

    def solver(self, context: Any) -> Any:
        import z3

        solver = z3.SimpleSolver(context)
        solver.set("arith.solver", 2, "relevancy", 0)  # the plain simplex is the quicker here
        return solver


class Bits(Theory):
    """Time t is a word with its t lowest bits set, and `parent_u_v` is a Boolean."""

    logic = "QF_FD"

    def __init__(self, deadline: int) -> None:
        super().__init__(deadline)
        self._width = deadline + 1  # the spare bit lets nothing come after the deadline

    def declare(self, v: int, parents: Sequence[int], optional: bool) -> Iterator[str]:
        yield f"(declare-const time_{v} (_ BitVec {self._width}))"
        yield f"(assert {self.not_after(f'(bvlshr time_{v} {self.round(1)})', f'time_{v}')})"
        for u in parents:
            yield f"(declare-const parent_{u}_{v} Bool)"

    def round(self, number: int) -> str:
        return "#b" + ("1" * number).zfill(self._width)

    def calls(self, u: int, v: int) -> str:
        return f"parent_{u}_{v}"

    def before(self, time: str, other: str) -> str:
        return self.not_after(f"(bvor (bvshl {time} {self.round(1)}) {self.round(1)})", other)

    def not_after(self, time: str, other: str) -> str:
        return f"(= (bvor {time} {other}) {other})"

    def has_rounds_for(self, u: int, children: Sequence[int]) -> str:
        waited = [f"(= ((_ extract {bit} {bit}) time_{u}) #b1)" for bit in range(self._width)]
        called = [self.calls(u, v) for v in children]
        return f"((_ at-most {self.deadline}) {' '.join(waited + called)})"

    def solver(self, context: Any) -> Any:
        import z3

        return z3.SolverFor(self.logic, context)


def joined(operator: str, terms: Iterable[str]) -> str:
    """SMT-LIB allows no sum or disjunction of a single term."""
    first, *rest = terms
    return f"({operator} {first} {' '.join(rest)})" if rest else first
