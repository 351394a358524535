"""What the formats share that declare their vertices and refer to them by id."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from unicodedata import normalize

from broadcast.formats.notices import quoted, warn_of_weights
from broadcast.model.errors import InputError
from broadcast.model.graph import simple_edges
from broadcast.model.limits import require_size


class Declared:
    """Edges may come before their ends. A place is a number that `locate` puts into words."""

    def __init__(self, locate: Callable[[int], str]) -> None:
        self._locate = locate
        self.index: dict[Hashable, int] = {}
        self.ends: list[tuple[int, Hashable, Hashable]] = []  # each with its place
        self.weighted = False

    def error(self, place: int, message: str) -> InputError:
        return InputError(f"{self._locate(place)}: {message}")

    def add_vertex(self, place: int, name: Hashable) -> None:
        if name is None:
            raise self.error(place, "this node has no id")
        if name in self.index:
            raise self.error(place, f"a second node has the id {quoted(name)}")
        self.index[name] = len(self.index)

    def edges(self) -> list[tuple[int, int]]:
        require_size(len(self.index), len(self.ends))
        # One program may write the id 7 as a number, and the edge's end as a string.
        index: dict[Hashable, int] = {str(name): v for name, v in self.index.items()}
        index.update(self.index)

        def vertex(place: int, name: Hashable) -> int:
            if name is None:
                raise self.error(place, "this edge needs both a source and a target")
            found = index.get(name)
            if found is None and (found := index.get(str(name))) is None:
                message = f"this edge ends at {quoted(name)}, the id of no node"
                if normalize("NFC", str(name)) in (normalize("NFC", str(id)) for id in index):
                    message += (
                        ", though one has it in another Unicode form; normalise the file to NFC"
                    )
                elif type(name) is int and 0 <= name < len(self.index):
                    message += "; is it a position in the list of nodes?"
                raise self.error(place, message)
            return found

        try:
            pairs = [(index[u], index[v]) for _, u, v in self.ends]
        except KeyError:
            pairs = [(vertex(place, u), vertex(place, v)) for place, u, v in self.ends]
        edges = simple_edges(pairs)
        if self.weighted:
            warn_of_weights()
        return edges
