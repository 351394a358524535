"""The plain output of `broadcast solve`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from broadcast.model.evidence import Call
from broadcast.model.graph import counted, shown
from broadcast.questions.answer import Answer

_MOST_ROUNDS = 24
_MOST_CALLS_A_ROUND = 8
_MOST_LISTED = 8


def report(result: Answer, origin: str, read_as: str) -> str:
    instance, schedule = result._instance, result._schedule
    lines = [
        f"{_answer(result)}, {'certified' if result.certified else 'NOT certified'}",
        f"graph:  {counted(instance.n, 'vertex', 'vertices')}, "
        f"{counted(len(instance.edges), 'edge')}",
        *([f"read:   as {read_as}"] if read_as else []),
        f"source: {_listed(result.sources)} ({origin})",
        *([f"target: {_listed(result.targets)}"] if result.targets else []),
        f"lower:  {result.lower}{_lower_evidence(result)}",
    ]
    if schedule:
        lines.append(f"upper:  {result.upper}, by this protocol, from {schedule.found_by}")
        lines += _rounds(schedule.calls, schedule.rounds, instance.labels)
    else:
        lines.append("upper:  no protocol is known")
    return "\n".join(lines)


def _listed(labels: Sequence[Hashable]) -> str:
    text, more = ", ".join(map(shown, labels[:_MOST_LISTED])), len(labels) - _MOST_LISTED
    return f"{text} and {more:,} more" if more > 0 else text


def _answer(result: Answer) -> str:
    if result.deadline is None:
        time = "multicast time" if result.targets else "broadcast time"
        if result.status == "optimal":
            return f"{time} {result.lower}: optimal"
        span = (
            f"{result.lower} or more"
            if result.upper is None
            else f"{result.lower} to {result.upper}"
        )
        return f"{time} {span}: bounded"
    verdict = {"yes": "can be done", "no": "cannot be done", "unknown": "not decided"}
    return f"{result.status}: {verdict[result.status]} in {counted(result.deadline, 'round')}"


def _lower_evidence(result: Answer) -> str:
    claim, refutation = result._claim, result._refutation
    if claim is None:
        return ""
    if refutation is None or refutation.deadline < claim.deadline:
        proved = refutation.deadline + 1 if refutation else 0
        return f", on the word of {claim.found_by}: no proof was found in time above {proved}"
    return f", by a refutation of {counted(claim.deadline, 'round')}: {refutation.found_by}"


def _rounds(calls: Sequence[Call], last: int, labels: Sequence[Hashable]) -> Iterator[str]:
    hidden = range(_MOST_ROUNDS - 4, last - 3) if last > _MOST_ROUNDS else range(0)
    by_round: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for r, u, v in calls:
        if r not in hidden:
            by_round[r].append((u, v))
    for r in sorted(by_round):
        if hidden and r == hidden.stop:
            yield f"  ... {len(hidden):,} more rounds; --json and -o give them all"
        pairs = sorted(by_round[r])
        listed = [
            f"{shown(labels[u])} -> {shown(labels[v])}" for u, v in pairs[:_MOST_CALLS_A_ROUND]
        ]
        if len(pairs) > len(listed):
            listed.append(f"and {len(pairs) - len(listed):,} more")
        yield f"  round {r}: {', '.join(listed)}"
