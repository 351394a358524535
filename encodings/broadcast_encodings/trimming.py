"""Cutting CaDiCaL's LRAT proof down to what the empty clause needs."""

from __future__ import annotations

import mmap
from collections.abc import Iterator
from itertools import count

from broadcast_encodings.sat import Clause, Variables


def trimmed(trace: mmap.mmap, clauses: list[Clause], variables: Variables) -> list[str]:
    """A certificate's LRAT lines. Each clause enters at its first use and leaves after its last."""
    lemmas = _needed_lemmas(trace)
    inputs = _input_numbers(trace, clauses)
    declared: set[int] = set()
    lines = []
    while lemmas:
        line, last_used = lemmas.pop()
        for number in sorted(inputs.keys() & _hints(line), key=int):
            clause = inputs.pop(number)
            for variable in map(abs, clause):
                if variable not in declared:
                    declared.add(variable)
                    lines.append(variables.declaration(variable))
            lines.append(f"i {number} {' '.join(map(str, clause))} 0")
        lines.append(line)
        if last_used and lemmas:
            lines.append(f"{line.partition(' ')[0]} d {last_used} 0")
    return lines


def _needed_lemmas(trace: mmap.mmap) -> list[tuple[str, str]]:
    """From the empty clause backwards: each lemma, and the clauses that it is the last to use."""
    needed: set[str] = set()
    lemmas: list[tuple[str, str]] = []
    for line in _backwards(trace):
        number, _, rest = line.partition(" ")
        is_needed = number in needed if lemmas else rest.startswith("0 ")
        if is_needed and not rest.startswith("d"):
            fresh = set(_hints(line)) - needed
            needed |= fresh
            lemmas.append((line, " ".join(sorted(fresh))))
    return lemmas


def _hints(line: str) -> list[str]:
    return line.partition(" 0 ")[2].split()[:-1]


def _backwards(trace: mmap.mmap) -> Iterator[str]:
    end = len(trace) - 1
    while end > 0:
        start = trace.rfind(b"\n", 0, end) + 1
        yield trace[start:end].decode()
        end = start - 1


def _input_numbers(trace: mmap.mmap, clauses: list[Clause]) -> dict[str, Clause]:
    """CaDiCaL may derive clauses while it reads, so the inputs have the numbers left over."""
    derived: set[int] = set()
    trace.seek(0)
    for line in iter(trace.readline, b""):
        number, first, _ = line.split(b" ", 2)
        if first != b"d":
            if int(number) > len(clauses) + len(derived):
                break
            derived.add(int(number))
    numbers = (str(number) for number in count(1) if number not in derived)
    return dict(zip(numbers, clauses, strict=False))
