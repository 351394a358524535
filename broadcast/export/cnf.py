"""DIMACS CNF. Its comments hold the graph and the variable map, so a model can be read back."""

from __future__ import annotations

import json
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from broadcast.export.comments import CONTINUED, comment_lines, vertex_remarks
from broadcast.export.size import core_within_limit
from broadcast.formats.certificates.reading import label_from_json
from broadcast.model.errors import InputError
from broadcast.model.evidence import Call
from broadcast.model.instance import Instance
from broadcast_encodings.sat import Variables, encode
from broadcast_verify.graph import Graph
from broadcast_verify.reading import Rejected

_FORMAT = "telephone-broadcast-cnf"
_VERSIONS = "1", "2"  # the second has targets
MAP_LEGEND = (
    "'v X informed V R': variable X says that vertex V is informed by round R.",
    "'v X calls U R V...': variable X says that vertex U calls one of V... in round R.",
)


class VariableMap(NamedTuple):
    instance: Instance
    calls: dict[Call, int]
    variables: int


def cnf_lines(instance: Instance, deadline: int) -> Iterator[str]:
    """A formula that is satisfiable exactly if `deadline` rounds are enough."""
    variables = Variables(core_within_limit(instance, deadline))
    clauses = encode(variables)  # this adds variables, so they are counted after it
    count = len(variables.meanings)
    version, goal = (1, "this graph") if instance.targets is None else (2, "the targets")
    remarks = chain(
        [f"{_FORMAT} {version}", f"Satisfiable exactly if {deadline} rounds inform {goal}."],
        MAP_LEGEND,
        vertex_remarks(instance.labels, instance.targets),
        (f"source {source}" for source in instance.sources),
        (f"edge {u} {v}" for u, v in instance.edges),
        map(variables.declaration, range(1, count + 1)),
    )
    return dimacs_lines(remarks, count, clauses)


def dimacs_lines(
    remarks: Iterable[str], variables: int, clauses: Sequence[Sequence[int]]
) -> Iterator[str]:
    yield from comment_lines("c", remarks)
    yield f"p cnf {variables} {len(clauses)}\n"
    for clause in clauses:
        yield " ".join([*map(str, clause), "0\n"])


def read_map(lines: Iterator[str], name: str) -> VariableMap:
    """Read back the comments of `cnf_lines`. Clauses that a user has added do not matter."""
    labels: list[Hashable] = []
    sources: list[int] = []
    targets: list[int] = []
    edges: list[tuple[int, int]] = []
    calls: dict[Call, int] = {}
    has_targets = _version(next(lines, ""), name) != "1"
    header, remarks = _head(lines, name)
    try:
        for remark in remarks:
            match remark.split(" ", 2) if remark.startswith("vertex ") else remark.split():
                case ["vertex", v, label]:
                    if int(v) != len(labels):
                        raise ValueError(f"vertex {len(labels)} is missing")
                    labels.append(label_from_json(json.loads(label)))
                case ["source", v]:
                    sources.append(int(v))
                case ["target", v] if has_targets:
                    targets.append(int(v))
                case ["edge", u, v]:
                    edges.append((int(u), int(v)))
                case ["v", variable, "calls", u, r, v]:
                    # A later variable is for a group of one, and may be true with no call made.
                    calls.setdefault((int(r), int(u), int(v)), int(variable))
        variables = int(header.split()[2])
        if has_targets and not targets:
            raise ValueError("its targets are missing")
        Graph(labels, edges, sources, targets or None)
    except (ValueError, IndexError, RecursionError, Rejected) as error:
        raise InputError(f"the variable map in {name} is damaged ({error})") from None
    wanted = tuple(dict.fromkeys(targets)) or None
    instance = Instance(labels, edges, tuple(dict.fromkeys(sources)), wanted)
    return VariableMap(instance, calls, variables)


def _version(first_line: str, name: str) -> str:
    match first_line.split():
        case ["c", kind, version] if kind == _FORMAT:
            if version not in _VERSIONS:
                raise InputError(f"{name} was exported by a newer version of broadcast")
            return version
        case _:
            raise InputError(
                f"{name} has no variable map; the first argument must be the file that "
                "broadcast export GRAPH -t ROUNDS --to cnf wrote"
            )


def _head(lines: Iterator[str], name: str) -> tuple[str, list[str]]:
    """The `p cnf` line, and the remarks before it."""
    remarks: list[list[str]] = [[]]
    for line in lines:
        if line.startswith("p "):
            return line, list(map("".join, remarks))
        text = line.rstrip("\r\n")[2:]
        if text.startswith(CONTINUED):
            remarks[-1].append(text[1:])
        else:
            remarks.append([text])
    raise InputError(f"{name} is cut short: it has no 'p cnf' line")
