"""The graphs of a batch, one at a time and always in the same order."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from broadcast.batch.job import Task
from broadcast.formats import ReadOptions, read_graphs
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph

_ONE_GRAPH_A_LINE = (".g6", ".s6", ".graph6", ".sparse6")
_MOST_BYTES_TO_COUNT = 2**28


class Inputs:
    def __init__(self, specs: Sequence[str], options: ReadOptions, outputs: Sequence[str]) -> None:
        """`outputs` are the run's own file and folder, which may lie in a folder that it reads."""
        self._specs, self._options = specs, options
        self._outputs = {os.path.realpath(path) for path in outputs}

    def tasks(self) -> Iterator[Task]:
        for number, (name, graph) in enumerate(self._graphs(), 1):
            yield Task(number, name, graph if isinstance(graph, LabelledGraph) else str(graph))

    def estimate(self) -> int | None:
        """About how many graphs there are, if a quick look can tell."""
        total = 0
        for path, fault in self._files():
            if fault is None and (path == "-" or path.endswith(".gz") or _is_stream(path)):
                return None
            total += 1
            with suppress(OSError):
                if path.endswith(_ONE_GRAPH_A_LINE):
                    if os.path.getsize(path) > _MOST_BYTES_TO_COUNT:
                        return None
                    total += _count_lines(path) - 1
        return total

    def _graphs(self) -> Iterator[tuple[str, LabelledGraph | InputError | str]]:
        for path, fault in self._files():
            if fault is not None:
                yield path, fault
                continue
            try:
                yield from read_graphs(path, self._options)
            except (InputError, OSError) as error:
                yield path, str(error)

    def _files(self) -> Iterator[tuple[str, str | None]]:
        """Each thing to read, or a folder and what is wrong with it."""
        for spec in self._specs:
            if spec == "-" or not os.path.isdir(spec):
                yield spec, None
                continue
            is_empty = True
            for found in self._walk(spec, frozenset()):
                is_empty = False
                yield found
            if is_empty:
                yield spec, "the folder holds no files"

    def _walk(self, folder: str, above: frozenset[str]) -> Iterator[tuple[str, str | None]]:
        try:
            names = sorted(os.listdir(folder))
        except OSError as error:
            yield folder, f"cannot list the folder: {error.strerror}"
            return
        above |= {os.path.realpath(folder)}
        for name in names:
            path = os.path.join(folder, name)
            real = os.path.realpath(path)
            if name.startswith(".") or real in self._outputs or real in above:
                continue
            if os.path.isdir(path):
                yield from self._walk(path, above)
            elif not name.endswith((".cert", ".cert.gz")):
                yield path, "not a regular file" if _is_stream(path) else None


def _is_stream(path: str) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


def _count_lines(path: str) -> int:
    with open(path, "rb") as file:
        return sum(block.count(b"\n") for block in iter(partial(file.read, 2**20), b""))
