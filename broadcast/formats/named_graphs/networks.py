"""Interconnection networks. Where a vertex is a level i and a word w, its number is w·d + i."""

from __future__ import annotations

from broadcast.formats.named_graphs.family import Built, Family, power_of_two, require
from broadcast.model.limits import require_size


def hypercube(d: int) -> Built:
    n = power_of_two(d)
    require_size(n, n * d // 2)
    return n, ((v, v | 1 << i) for v in range(n) for i in range(d) if not v >> i & 1)


def cube_connected_cycles(d: int) -> Built:
    n = _levelled_size(d, degree=3)
    return n, (
        (w * d + i, other)
        for w in range(1 << d)
        for i in range(d)
        for other in (w * d + (i + 1) % d, (w ^ 1 << i) * d + i)
    )


def wrapped_butterfly(d: int) -> Built:
    n = _levelled_size(d, degree=4)
    return n, (
        (w * d + i, word * d + (i + 1) % d)
        for w in range(1 << d)
        for i in range(d)
        for word in (w, w ^ 1 << i)
    )


def _levelled_size(d: int, degree: int) -> int:
    require(d >= 1, "D ≥ 1")
    n = d * power_of_two(d)
    require_size(n, n * degree // 2)
    return n


def de_bruijn(d: int) -> Built:
    n = power_of_two(d)
    require_size(n, 2 * n)
    return n, ((v, (2 * v + bit) % n) for v in range(n) for bit in (0, 1))


def shuffle_exchange(d: int) -> Built:
    require(d >= 1, "D ≥ 1")
    n = power_of_two(d)
    require_size(n, 3 * n // 2)
    return n, ((v, other) for v in range(n) for other in (v ^ 1, 2 * v % n + 2 * v // n))


def knodel(degree: int, n: int) -> Built:
    require(n % 2 == 0 and 1 <= degree < n.bit_length(), "an even N and 1 ≤ D ≤ log₂ N")
    require(degree > 1 or n == 2, "D ≥ 2 to be connected")
    require_size(n, n * degree // 2)
    half = n // 2
    return n, ((j, half + (j + 2**k - 1) % half) for j in range(half) for k in range(degree))


FAMILIES = {
    "hypercube": Family("D", "2^D words, joined where they differ in one bit", hypercube),
    "ccc": Family("D", "cube-connected cycles, D·2^D vertices", cube_connected_cycles),
    "butterfly": Family("D", "the wrapped butterfly, D·2^D vertices", wrapped_butterfly),
    "de-bruijn": Family("D", "the undirected binary de Bruijn graph, 2^D vertices", de_bruijn),
    "shuffle-exchange": Family("D", "the shuffle-exchange graph, 2^D vertices", shuffle_exchange),
    "knodel": Family("D,N", "the Knödel graph of degree D on N vertices", knodel),
}
