"""The cases of `paper.py` for the methods `subset-dp`, `vertex-cover` and `kernel`."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import combinations, pairwise

from paper_families import Case, Edges

HUBS = range(5)


def started_at(source: int, build: Callable[[int], Edges], n: int) -> Edges:
    """The same graph with `source` renumbered 0. A negative one counts from the end."""
    source %= n
    swap = {0: source, source: 0}
    return [(swap.get(u, u), swap.get(v, v)) for u, v in build(n)]


def thinned(pairs: Iterable[tuple[int, int]], share: float, seed: int = 0) -> Edges:
    rng = random.Random(seed)
    return [pair for pair in pairs if rng.random() < share]


def random_graph(share: float, n: int) -> Edges:
    return sorted({*pairwise(range(n)), *thinned(combinations(range(n), 2), share)})


def bridged_cliques(size: int, n: int) -> Edges:
    starts = range(0, n, size)
    inside = [pair for v in starts for pair in combinations(range(v, v + size), 2)]
    return inside + [(v - 1, v) for v in starts[1:]]


def uneven_hubs(k: int, n: int) -> Edges:
    """Each other vertex misses a different few of the hubs, so there are hardly any twins."""
    missed = [(), *combinations(range(k), 1), *combinations(range(k), 2)]
    return [(u, v) for v in range(k, n) for u in range(k) if u not in missed[(v - k) % len(missed)]]


def twin_classes(classes: Sequence[Sequence[int]], n: int, between: Edges | None = None) -> Edges:
    """The vertices after the hubs join the classes in turn."""
    outer = [(u, v) for v in range(len(HUBS), n) for u in classes[v % len(classes)]]
    return (between or []) + outer


def random_classes(seed: int, n: int) -> Edges:
    rng = random.Random(seed)
    classes = [rng.sample(HUBS, rng.randint(1, 3)) for _ in range(12)]
    return twin_classes([HUBS, *rng.choices(classes, k=40)], n, thinned(combinations(HUBS, 2), 0.3))


def with_handle(head: Edges, n: int) -> Edges:
    """The head on 0 … h, and a path from h through all other vertices."""
    return head + list(pairwise(range(max(map(max, head)), n)))


def wide_broom(n: int) -> Edges:
    return with_handle([(v, n // 2) for v in range(n // 2)], n)


def from_graph6(code: bytes, n: int) -> Edges:
    import networkx as nx  # here, to keep it out of the memory that each run starts with

    return list(nx.from_graph6_bytes(code).edges)


def _subset_cases() -> list[Case]:
    builders = {
        "dense random graph": partial(random_graph, 0.8),
        "sparse random graph": partial(random_graph, 0.05),
        "bridged cliques": partial(bridged_cliques, 5),
        "4 hubs without twins": partial(started_at, -1, partial(uneven_hubs, 4)),
        "5 hubs without twins": partial(started_at, -1, partial(uneven_hubs, 5)),
    }
    # The slowest that a local search over 20-vertex graphs came to.
    for name, source, code in (
        ("dense graph with three leaves", 15, b"S^f~l^j||SZU~|{|^epZl~li??C??C???"),
        ("dense graph with a sparse fringe", 7, b"SZ~QB|~~nzX]v^WTo?C????M?C???s???"),
        ("5 hubs with sparse classes", 1, b"SAuqeRgsB?S?}?g?L?Ao?]?@w?CO?AO??"),
    ):
        builders[name] = partial(started_at, source, partial(from_graph6, code))
    return [Case("subset-dp", name, build, 20) for name, build in builders.items()]


def _cover_cases() -> list[Case]:
    pairs = list(combinations(HUBS, 2))
    builders = {
        "random twin classes": partial(random_classes, 1),
        "complete bipartite": partial(twin_classes, [HUBS]),
        "hubs with leaves": partial(twin_classes, [[u] for u in HUBS], between=pairs[1:]),
        "degree-2 vertices between hubs": partial(twin_classes, pairs),
        "all 31 classes": partial(
            twin_classes, [c for size in HUBS for c in combinations(HUBS, size + 1)]
        ),
    }
    return [
        Case("vertex-cover", f"{name}, k=5, source {where}", start, 10**5, grows=where == "outside")
        for name, build in builders.items()
        for where, start in (("inside", build), ("outside", partial(started_at, -1, build)))
    ]


def _kernel_cases() -> list[Case]:
    path = partial(with_handle, [(0, 1)])
    broom = partial(with_handle, [(v, 5) for v in range(5)])
    lollipop = partial(with_handle, list(combinations(range(10), 2)))
    builders = {
        "path from an end": path,
        "path from near an end": partial(started_at, 5, path),
        "path from the middle": partial(started_at, 50_000, path),
        "broom from a bristle": broom,
        "broom from the middle": partial(started_at, 50_000, broom),
        "broom, half bristles, from the handle's end": partial(started_at, -1, wide_broom),
        "broom from the handle's end": partial(started_at, -1, broom),
        "10-clique lollipop from the clique": lollipop,
        "10-clique lollipop from the middle": partial(started_at, 50_000, lollipop),
        "10-clique lollipop from near the clique": partial(started_at, 12, lollipop),
        "10-clique lollipop from the path's end": partial(started_at, -1, lollipop),
        "10-clique lollipop from near the path's end": partial(started_at, -3, lollipop),
    }
    return [
        Case("kernel", name, build, 10**5, grows=name.endswith(" end") and "near" not in name)
        for name, build in builders.items()
    ]


CASES = [*_subset_cases(), *_cover_cases(), *_kernel_cases()]
