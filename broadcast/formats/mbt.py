"""The `.in` format of the Minimum Broadcast Time benchmark."""

from __future__ import annotations

from collections.abc import Sequence

from broadcast.graph import LabelledGraph, simple_edges


def parse_mbt(text: str) -> LabelledGraph:
    n, _, m, *numbers = map(int, text.split())
    ends = [number - 1 for number in numbers]
    edges = simple_edges(zip(ends[: 2 * m : 2], ends[1 : 2 * m : 2], strict=True))
    return LabelledGraph(range(1, n + 1), edges, tuple(ends[2 * m :]))


def mbt_text(n: int, edges: Sequence[tuple[int, int]], sources: Sequence[int]) -> str:
    """The file for a graph on 0 … n−1; the file numbers its vertices from 1."""
    lines = [f"{n} {len(sources)} {len(edges)}"]
    lines += [f"{u + 1} {v + 1}" for u, v in edges]
    lines += [str(source + 1) for source in sources]
    return "\n".join(lines) + "\n"
