"""The comments at the head of an exported model, which say what its numbers mean."""

from __future__ import annotations

import json
from collections.abc import Hashable, Iterable, Iterator, Sequence

from broadcast.formats.certificates.writing import json_labels

CONTINUED = "+"
_WIDTH = 200  # lrat-check and some LP readers refuse long lines


def comment_lines(mark: str, remarks: Iterable[str]) -> Iterator[str]:
    """A long remark goes on in lines that start with `CONTINUED`."""
    for remark in remarks:
        yield f"{mark} {remark[:_WIDTH]}\n"
        for start in range(_WIDTH, len(remark), _WIDTH):
            yield f"{mark} {CONTINUED}{remark[start : start + _WIDTH]}\n"


def vertex_remarks(labels: Sequence[Hashable], targets: Sequence[int] | None) -> Iterator[str]:
    """Labels are ASCII JSON, so none can end its comment."""
    yield from (f"vertex {v} {json.dumps(label)}" for v, label in enumerate(json_labels(labels)))
    yield from (f"target {target}" for target in targets or ())
