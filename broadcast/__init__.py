"""Exact, certified broadcasting in the telephone model.

The names in `__all__`, and those of `broadcast.testing`, are the public interface. Every other
module is internal.
"""

from broadcast.api.exact_time import broadcast_time
from broadcast.api.kernelization import Kernel, kernelize
from broadcast.api.result import Result
from broadcast.api.solving import solve
from broadcast.model.errors import (
    BroadcastError,
    DisagreementError,
    EngineError,
    InputError,
    InputWarning,
    LimitWarning,
    NotApplicableError,
)

__version__ = "0.1.0"
__all__ = [
    "BroadcastError",
    "DisagreementError",
    "EngineError",
    "InputError",
    "InputWarning",
    "Kernel",
    "LimitWarning",
    "NotApplicableError",
    "Result",
    "broadcast_time",
    "kernelize",
    "solve",
]
