"""`broadcast solve --all-sources`"""

from __future__ import annotations

import argparse
import json
import sys
from collections import defaultdict
from collections.abc import Iterator

from broadcast.cli.clock import Clock
from broadcast.cli.live import live_bounds
from broadcast.cli.output import write_output
from broadcast.cli.status import Exit
from broadcast.model.errors import BroadcastError
from broadcast.model.graph import counted, shown
from broadcast.model.instance import Instance
from broadcast.questions.all_sources.bounds import Survey
from broadcast.questions.all_sources.search import Effort, connected_instance, fill_in

_MOST_VERTICES_A_LINE = 12
_MOST_TIMES = 16


def run(arguments: argparse.Namespace, instance: Instance, time_limit: float | None) -> int:
    survey = Survey(connected_instance(instance), arguments.deadline, arguments.method)
    effort = Effort(time_limit, arguments.jobs, arguments.seed, arguments.bare)
    try:
        # The search keeps the limit by itself, but for the linear passes over a huge tree.
        with live_bounds() as progress, Clock(time_limit).bounding("solving"):
            fill_in(survey, effort, progress)
    except KeyboardInterrupt:
        print("interrupted; these are the bounds so far", file=sys.stderr)
    except BroadcastError as error:
        if type(error) is not BroadcastError:  # anything but the clock's
            raise
    try:
        if arguments.output:
            write_output(arguments.output, (f"{line}\n" for line in survey.certificate_lines()))
    finally:  # the answer is worth showing even if the disk is full
        print(json.dumps(survey.to_dict()) if arguments.json else "\n".join(_report(survey)))
    return Exit.LIMIT if survey.status in ("bounded", "unknown") else Exit.OK


def _report(survey: Survey) -> Iterator[str]:
    instance, worst = survey.instance, survey.worst
    yield f"{_answer(survey)}, {'certified' if survey.certified else 'NOT certified'}"
    size = counted(instance.n, "vertex", "vertices"), counted(len(instance.edges), "edge")
    yield f"graph:  {', '.join(size)}"
    lower, refutation = f"lower:  {survey.lower}", survey.refutation(worst)
    if refutation and refutation.deadline + 1 == survey.lower:
        lower += (
            f", by a refutation of {counted(refutation.deadline, 'round')} from vertex "
            f"{_listed(survey, [worst])}: {refutation.found_by}"
        )
    elif survey.lower:
        lower += f", from vertex {_listed(survey, [worst])}: no proof was found in time"
    yield lower
    if survey.upper is not None:
        yield f"upper:  {survey.upper}, by a protocol from each vertex"
    if survey.deadline is None:
        centre = survey.centre
        yield f"centre: {'not settled' if centre is None else _listed(survey, centre)}"
        yield from _times(survey)


def _answer(survey: Survey) -> str:
    status = survey.status
    if survey.deadline is None:
        return f"broadcast time from the worst source {_span(survey.lower, survey.upper)}: {status}"
    verdict = {"yes": "can be done", "no": "cannot be done", "unknown": "not decided"}[status]
    return f"{status}: {verdict} in {counted(survey.deadline, 'round')} from every source"


def _times(survey: Survey) -> Iterator[str]:
    by_bounds: dict[tuple[int, int | None], list[int]] = defaultdict(list)
    for v, bounds in enumerate(zip(survey.lowers, survey.uppers, strict=True)):
        by_bounds[bounds].append(v)
    groups = sorted(by_bounds, key=lambda bounds: (bounds[0], bounds[1] is None, bounds[1]))
    lines = [f"  time {_span(*key)}: from {_listed(survey, by_bounds[key])}" for key in groups]
    if len(lines) > _MOST_TIMES:
        hidden = len(lines) - _MOST_TIMES + 2
        lines[_MOST_TIMES - 5 : -3] = [f"  ... {hidden:,} more times; --json gives them all"]
    yield from lines


def _span(lower: int, upper: int | None) -> str:
    if upper is None:
        return f"{lower} or more"
    return str(lower) if lower == upper else f"{lower} to {upper}"


def _listed(survey: Survey, vertices: list[int]) -> str:
    text = ", ".join(shown(survey.instance.labels[v]) for v in vertices[:_MOST_VERTICES_A_LINE])
    more = len(vertices) - _MOST_VERTICES_A_LINE
    return f"{text} and {more:,} more" if more > 0 else text
