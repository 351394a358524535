"""Whatever the bytes, the result is a simple graph or an `InputError`."""

import gzip
import os
import random
import re
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from broadcast import InputError
from broadcast.formats.detection import FORMATS
from graph_files import SAMPLES, read

ROUNDS = int(os.environ.get("READING_ROUNDS", 2)) * 100
PIECES = [
    *(bytes([byte]) for byte in b"\0\n\r\t \"'#%&*,-./0129:;<=>?@[\\]{|}~\x80\xff"),
    *"² ٣ \u2028 \ufeff -1 1e9 -- -> // /* null true [] {} &#0; \\ud800 sep=".encode().split(),
    *b"*Matrix *Arcs *Edgeslist array general from,to subgraph <data> </graph>".split(),
    b"9" * 5000,
]
OPTIONS = [
    {},
    {},
    {"undirected": True, "ignore_counts": True},
    {"header": True, "comment": ""},
    {"header": False, "delimiter": ",", "comment": "#"},
    {"columns": ("3", "1"), "delimiter": " "},
    {"encoding": "utf-16"},
]


def assert_graph_or_error(folder, name, data, **options):
    with suppress(InputError):
        graph, _ = read(folder, name, data, **options)
        n = len(graph.labels)
        assert isinstance(graph.labels, range) or len(set(graph.labels)) == n
        assert all(0 <= u < v < n for u, v in graph.edges)
        assert len(set(graph.edges)) == len(graph.edges)
        assert all(0 <= source < n for source in graph.sources)


def mutated(data, rng):
    parts = re.findall(rb"\w+|\W", data)
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        start = rng.randrange(len(parts) + 1)
        others = [rng.choice(PIECES + parts) for _ in range(rng.randrange(3))]
        parts[start : start + rng.choice([0, 1, 1, 2, 9, 999])] = others
    return b"".join(parts)


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_samples(tmp_path, name):
    rng = random.Random(name)
    for _ in range(ROUNDS):
        data = mutated(SAMPLES[name][0].encode(), rng)
        if rng.random() < 0.05:
            data = mutated(gzip.compress(data, mtime=0), rng)
        assert_graph_or_error(tmp_path, rng.choice([name, "a"]), data, **rng.choice(OPTIONS))


@pytest.mark.parametrize(
    "format", [None, *{each.module: name for name, each in FORMATS.items()}.values()]
)
@given(data=st.binary() | st.lists(st.sampled_from(PIECES)).map(b"".join))
def test_arbitrary_bytes(tmp_path, format, data):
    assert_graph_or_error(tmp_path, "a", data, format=format)
