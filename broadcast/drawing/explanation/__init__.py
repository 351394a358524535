"""Why not one round less? A sentence or two, read from the lines of an accepted refutation.

Every sentence is true of the graph as it stands, whoever wrote the proof.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from broadcast.drawing.explanation import case_splits, elementary, far_vertices, weights
from broadcast.drawing.explanation.refuted import Reason, Refuted
from broadcast.model.graph import counted

if TYPE_CHECKING:
    from broadcast.questions.answer import Answer

_BY_KIND: dict[str, Callable[[Refuted], Reason | None]] = {
    "counting": elementary.counting,
    "distance": elementary.distance,
    "folding": elementary.folding,
    "weights": weights.weights,
    "lrat": far_vertices.lrat,
    "split": case_splits.split,
    "chains": case_splits.chains,
    "cover": case_splits.cover,
}
_IN_GENERAL = Reason("the proof in the certificate rules out every protocol that short.")


def why_not(answer: Answer) -> str | None:
    """Why `lower` − 1 rounds are too few. None if `lower` is 0, or has no proof."""
    refutation = answer._refutation
    if refutation is None or not refutation.proof or not answer.certified:
        return None
    return explain(Refuted(answer._instance, refutation.deadline, refutation.proof)).text


def explain(refuted: Refuted) -> Reason:
    by_kind = _BY_KIND.get(str(refuted.step["kind"]))
    text, marked = (by_kind and by_kind(refuted)) or _IN_GENERAL
    verb = "is" if refuted.deadline == 1 else "are"
    return Reason(f"{counted(refuted.deadline, 'round')} {verb} too few: {text}", marked)
