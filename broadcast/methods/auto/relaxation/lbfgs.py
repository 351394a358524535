"""L-BFGS, a step at a time. SciPy's takes longer to import than this takes to run."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator

import numpy as np

from broadcast.methods.auto.compiled.jit import Floats

_MEMORY = 20
_HALVINGS = 25


def descend(
    function: Callable[[Floats], tuple[float, Floats]], point: Floats, least: Floats
) -> Iterator[tuple[Floats, Floats]]:
    """Ever lower points of a convex function, each with its gradient, until it stalls.

    No coordinate falls below its `least`; one that rests there counts as having no gradient.
    """
    history: deque[tuple[Floats, Floats, float]] = deque(maxlen=_MEMORY)
    value, gradient = function(point)
    reach = 1.0  # no coordinate moves further than this in a step
    while True:
        movable = (point > least) | (gradient < 0)
        yield point, gradient * movable
        step = -_scaled(gradient * movable, history) * movable
        longest = float(np.abs(step).max())
        if not longest > 0:
            return
        step *= min(1, reach / longest)
        for _ in range(_HALVINGS):
            step = np.maximum(step, least - point)
            new_value, new_gradient = function(point + step)
            if new_value <= value + 1e-4 * (step @ gradient):
                break
            step *= 0.4
        else:
            return
        reach = max(1, 3 * float(np.abs(step).max()))
        change = (new_gradient - gradient) * movable
        if (curvature := float(step @ change)) > 1e-12:
            history.append((step, change, curvature))
        point, value, gradient = point + step, new_value, new_gradient


def _scaled(gradient: Floats, history: deque[tuple[Floats, Floats, float]]) -> Floats:
    """The gradient times the estimate of the inverse Hessian."""
    direction = gradient.copy()
    shares = []
    for step, change, curvature in reversed(history):
        shares.append(step @ direction / curvature)
        direction -= shares[-1] * change
    if history:
        _, change, curvature = history[-1]
        direction *= curvature / (change @ change)
    for step, change, curvature in history:
        direction += (shares.pop() - change @ direction / curvature) * step
    return direction
