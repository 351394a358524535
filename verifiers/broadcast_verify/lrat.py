"""Replaying an LRAT proof, one line at a time."""

from collections.abc import Iterator

from .clauses import Meanings
from .game import Game
from .reading import Rejected, Step, brief, next_line


def check_lrat(game: Game, step: Step, lines: Iterator[str]) -> None:
    """Read `v` (variable), `i` (input), deletion and lemma lines up to the empty clause."""
    meanings = Meanings(game)
    live: dict[int, list[int]] = {}
    while True:
        line = next_line(lines)
        words = line.split()
        try:
            if not line.isascii() or "_" in line or "+" in line:
                raise ValueError  # int() reads more than plain decimals
            if words[0] == "v":
                meanings.declare(int(words[1]), words[2], list(map(int, words[3:])))
                continue
            if words[1] == "d" and words[0].isdigit():
                for number in _before_zero(words[2:]):
                    live.pop(number, None)
                continue
            if words[0] == "i":
                number, *clause = _before_zero(words[1:])
                meanings.justify(number, clause)
            else:
                number, *rest = _before_zero(words)
                end = rest.index(0)
                clause = rest[:end]
                _propagate(number, clause, rest[end + 1 :], live)
        except (ValueError, IndexError):
            raise Rejected("malformed", f"the proof line {brief(line)} cannot be read") from None
        if not clause:
            return
        live[number] = clause


def _before_zero(words: list[str]) -> list[int]:
    numbers = list(map(int, words))
    if numbers.pop() != 0:
        raise ValueError
    return numbers


def _propagate(
    number: int, clause: list[int], hints: list[int], live: dict[int, list[int]]
) -> None:
    """With the clause false, each hint must force its one open literal, until one has none."""
    false = set(clause)
    for hint in hints:
        if hint not in live:
            raise Rejected("lrat", f"clause {number} cites clause {hint}, which is not there")
        forced = 0
        for literal in live[hint]:
            if literal not in false:
                if forced and literal != forced:
                    raise Rejected("lrat", f"in the proof of clause {number}, {hint} is not unit")
                forced = literal
        if not forced:
            return
        false.add(-forced)
    raise Rejected("lrat", f"the proof of clause {number} reaches no conflict")
