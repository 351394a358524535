"""Random families. Every graph is connected, and the same seed gives the same graph."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations, pairwise
from random import Random
from typing import Any

from broadcast.formats.named_graphs.family import Built, Family, require
from broadcast.model.errors import InputError
from broadcast.model.limits import require_size

_TRIES = 100


def random_tree(n: int, seed: int = 0) -> Built:
    return random_connected(n, n - 1, seed)


def random_connected(n: int, m: int, seed: int = 0) -> Built:
    pairs = n * (n - 1) // 2
    require(n >= 1, "N ≥ 1")
    require(n - 1 <= m <= pairs, "N − 1 ≤ M ≤ N(N − 1)/2")
    require_size(n, m)
    random = Random(seed)
    edges = {(min(edge), max(edge)) for edge in _uniform_tree(n, random)}
    if 2 * m > pairs:  # drawing pairs blindly would mostly hit taken ones
        free = [pair for pair in combinations(range(n), 2) if pair not in edges]
        edges.update(random.sample(free, m - len(edges)))
    while len(edges) < m:
        u, v = random.randrange(n), random.randrange(n)
        if u < v:
            edges.add((u, v))
    return n, edges


def _uniform_tree(n: int, random: Random) -> Iterator[tuple[int, int]]:
    """Aldous's algorithm (1990): each new vertex joins a random one, or else the latest."""
    names = random.sample(range(n), n)
    for v in range(1, n):
        yield names[min(random.randrange(n), v - 1)], names[v]


def random_cactus(n: int, seed: int = 0) -> Built:
    require(n >= 1, "N ≥ 1")
    require_size(n, 3 * n // 2)
    random = Random(seed)
    edges: list[tuple[int, int]] = []
    size = 1
    while size < n:
        root, grown = random.randrange(size), min(n, size + random.randint(1, 7))
        edges += pairwise([root, *range(size, grown), root])
        size = grown
    return n, edges


def random_hubs(n: int, k: int, seed: int = 0) -> Built:
    require(1 <= k <= n, "1 ≤ K ≤ N")
    require_size(n, n * k)
    random = Random(seed)
    edges = list(_uniform_tree(k, random))
    for v in range(k, n):
        edges += ((hub, v) for hub in random.sample(range(k), random.randint(1, k)))
    return n, edges


def random_regular(n: int, d: int, seed: int = 0) -> Built:
    require(3 <= d < n and n * d % 2 == 0, "3 ≤ D < N and an even N·D")
    require_size(n, n * d // 2)
    import networkx as nx

    if 2 * d >= n:  # pairing at random seldom succeeds in a dense graph
        return _connected(
            lambda rng: nx.complement(nx.random_regular_graph(n - 1 - d, n, rng)), seed
        )
    return _connected(lambda rng: nx.random_regular_graph(d, n, rng), seed)


def small_world(n: int, k: int, p: float, seed: int = 0) -> Built:
    require(2 <= k < n and k % 2 == 0, "an even K with 2 ≤ K < N")
    require_size(n, n * k // 2)
    import networkx as nx

    return _connected(lambda rng: nx.watts_strogatz_graph(n, k, p, rng), seed)


def scale_free(n: int, k: int, seed: int = 0) -> Built:
    require(1 <= k < n, "1 ≤ K < N")
    require_size(n, (n - k) * k)
    import networkx as nx

    return _connected(lambda rng: nx.barabasi_albert_graph(n, k, rng), seed)


def _connected(draw: Callable[[Random], Any], seed: int) -> Built:
    import networkx as nx

    random = Random(seed)
    for _ in range(_TRIES):
        if nx.is_connected(graph := draw(random)):
            return len(graph), graph.edges()
    raise InputError(f"none of {_TRIES} random graphs was connected; ask for more edges")


FAMILIES = {
    "random-tree": Family("N[,SEED]", "a uniformly random tree", random_tree),
    "random": Family("N,M[,SEED]", "a random tree and random edges, M in all", random_connected),
    "random-cactus": Family("N[,SEED]", "edges and short cycles, glued at vertices", random_cactus),
    "random-hubs": Family("N,K[,SEED]", "every edge touches one of K hubs", random_hubs),
    "random-regular": Family("N,D[,SEED]", "every degree is D", random_regular),
    "small-world": Family("N,K,P[,SEED]", "Watts–Strogatz: degree K, rewired by P", small_world),
    "scale-free": Family("N,K[,SEED]", "Barabási–Albert: K edges a new vertex", scale_free),
}
