"""Millions of edges or calls, in under a tenth of the memory that a list of tuples takes."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

Row = TypeVar("Row", bound=tuple[int, ...])

_ROWS_AT_ONCE = 1 << 14


class Rows(Sequence[Row]):
    """It reads like a list of tuples of `width` integers, which lie end to end in `flat`."""

    def __init__(self, flat: array[int], width: int) -> None:
        self.flat, self.width = flat, width

    def __len__(self) -> int:
        return len(self.flat) // self.width

    def __iter__(self) -> Iterator[Any]:
        return zip(*[iter(self.flat)] * self.width, strict=True)

    def __getitem__(self, index: int | slice) -> Any:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[i] for i in chosen]
        return tuple(self.flat[chosen * self.width : (chosen + 1) * self.width])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rows | list) and list(self) == list(other)

    def __repr__(self) -> str:
        return repr(list(self))

    def json_pieces(self) -> Iterator[str]:
        """What `json.dumps` makes of the list, without spaces."""
        row, step = f"[{','.join(['%d'] * self.width)}]", _ROWS_AT_ONCE * self.width
        yield "["
        for start in range(0, len(self.flat), step):
            slab = tuple(self.flat[start : start + step])
            yield "," * bool(start) + ",".join([row] * (len(slab) // self.width)) % slab
        yield "]"
