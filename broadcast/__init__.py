"""Exact, certified broadcasting in the telephone model.

The names in `__all__`, and those of `broadcast.testing`, are the public interface. Every other
module is internal.
"""

from broadcast.api.exact_time import broadcast_center, broadcast_time
from broadcast.api.kernelization import Kernel, kernelize
from broadcast.api.reading import read_graph
from broadcast.api.result import Result, SourcesResult
from broadcast.api.solving import all_sources, best_source, solve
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
    "SourcesResult",
    "all_sources",
    "best_source",
    "broadcast_center",
    "broadcast_time",
    "kernelize",
    "read_graph",
    "solve",
]
