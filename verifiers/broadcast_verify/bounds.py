"""A pair of bounds on the time from given sources: calls above, a refutation below."""

from collections.abc import Iterator

from .graph import Graph
from .protocol import check_calls
from .reading import Rejected, Step, integer
from .refutation import check_refutation

Bounds = tuple[int, int | None]


def check_bounds(graph: Graph, claim: Step, lines: Iterator[str]) -> tuple[Bounds, set[str]]:
    """Check `lower`, `upper` and `calls`. Return what they prove, and the kinds of step used."""
    lower = integer(claim.get("lower"), "lower", 0)
    upper, calls = claim.get("upper"), claim.get("calls")
    rounds = None
    if upper is not None or calls is not None:
        upper = integer(upper, "upper", 0)
        rounds = check_calls(graph, calls, upper)
        if lower > upper:
            raise Rejected("claim", f"the lower bound {lower} is above the upper bound {upper}")
    return (lower, rounds), check_refutation(graph, lower - 1, lines) if lower else set()
