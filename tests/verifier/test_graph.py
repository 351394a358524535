"""The verifier's graph, which peels before it builds any set, against networkx."""

import random

import networkx as nx
import pytest

from broadcast_verify.every_source import FromSource
from broadcast_verify.graph import Graph
from broadcast_verify.protocol import check_calls
from broadcast_verify.reading import Rejected


@pytest.mark.parametrize("seed", range(40))
def test_distances_and_neighbours_survive_peeling(seed):
    rng, known = random.Random(seed), nx.gnm_random_graph(12, 6 + seed % 9, seed)
    sources = rng.sample(range(12), rng.randint(1, 3))
    moved = Graph(range(12), list(known.edges), [0], [])
    other = FromSource(moved, sources[0])
    moved.start_from(sources)
    for graph in Graph(range(12), list(known.edges), sources, []), moved, other:
        distance = nx.multi_source_dijkstra_path_length(known, graph.sources)
        assert list(graph.distance) == [distance.get(v, -1) for v in range(12)]
        for u in graph.sources:
            for v in set(range(12)) - graph.sources:
                if known.has_edge(u, v):
                    assert check_calls(graph, [[1, u, v]]) == 1
                else:
                    with pytest.raises(Rejected, match="not neighbours"):
                        check_calls(graph, [[1, u, v]])
        assert graph.neighbours == [set(known[v]) for v in range(12)]


@pytest.mark.parametrize("sources", [[0], [], [9]])
@pytest.mark.parametrize("later", [[], [[0, 9]], [[0, -1]]])
@pytest.mark.parametrize("bad", [[3, 3], [3, 2], [2, 3], [0, 1], [4, 4]])
def test_a_loop_or_repeat_in_a_tree_is_the_first_fault_named(bad, later, sources):
    with pytest.raises(Rejected, match=f"vertex {bad[0]} – vertex {bad[1]} is a loop or a repeat"):
        Graph(range(5), [[0, 1], [1, 2], [2, 3], bad, *later], sources)
