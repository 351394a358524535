"""Strict reading of untrusted JSON, and the one error that the verifier raises."""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, cast

Step = dict[str, Any]
LARGEST = 2**63
DEEPEST = 100

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"')
_BRACKETS = dict.fromkeys(range(128)) | str.maketrans("[]{}", "[][]")


class Rejected(Exception):
    """The evidence does not prove the claim. `rule` names the rule that it breaks."""

    def __init__(self, rule: str, reason: str) -> None:
        super().__init__(rule, reason)
        self.rule = rule

    def __str__(self) -> str:
        return f"{self.args[0]}: {self.args[1]}"


def brief(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def integer(value: object, what: str, least: int = -LARGEST, most: int = LARGEST) -> int:
    if type(value) is not int or not least <= value <= most:
        raise Rejected(
            "malformed", f"{what} must be an integer from {least} to {most}, not {brief(value)}"
        )
    return value


def array(value: object, what: str, length: int | None = None) -> list[Any] | tuple[Any, ...]:
    if not isinstance(value, (list, tuple)) or (length is not None and length != len(value)):
        size = "" if length is None else f" of {length} items"
        raise Rejected("malformed", f"{what} must be a list{size}, not {brief(value)}")
    return value


def table(value: object, what: str, width: int) -> Sequence[Sequence[int]]:
    """A list of rows of so many integers. They are many, so they are checked in bulk."""
    is_sequence = isinstance(value, Sequence) and not isinstance(value, str | bytes)
    rows: Any = value if is_sequence else array(value, what)
    is_shaped = set(map(type, rows)) <= {list, tuple} and set(map(len, rows)) <= {width}
    if not (is_shaped and set(map(type, chain.from_iterable(rows))) <= {int}):
        for row in rows:
            for item in array(row, f"each of the {what}", width):
                integer(item, f"each number in the {what}")
    return cast(Sequence[Sequence[int]], rows)


def parse_json(text: str, what: str) -> Any:
    try:
        value = _DECODER.decode(text)
    except (ValueError, RecursionError) as error:
        raise Rejected("malformed", f"{what} is cut short or is not JSON ({error})") from None
    if len(text) > DEEPEST and _is_too_deep(text):
        raise Rejected("malformed", f"{what} is nested more than {DEEPEST} deep")
    return value


def next_line(lines: Iterator[str]) -> str:
    line = next(lines, None)
    if line is None:
        raise Rejected("truncated", "the file ends before the proof does")
    return line


def next_step(lines: Iterator[str]) -> Step:
    step = parse_json(next_line(lines), "a proof step")
    if not isinstance(step, dict):
        raise Rejected("malformed", f"a proof step must be a JSON object, not {brief(step)}")
    return step


def _is_too_deep(text: str) -> bool:
    """Python can read a value that is too deep for it to show or compare."""
    brackets = _STRING.sub("", text).translate(_BRACKETS)
    for _ in range(DEEPEST):
        brackets = brackets.replace("[]", "")
    return bool(brackets)


def _without_repeats(pairs: list[tuple[str, Any]]) -> Step:
    # Two readers could take a repeated key differently, and so see different claims.
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise ValueError("a key is repeated")
    return fields


_DECODER = json.JSONDecoder(object_pairs_hook=_without_repeats)
