"""NumPy's forests and calls, against the plain loops that they stand in for."""

import json
import pickle
import random
from array import array

import networkx as nx
import pytest

from broadcast.methods.elementary.tree_schedule import subtree_needs, timed_calls, towards
from broadcast.model import levels
from broadcast.model.instance import Instance
from broadcast.model.rows import Rows


@pytest.mark.parametrize("seed", range(60))
def test_levels_give_what_the_plain_loops_give(seed, monkeypatch):
    monkeypatch.setattr(levels, "_LEAST_MEAN_WIDTH", 0)
    rng = random.Random(seed)
    n = rng.randint(3, 80)
    edges = list(nx.gnm_random_graph(n, rng.randint(0, 2 * n), seed).edges)
    rng.shuffle(edges)
    instance = Instance(range(n), edges, tuple(rng.sample(range(n), rng.randint(1, 3))))
    parent, order = instance.forest
    found = levels.search(n, edges, instance.sources)
    assert list(map(list, found)) == [parent, order, instance.distances]
    for forest in (parent, order), (parent, None), (towards(rng.sample(range(n), 3), parent), None):
        needs, calls = levels.timed(*forest)
        assert list(needs) == subtree_needs(*forest)
        assert calls == sorted(timed_calls(*forest), key=lambda call: call[0])


def test_a_deep_forest_is_left_to_the_plain_loops():
    n = 500
    parent = range(-1, n - 1)
    assert levels.search(n, [(v, v + 1) for v in range(n - 1)], [0]) is None
    assert levels.timed(parent, range(n)) is None
    assert levels.timed(parent, None) is None


@pytest.mark.parametrize("count", [0, 1, 40_000])
def test_rows_read_like_a_list_of_tuples(count):
    plain = [(i, i + 1, -i) for i in range(count)]
    rows = Rows(array("i", [number for row in plain for number in row]), 3)
    assert len(rows) == count and list(rows) == plain and rows[-3::2] == plain[-3::2]
    assert "".join(rows.json_pieces()) == json.dumps(plain, separators=(",", ":"))
    assert pickle.loads(pickle.dumps(rows)) == plain
    assert repr(rows) == repr(plain)
    with pytest.raises(IndexError):
        rows[count]
