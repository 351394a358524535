"""Limits that spare a reader's machine from a stranger's file, above all that the solver writes.

They are no rules of the format, and `--no-limits` lifts them.
"""

import re

from .reading import Rejected

LONGEST_LINE = 2**29  # bytes
MOST_PADDING = 10**6  # blank lines, and spaces around the others
MOST_EMPTY_RECORDS = 100
# A few bytes of JSON can take a hundred in memory, so these are counted before a line is parsed.
MOST_QUOTES = 22 * 10**6
MOST_OUTSIDE_STRINGS = {b"{": 10**5, b"[": 21 * 10**6, b",": 46 * 10**6}
_SHORT = min(MOST_OUTSIDE_STRINGS.values())
_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?')


def require_within(count: int, most: int, what: str) -> None:
    if count > most:
        raise Rejected(
            "limit",
            f"the file has more than {most:,} {what}, which the solver never writes; "
            "if you trust it, broadcast-verify --no-limits checks it anyway",
        )


def require_modest(line: bytes) -> None:
    require_within(len(line), LONGEST_LINE, "bytes in a line")
    if len(line) > _SHORT:
        require_within(line.count(b'"'), MOST_QUOTES, "quotation marks in a line")
        if any(line.count(mark) > most for mark, most in MOST_OUTSIDE_STRINGS.items()):
            line = _STRING.sub(b"", line)
            for mark, most in MOST_OUTSIDE_STRINGS.items():
                require_within(line.count(mark), most, f"times {mark.decode()!r} in a line")
