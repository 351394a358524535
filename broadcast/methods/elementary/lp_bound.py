"""Weights that refute a deadline, from the dual of the LP. For small cores."""

from __future__ import annotations

from fractions import Fraction
from math import lcm

from broadcast.engine.verification import Checker
from broadcast.methods.elementary.folding import Folding
from broadcast.methods.elementary.weights import refuted_by_weights
from broadcast.model.evidence import Refutation
from broadcast.model.instance import Instance
from broadcast_encodings.core import Core
from broadcast_encodings.lp import TimeIndexedLP

_SMALL_DENOMINATOR = 1000
_SCALE = 10**12
_NOISE = 1e-9


def refute_by_lp(instance: Instance, core: Core, distinct: int = 0) -> Refutation | None:
    lp = TimeIndexedLP(core)
    if distinct:
        lp.use_edges_once(distinct)
    if (duals := lp.refuting_duals()) is None:
        return None
    weight_of = dict(zip(core.others, duals, strict=False))
    weights = [weight_of.get(v, 0.0) for v in range(core.n)]
    refutation = refuted_by_weights(core, _whole_weights(weights), distinct)
    # HiGHS works in floating point, so a narrow margin may not survive the rounding.
    return refutation if Checker(instance).accepts(refutation) else None


def _whole_weights(weights: list[float]) -> list[int]:
    """Integers in the same proportions: small ones if there are any, which a reader can check."""
    fractions = {w: Fraction(w).limit_denominator(_SMALL_DENOMINATOR) for w in set(weights)}
    scale = lcm(*(fraction.denominator for fraction in fractions.values()))
    if scale > _SCALE or any(abs(w - fraction) > _NOISE for w, fraction in fractions.items()):
        scale = _SCALE
    return [round(weight * scale) for weight in weights]


def weights_bound(instance: Instance) -> int:
    """The first deadline that neither folding nor the LP refutes."""
    folding, deadline = Folding(instance), 0
    while (core := folding.core(deadline)) is None or refute_by_lp(instance, core):
        deadline += 1
    return deadline
