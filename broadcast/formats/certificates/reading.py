"""Reading a certificate back, through the verifier."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from broadcast.formats.certificates.writing import LABEL_DEPTH
from broadcast.model.errors import InputError
from broadcast.model.instance import Instance
from broadcast_verify import Claim, Rejected
from broadcast_verify.certificate import FORMAT, file_lines, verify_lines


class Stored(NamedTuple):
    """An accepted certificate. `proof` is the lines after the header, or the first few of them."""

    claim: Claim
    proof: list[str]

    @property
    def instance(self) -> Instance:
        claim = self.claim
        labels, edges = list(map(label_from_json, claim.vertices)), [(u, v) for u, v in claim.edges]
        targets = None if claim.targets is None else tuple(claim.targets)
        return Instance(labels, edges, tuple(claim.sources), targets)


def read_certificate(path: str, most_lines: int | None = None) -> Stored:
    """Raises `Rejected`. The file is read once, so what is returned is what was checked."""
    kept: list[str] = []

    def keeping() -> Iterator[str]:
        for line in file_lines(path):
            if most_lines is None or len(kept) <= most_lines:
                kept.append(line)
            yield line

    try:
        claim = verify_lines(keeping())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except Rejected:
        if kept and FORMAT not in kept[0]:
            raise InputError(
                f"{path} is not a certificate; broadcast solve GRAPH -o CERTIFICATE makes one"
            ) from None
        raise
    return Stored(claim, kept[1:])


def is_certificate(path: str) -> bool:
    """Whether a file on disk names the format in its first line. Nothing else is checked."""
    if not os.path.isfile(path):
        return False
    try:
        first = next(file_lines(path), "")
    except (OSError, Rejected):
        return False
    return first.startswith("{") and f'"{FORMAT}"' in first


def label_from_json(value: object, depth: int = LABEL_DEPTH) -> Hashable:
    """The reverse of `certificate.json_labels`: lists are tuples again."""
    if isinstance(value, list) and depth:
        return tuple(label_from_json(part, depth - 1) for part in value)
    return value if isinstance(value, Hashable) else str(value)
