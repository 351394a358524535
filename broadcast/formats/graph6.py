"""graph6, sparse6 and digraph6, one graph a line, as nauty's formats.txt defines them."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import compress, count
from math import isqrt

from broadcast.formats.notices import allow_directed, at_line, quoted, shortened
from broadcast.formats.options import ReadOptions
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph, simple_edges
from broadcast.model.limits import LIMITS, require_size, require_within

Edge = tuple[int, int]

_HEADERS = (b">>graph6<<", b">>sparse6<<", b">>digraph6<<")
LINE = re.compile(r"(?:>>\w+6<<)?(?:[:&]?[?-~]+|;[?-~]*)")
_ZERO = ord("?")  # each character from here up carries six bits
_ALPHABET = bytes(range(_ZERO, _ZERO + 64))
_BITS = {_ZERO + value: f"{value:06b}" for value in range(64)}
_FLAGS = {code: bytes(map(int, bits)) for code, bits in _BITS.items()}
_VALUES = bytes.maketrans(_ALPHABET, bytes(range(64)))
_CHARACTERS = bytes.maketrans(bytes(range(64)), _ALPHABET)
_MOST_VERTICES_BY_TABLE = 62
_MOST_CHARACTERS_IN_A_NAME = 1000


def stream(
    lines: Iterable[str], options: ReadOptions
) -> Iterator[tuple[str, LabelledGraph | InputError]]:
    """Each line is its graph's name, unless it is too long for one."""
    graph: LabelledGraph | InputError | None = None
    for number, line in enumerate(lines, 1):
        line = line.strip("\ufeff\x1a \t\n")
        if not holds_a_graph(line):
            continue
        data = _without_header(line.encode(errors="replace"))
        is_directed = data.startswith(b"&")
        try:
            if is_directed:
                allow_directed(number, "digraph6", options)
        except InputError as error:
            graph = error
        else:
            try:
                if data.startswith(b";"):
                    graph = _incremental(data[1:], graph)
                    data = sparse6_text(len(graph.labels), graph.edges).encode()
                else:
                    graph = _digraph6(data[1:]) if is_directed else parse_graph6(data)
            except InputError as error:
                graph = at_line(number, error)
        name = data.decode()
        yield name if len(name) <= _MOST_CHARACTERS_IN_A_NAME else shortened(name), graph


def holds_a_graph(line: str) -> bool:
    """Not if it is blank, a comment, a bare header, or one of nauty's reports such as `>A geng`."""
    if line.startswith(">"):
        return line[1:3] not in ("A ", "Z ") and line.encode(errors="replace") not in _HEADERS
    return line[:1] not in "#%"


def are_whole_graphs(text: bytes) -> bool:
    lines = list(filter(holds_a_graph, text.decode(errors="replace").splitlines()))
    whole = lines[:1] + [line for line in lines[1:] if line[0] != ";"]
    return text.endswith(b"\n") and bool(lines) and all(map(is_valid, whole))


def is_valid(line: str) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):  # it warns when it is read in earnest
            parse_graph6(line.encode())
    except InputError:
        return False
    return True


def parse_graph6(line: bytes) -> LabelledGraph:
    """One line of graph6 or sparse6."""
    line = _without_header(line.strip())
    if line.startswith(b":"):
        n, body = _order(line[1:])
        return LabelledGraph(range(n), simple_edges(_sparse6_pairs(n, body)), read_as="sparse6")
    n, body = _order(line)
    _require_bits(n, body, n * (n - 1) // 2)
    if n <= _MOST_VERTICES_BY_TABLE:
        flags = b"".join(map(_FLAGS.__getitem__, body))
        return LabelledGraph(range(n), list(compress(_all_pairs(), flags)), read_as="graph6")
    edges = []
    for position in _set_bits(body):
        v = (1 + isqrt(1 + 8 * position)) // 2
        edges.append((position - v * (v - 1) // 2, v))
    return LabelledGraph(range(n), edges, read_as="graph6")


def _incremental(body: bytes, previous: LabelledGraph | InputError | None) -> LabelledGraph:
    """Incremental sparse6 lists the edges in which a graph differs from the one before it."""
    if not isinstance(previous, LabelledGraph):
        raise InputError("incremental sparse6 needs the graph before it, which is missing or bad")
    n, body = _order(_order_text(len(previous.labels)).encode() + body)
    edges = {*previous.edges} ^ {*simple_edges(_sparse6_pairs(n, body))}
    require_within("edges", len(edges))
    return LabelledGraph(range(n), sorted(edges), read_as="incremental sparse6")


def _digraph6(line: bytes) -> LabelledGraph:
    n, body = _order(line)
    _require_bits(n, body, n * n)
    edges = simple_edges(divmod(bit, n) for bit in _set_bits(body))
    return LabelledGraph(range(n), edges, read_as="digraph6")


def _without_header(line: bytes) -> bytes:
    return line.partition(b"<<")[2] if line.startswith(_HEADERS) else line


@cache
def _all_pairs() -> list[Edge]:
    return [(u, v) for v in range(_MOST_VERTICES_BY_TABLE) for u in range(v)]


def _order(line: bytes) -> tuple[int, bytes]:
    """The number of vertices, and the rest of the line."""
    if strange := line.translate(None, _ALPHABET):
        character = quoted(strange[:4].decode(errors="replace")[0])
        raise InputError(f"not graph6 or sparse6, which never have {character} there")
    start, end = (2, 8) if line[:2] == b"~~" else (1, 4) if line[:1] == b"~" else (0, 1)
    if len(line) < end:
        raise InputError("not graph6 or sparse6: the number of vertices is cut short")
    n = int(line[start:end].decode().translate(_BITS), 2)
    require_within("vertices", n)
    return n, line[end:]


def _require_bits(n: int, body: bytes, bits: int) -> None:
    length = (bits + 5) // 6
    if len(body) != length:
        raise InputError(
            f"not graph6: {n:,} vertices need {length:,} more characters, not {len(body):,}"
        )
    if body and (body[-1] - _ZERO) % (1 << 6 * length - bits):
        raise InputError("not graph6: the padding of the last character is not zero")


def _set_bits(body: bytes) -> Iterator[int]:
    require_within("edges", int.from_bytes(body.translate(_VALUES)).bit_count())
    for match in re.finditer(rb"[^?]", body):
        yield from compress(count(6 * match.start()), _FLAGS[match[0][0]])


def _sparse6_pairs(n: int, body: bytes) -> Iterator[Edge]:
    width = max(1, (n - 1).bit_length()) if n != 1 else 0
    # An item lists an edge or moves on to a later vertex.
    require_size(n, 6 * len(body) // (width + 1) - n - 6)
    bits = body.decode().translate(_BITS)
    v = 0
    for start in range(0, len(bits) - width, width + 1):
        step, x = divmod(int(bits[start : start + width + 1], 2), 1 << width)
        v += step
        if max(x, v) >= n:
            if len(bits) - start >= 6 + width:  # more than padding is left
                raise InputError(f"not sparse6: it goes on past its {n:,} vertices")
            return
        if x > v:
            v = x
        else:
            yield x, v


def graph6_text(n: int, edges: Iterable[Edge]) -> str:
    length = (n * (n - 1) // 2 + 5) // 6
    if length >= LIMITS["bytes"]:
        raise InputError(f"graph6 would take {length:,} bytes for this graph; use sparse6")
    body = bytearray(length)
    for edge in edges:
        u, v = sorted(edge)
        index, bit = divmod(v * (v - 1) // 2 + u, 6)
        body[index] |= 32 >> bit
    return _order_text(n) + body.translate(_CHARACTERS).decode()


def sparse6_text(n: int, edges: Iterable[Edge]) -> str:
    width = max(1, (n - 1).bit_length())
    items, current = [], 0
    for v, u in sorted((max(edge), min(edge)) for edge in edges):
        if v > current + 1:
            items.append(f"1{v:0{width}b}")
        items.append(f"{int(v == current + 1)}{u:0{width}b}")
        current = v
    bits = "".join(items)
    if n == 1 << width and current == n - 2 and -len(bits) % 6 > width:
        bits += "0"  # or the padding would read as a loop on the last vertex
    return f":{_order_text(n)}{_packed(bits + '1' * (-len(bits) % 6))}"


def _order_text(n: int) -> str:
    if n < 63:
        return chr(_ZERO + n)
    return "~" + _packed(f"{n:018b}") if n < 63 << 12 else "~~" + _packed(f"{n:036b}")


def _packed(bits: str) -> str:
    return "".join(chr(_ZERO + int(bits[i : i + 6], 2)) for i in range(0, len(bits), 6))
