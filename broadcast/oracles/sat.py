from __future__ import annotations
from collections.abc import Iterator
from broadcast import quick
from broadcast.evidence import *
from broadcast.folding import *
from broadcast_encodings.engines import decide


def search(instance, question):
    lower = 0
    if not question.bare and (r := quick.counting_or_distance(instance)):
        yield r
        lower = r.deadline + 1
    if question.deadline is not None and lower > question.deadline:
        return
    folding = Folding(instance)
    for t in range(lower, instance.n) if question.deadline is None else [question.deadline]:
        core = unfolded(instance, t) if question.bare else folding.core(t)
        if core is None:
            yield refuted_by_folding(t)
            continue
        verdict = decide(core, not question.bare)
        if verdict.calls is not None:
            yield Schedule(verdict.calls, "SAT") if question.bare else folding.schedule(verdict.calls, "SAT")
            return
        yield Refutation(t, "LRAT", [proof_line("lrat", fold=not question.bare), *verdict.lrat])
