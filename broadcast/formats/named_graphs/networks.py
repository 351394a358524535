"""Interconnection networks. Where a vertex is a level i and a word w, its number is w·d + i."""

from __future__ import annotations

from collections.abc import Callable
from itertools import permutations
from math import factorial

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


def cayley_star(d: int) -> Built:
    """The star graph of Akers and Krishnamurthy: swap the first symbol with any other."""
    return _on_permutations(d, lambda p, i: (p[i], *p[1:i], p[0], *p[i + 1 :]))


def pancake(d: int) -> Built:
    return _on_permutations(d, lambda p, i: p[i::-1] + p[i + 1 :])


def _on_permutations(d: int, move: Callable[[tuple[int, ...], int], tuple[int, ...]]) -> Built:
    """They are numbered in lexicographic order. Each has a move for every place but the first."""
    require(d >= 1, "D ≥ 1")
    n = factorial(min(d, 20))
    require_size(n, n * (min(d, 20) - 1) // 2)
    number = {p: v for v, p in enumerate(permutations(range(d)))}
    return n, ((v, number[move(p, i)]) for p, v in number.items() for i in range(1, d))


FAMILIES = {
    "hypercube": Family("D", "2^D words, joined where they differ in one bit", hypercube),
    "ccc": Family("D", "cube-connected cycles, D·2^D vertices", cube_connected_cycles),
    "butterfly": Family("D", "the wrapped butterfly, D·2^D vertices", wrapped_butterfly),
    "de-bruijn": Family("D", "the undirected binary de Bruijn graph, 2^D vertices", de_bruijn),
    "shuffle-exchange": Family("D", "the shuffle-exchange graph, 2^D vertices", shuffle_exchange),
    "knodel": Family("D,N", "the Knödel graph of degree D on N vertices", knodel),
    "cayley-star": Family("D", "the star graph on the D! permutations", cayley_star),
    "pancake": Family("D", "D! permutations, joined by reversing a prefix", pancake),
}
