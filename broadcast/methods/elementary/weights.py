"""Writing weights as a step of a proof."""

from __future__ import annotations

from collections.abc import Sequence

from broadcast.model.evidence import Refutation, proof_line
from broadcast_encodings.core import Core

Regions = Sequence[tuple[int, Sequence[int]]]
"""Each region's weight and its vertices."""


def weights_line(core: Core, weights: Sequence[int], distinct: int, regions: Regions = ()) -> str:
    """Vertices are the core's. What a focused core has dropped weighs nothing."""
    by_name = dict(zip(core.names, weights, strict=True))
    named = [(weight, [core.names[v] for v in region]) for weight, region in regions if weight]
    stronger = {key: value for key, value in [("distinct", distinct), ("regions", named)] if value}
    whole = [by_name.get(name, 0) for name in (core.whole or core).names]
    return proof_line("weights", weights=whole, **stronger)


def refuted_by_weights(
    core: Core, weights: Sequence[int], distinct: int, regions: Regions = ()
) -> Refutation:
    return Refutation(core.deadline, "weights", [weights_line(core, weights, distinct, regions)])
