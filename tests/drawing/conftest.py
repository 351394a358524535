import json

import pytest

from broadcast.formats.certificates.writing import FORMAT

HOSTILE = [
    "<script>document.title='ran'</script>",
    "<img src=x onerror=\"document.title='ran'\">",
    "</title></text></svg><!--",
    'a"]; 9 -- 8; x [label="',
    "\\N \\G \\",
    "&amp; &#60; ]]>",
    "$data ${script} $x^2$",
    "Tromsø 東京",
]


@pytest.fixture
def hostile_labels():
    return HOSTILE


@pytest.fixture
def certificate(tmp_path):
    """Write one out by hand, so that these tests do not depend on what a search finds."""

    def write(vertices, edges, calls, lower=0, step=None, sources=(0,), targets=None):
        upper = None if calls is None else max((call[0] for call in calls), default=0)
        header = {"format": FORMAT, "version": 1, "lower": lower, "upper": upper}
        header |= {"vertices": vertices, "edges": edges, "sources": sources, "calls": calls}
        header |= {"version": 2, "targets": targets} if targets else {}
        path = tmp_path / "a.cert"
        path.write_text("".join(json.dumps(line) + "\n" for line in [header, step] if line))
        return path

    return write


@pytest.fixture
def path_certificate(certificate):
    """The path through these labels, informed from its first."""

    def write(labels):
        calls = [[v, v - 1, v] for v in range(1, len(labels))]
        return certificate(labels, [call[1:] for call in calls], calls)

    return write


@pytest.fixture
def draw(command):
    def run(path, *flags):
        status, out, err = command("draw", path, *flags)
        assert (status, err) == (0, "")
        return out

    return run


@pytest.fixture
def weighted(certificate):
    """A square with a leaf, which folding removes: the weights start at vertex 1."""
    edges = [[0, 1], [1, 2], [2, 3], [3, 4], [1, 4]]
    calls = [[1, 1, 2], [2, 1, 4], [2, 2, 3], [3, 1, 0]]
    step = {"kind": "weights", "weights": [99, 5, -1, 7], "distinct": 2}
    return certificate(["leaf", "s", "a", "b", "c"], edges, calls, 3, step, [1])
