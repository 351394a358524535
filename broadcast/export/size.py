"""The limit on a time-indexed model, applied before it is built."""

from __future__ import annotations

from broadcast.methods.elementary.folding import unfolded
from broadcast.model.errors import InputError
from broadcast.model.instance import Instance
from broadcast_encodings.core import Core

MOST_VARIABLES = 2_000_000


def core_within_limit(instance: Instance, deadline: int) -> Core:
    """The question as it was asked, so that an outside tool need trust none of our shortcuts."""
    variables = (2 * len(instance.edges) + instance.n) * deadline
    if variables > MOST_VARIABLES:
        raise InputError(
            f"the model would have about {variables:,} variables, and the limit is "
            f"{MOST_VARIABLES:,}; broadcast solve takes far larger instances"
        )
    return unfolded(instance, deadline)
