"""The text of a row, as JSON or as CSV. Every row opens with what identifies its task."""

from __future__ import annotations

import json
import re
from typing import Any

from broadcast.batch.job import Job, Task

_ANSWER = (
    "status",
    "lower",
    "upper",
    "certified",
    "method",
    "deadline",
    "n",
    "m",
    "sources",
    "centre",
    "times",
    "calls",
    "certificate",
    "error",
)

# What a spreadsheet would run as a formula, or turn into a truth value, a number or a date.
_NOT_TEXT = re.compile(
    r"""[\s=+\-@'\#＝＋－＠] | (true|false)\s*$
    | (?=.*\d)([\W\d]|[etz]|[ap]m|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*+)*+$""",
    re.IGNORECASE | re.VERBOSE,
)
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def header(job: Job) -> str:
    return ",".join(["graph", "index", "digest", *_keys(job)]) + "\n" if job.csv else ""


def _keys(job: Job) -> tuple[str, ...]:
    """Without targets there is no such column, so that any result file can still be resumed."""
    return (*_ANSWER, "targets") if job.targets else _ANSWER


def opening(job: Job, task: Task) -> str:
    """The row up to the first letter of its status."""
    number, digest = task.number, job.digest(task)
    if job.csv:
        return f"{_cell(task.name)},{number},{_cell(digest)},"
    name = json.dumps(task.name)
    return f'{{"graph": {name}, "index": {number}, "digest": "{digest}", "status": "'


def row_text(job: Job, task: Task, answer: dict[str, Any]) -> str:
    fields = {key: answer.get(key) for key in _keys(job)}
    if job.csv:
        rest = ",".join(map(_cell, fields.values()))
    else:
        rest = json.dumps(fields).removeprefix('{"status": "')
    return f"{opening(job, task)}{rest}\n"


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        text = f"'{value}" if _NOT_TEXT.match(value) else value
    else:
        # Labels stand inside JSON lists. Some spreadsheets would start a new cell at a semicolon.
        text = json.dumps(value, ensure_ascii=False, separators=(",", ":")).replace(";", r"\u003b")
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
