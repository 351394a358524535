"""The largest graphs and files that are read or generated. docs/formats.md lists them."""

from __future__ import annotations

from broadcast.model.errors import InputError

LIMITS = {
    "vertices": 5_000_000,
    "edges": 10_000_000,
    "lines": 20_000_000,
    "bytes": 256 * 2**20,
    "levels of nesting": 100,
}


def require_within(what: str, count: float) -> None:
    if count > LIMITS[what]:
        raise InputError(f"too large: the limit is {LIMITS[what]:,} {what}")


def require_size(vertices: float, edges: float) -> None:
    require_within("vertices", vertices)
    require_within("edges", edges)
