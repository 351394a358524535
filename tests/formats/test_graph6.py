import gzip
import io
import itertools
import sys

import networkx as nx
import pytest

from broadcast import InputError
from broadcast.formats import read_graphs
from broadcast.formats.graph6 import graph6_text, parse_graph6, sparse6_text
from graph_files import edge_set, read

GRAPHS = nx.graph_atlas_g()[1:209] + [
    nx.gnm_random_graph(n, m, seed=m) for n in (8, 16, 32, 62, 63, 64, 130) for m in range(0, 90, 5)
]


def test_both_ways_against_networkx():
    for graph in GRAPHS:
        n, edges = len(graph), edge_set(graph.edges)
        for line in nx.to_graph6_bytes(graph), nx.to_sparse6_bytes(graph):
            ours = parse_graph6(line)
            assert (len(ours.labels), edge_set(ours.edges)) == (n, edges)
        assert graph6_text(n, graph.edges).encode() == nx.to_graph6_bytes(graph, header=False)[:-1]
        assert (
            edge_set(nx.from_sparse6_bytes(sparse6_text(n, graph.edges).encode()).edges()) == edges
        )


def test_the_longest_form_of_the_order():
    graph = parse_graph6(sparse6_text(300_000, [(5, 299_999)]).encode())
    assert (len(graph.labels), graph.edges) == (300_000, [(5, 299_999)])


def test_digraph6_is_directed(tmp_path):
    with pytest.raises(InputError, match=r"line 1: .*--undirected"):
        read(tmp_path, "a", "&DI?AO?\n")
    graph, _ = read(tmp_path, "a", "&DI?AO?\n", undirected=True)
    assert edge_set(graph.edges) == edge_set([(0, 2), (0, 4), (3, 1), (3, 4)])


@pytest.mark.parametrize("name", ["a.g6", "a"])
def test_a_bad_line_is_an_item_and_the_rest_go_on(tmp_path, name):
    lines = [b"no graph", b">>graph6<<DxC", b"", b"Dx", b"D\xffC", b"DxD", b":Da@i~", b"A_"]
    (tmp_path / name).write_bytes(b"\n".join(lines))
    names, graphs = zip(*read_graphs(str(tmp_path / name)), strict=True)
    assert (names[1], names[-1]) == ("DxC", "A_")
    errors = [str(graph) for graph in graphs if isinstance(graph, InputError)]
    assert [error.split(": ")[1] for error in errors] == ["line 1", "line 4", "line 5", "line 6"]
    assert len(graphs) == 7


def test_a_stream_that_is_cut_short_ends_in_an_error(tmp_path):
    (tmp_path / "a.gz").write_bytes(gzip.compress(b"DxC\n" * 9000)[:-8])
    *graphs, (_, error) = read_graphs(str(tmp_path / "a.gz"))
    assert len(graphs) == 9000 and "cut short" in str(error)


def test_an_endless_stream_is_read_as_it_is_needed(monkeypatch):
    class Endless(io.RawIOBase):
        served = 0

        def readable(self):
            return True

        def readinto(self, buffer):
            self.served += 1
            assert self.served < 5000
            buffer[:4] = b"DxC\n"
            return 4

    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(Endless())))
    assert [len(graph.edges) for _, graph in itertools.islice(read_graphs("-"), 2000)] == [5] * 2000
