"""The ruled-out cases as a certificate's `chains` step."""

from __future__ import annotations

import json

from broadcast.methods.paper.cyclomatic.ranks import Case, Ranks
from broadcast.methods.paper.cyclomatic.skeleton import Skeleton
from broadcast.model.evidence import proof_line


def chains_step(skeleton: Skeleton, ranks: Ranks, everything: Case) -> list[str]:
    """Only the cases that `everything` rests on are written, each after those that it cites."""
    end_numbers: dict[int, int] = {}
    case_numbers: dict[Case, int] = {}
    lines: list[str] = []
    stack = [everything]
    while stack:
        case = stack.pop()
        if case in case_numbers:
            continue
        because: object = case.because
        if not isinstance(case.because, str):
            if missing := [cited for cited in case.because if cited not in case_numbers]:
                stack += case, *missing
                continue
            because = [case_numbers[cited] for cited in case.because]
        within: dict[int, int] = {}
        after: dict[int, int] = {}
        for bound in sorted(case.bounds):  # of two bounds on one end, the tighter stays
            end, rank = ranks.end_and_rank(bound)
            number = end_numbers.setdefault(end, len(end_numbers))
            if bound & 1:
                after[number] = rank
            else:
                within.setdefault(number, rank)
        case_numbers[case] = len(lines)
        entry = [*within.items()], [*after.items()], because
        lines.append(json.dumps(entry, separators=(",", ":")))
    return [proof_line("chains", ends=[skeleton.paths[end][:2] for end in end_numbers]), *lines]
