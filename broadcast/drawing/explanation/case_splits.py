"""Proofs that go through cases. The sentence says what the cases are about."""

from __future__ import annotations

from itertools import islice, takewhile

from broadcast.drawing.explanation.refuted import Reason, Refuted
from broadcast.model.graph import counted


def split(refuted: Refuted) -> Reason:
    vertices, splits = set(), 0
    for seen, step in enumerate(refuted.steps(), 1):
        if step["kind"] == "split":
            vertices.add(step["vertex"])
            splits += 1
        if seen > 2 * splits:  # the tree of cases is complete
            break
    return Reason(
        f"the proof tells {splits + 1:,} cases apart, by who calls {refuted.named(vertices)} and "
        "when. In each case some vertex is not informed in time.",
        vertices,
    )


def chains(refuted: Refuted) -> Reason | None:
    junctions = {u for u, _ in refuted.step["ends"]}
    if not junctions:
        return None
    cases = sum(1 for _ in takewhile(lambda line: line[0] == "[", islice(refuted.proof, 1, None)))
    call = "calls its" if len(junctions) == 1 else "call their"
    return Reason(
        f"in whatever order {refuted.named(junctions)} {call} neighbours, some vertex is not "
        f"informed in time. The proof goes through the orders in {counted(cases, 'step')}.",
        junctions,
    )


def cover(refuted: Refuted) -> Reason:
    hubs, cases = refuted.step["hubs"], sum(entry >= 0 for entry in refuted.step["cases"])
    if len(hubs) == 1:
        rest = f"so it must make all {refuted.instance.n - 1:,} calls itself."
    else:
        rest = (
            "so only these can call the others. However the message travels among them, it "
            f"reaches one too late or leaves them too few calls, as {counted(cases, 'case')} "
            f"show{'s' * (cases == 1)}."
        )
    where = "" if len(hubs) == 1 else "one of "
    return Reason(f"every edge ends at {where}{refuted.named(hubs)}, {rest}", hubs)
