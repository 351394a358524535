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

    def write(vertices, edges, calls, lower=0, step=None, sources=(0,)):
        upper = None if calls is None else max((call[0] for call in calls), default=0)
        header = {"format": FORMAT, "version": 1, "lower": lower, "upper": upper}
        header |= {"vertices": vertices, "edges": edges, "sources": sources, "calls": calls}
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
