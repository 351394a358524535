"""The short cut for long files of numbers, against the readers that go line by line."""

import random
import warnings

import pytest

from broadcast import InputError
from broadcast.formats import read_graph
from broadcast.formats.parsers import number_pairs
from broadcast.model.rows import Rows

N = 300
_rng = random.Random(1)
_names = _rng.sample(range(1, N + 1), N)
TREE = [(_names[_rng.randrange(v)], _names[v]) for v in range(1, N)]
RING = [((v - 1) % N, (v + 1) % N) for v in range(N)]


def lines(form="{} {}", pairs=TREE):
    return "".join(form.format(*pair) + "\n" for pair in pairs)


PLAIN = [
    ("a.in", f"{N} 1 {N - 1}\n{lines()}7\n"),
    ("a.in", f"{N} 2 {N - 1} \n{lines('{} {} ')}7\n\n3"),
    ("a.edges", lines()),
    ("a.txt", lines()[:-1]),
    ("a.txt", "# a graph of 300 vertices\n\n% more\n" + lines("{}\t{}") + "\n"),
    ("a.edgelist", lines("{} {} {{}}")),
    ("a.csv", "source,target\n" + lines("{},{}")),
    ("a.csv", '"v1";"v2"\n' + lines("{};{}")),
]
ODD = [
    *(("a.in", f"{N} 1 {N}\n{lines()}{last}\n7\n") for last in ("5 5", "0 1", f"1 {N + 1}", "")),
    *(("a.in", f"{N} 2 {N - 1}\n{lines()}{last}\n") for last in ("7", "7\n7", "7\n0", "7\nx")),
    ("a.in", f"{N} 1 {N - 1}\n{lines('{},{}')}7\n"),
    *(("a.txt", f"{lines()}{last}\n") for last in ("5 5", "07 1", "7", "1 2 3", "1 9999999999")),
    *(
        ("a.txt", f"{first}\n{lines()}")
        for first in (f"{N} {N - 1}", N, "% bip", "# directed graph")
    ),
    ("a.txt", lines() + lines("{1} {0}")),
    ("a.txt", lines(pairs=RING)),
    ("a.adjlist", lines()),
]


@pytest.mark.parametrize(("name", "text"), PLAIN + ODD, ids=range(len(PLAIN + ODD)))
def test_the_short_cut_changes_nothing(name, text, tmp_path, monkeypatch):
    def outcome():
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                graph = read_graph(str(tmp_path / name))
            except InputError as error:
                graph = str(error)
        return graph, [(warning.category, str(warning.message)) for warning in caught]

    (tmp_path / name).write_text(text)
    usual = outcome()
    monkeypatch.setattr(number_pairs, "_LEAST_LINES", 0)
    monkeypatch.setattr(number_pairs, "_LINES_TO_JUDGE", 250)
    graph, said = outcome()
    assert (graph, said) == usual
    assert isinstance(getattr(graph, "edges", None), Rows) == ((name, text) in PLAIN)
