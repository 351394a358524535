"""Every format, however the file was saved or delivered."""

import gzip
import io
import os
import subprocess
import sys
import tracemalloc

import pytest

from broadcast import InputError
from broadcast.formats import read_graph
from broadcast.model import limits
from graph_files import NAMES, SAMPLES, edge_set, labelled_edges, read

SAVINGS = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n \n" + text.replace("\n", "\n\n")).encode(),
    "padded": lambda text: text.replace("\n", " \t\n  ").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "ctrl-z": lambda text: (text + "\x1a").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzipped utf-16": lambda text: gzip.compress(text.encode("utf-16")),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", SAMPLES)
def test_the_same_graph_by_name_and_by_content(tmp_path, monkeypatch, name, saving):
    text, edges = SAMPLES[name]
    data = SAVINGS[saving](text)
    graph, warnings = read(tmp_path, name.upper() + ".gz" * ("gzip" in saving), data)
    assert (labelled_edges(graph), warnings) == (edge_set(edges), [])
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert read_graph("-") == graph and graph.read_as


@pytest.mark.parametrize("name", [name for name in SAMPLES if SAMPLES[name][1] is NAMES])
def test_a_code_page_is_a_guess_that_is_announced(tmp_path, name):
    data = SAMPLES[name][0].encode("cp1252")
    graph, (warning,) = read(tmp_path, name, data)
    assert labelled_edges(graph) == edge_set(NAMES)
    assert "Windows-1252" in warning and "--encoding" in warning
    assert read(tmp_path, name, data, encoding="latin-1") == (graph, [])


def test_xml_declares_its_encoding(tmp_path):
    text = SAMPLES["a.graphml"][0].replace("UTF-8", "windows-1250").replace("ø", "ř")
    graph, warnings = read(tmp_path, "a.graphml", text.replace("Å", "Ł").encode("cp1250"))
    assert ("Bodř" in graph.labels, warnings) == (True, [])


@pytest.mark.parametrize("name", ["a.in", "a.edges", "a.csv", "a.tsv", "a.col", "a.mtx", "a.net"])
@pytest.mark.parametrize("named", [True, False])
def test_a_title_line_is_skipped_with_a_warning(tmp_path, name, named):
    text, edges = SAMPLES[name]
    graph, warnings = read(tmp_path, name if named else "a", "Roads up north\n\n" + text)
    assert labelled_edges(graph) == edge_set(edges)
    assert warnings == ["skipped the title on line 1: 'Roads up north'"]


@pytest.mark.parametrize("name", sorted(set(SAMPLES) - {"a.graphml", "a.gexf"}))
def test_comments(tmp_path, name):
    text, edges = SAMPLES[name]
    graph, warnings = read(tmp_path, "a", f'# a "survey, 1 2\n{text}# the end\n')
    assert (labelled_edges(graph), warnings) == (edge_set(edges), [])


def test_the_content_outweighs_the_name_and_the_flag_outweighs_both(tmp_path):
    graph, _ = read(tmp_path, "a.gr", SAMPLES["a.stp"][0])
    assert len(graph.edges) == 5
    graph, _ = read(tmp_path, "a.in", "1 2\n2 3\n", format="edge-list")
    assert graph.labels == [1, 2, 3]


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (b"", {}, "it is empty"),
        (b" \n\n", {}, "it is empty"),
        (b"# nothing\n", {}, "no edges"),
        (b"PK\x03\x04...", {}, "workbook or zip"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r", {}, "not text"),
        (gzip.compress(b"1 2\n" * 9, mtime=0)[:-9], {}, "damaged or cut short"),
        (b"a b\nb \x81\n", {}, "line 2: .*--encoding"),
        ("å b\n".encode() + "å c\n".encode("cp1252"), {}, "line 2: .*line 1 is"),
        ("a b\nb c\n".encode("utf-16")[:-1], {}, "line 2: .*utf-16"),
        (b"1 2", {"encoding": "klingon"}, "unknown encoding"),
        (b"1 2", {"encoding": "hex"}, "unknown encoding"),
        (b"1 2", {"format": "xls"}, "unknown format"),
        (b"DxC\nDxC\n", {}, "several graphs.*batch"),
    ],
)
def test_unreadable_files(tmp_path, data, options, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, "a", data, **options)


def test_an_error_names_the_format_only_if_the_name_did_not(tmp_path):
    for name, is_named in ("a.gr", False), ("a.txt", True):
        with pytest.raises(InputError, match="directed") as caught:
            read(tmp_path, name, "p sp 2 1\na 1 2 5\n")
        assert ("--format dimacs" in str(caught.value)) == is_named


def test_missing_files_and_folders(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_graph(str(tmp_path / "petersen.in"))
    with pytest.raises(InputError, match="a folder"):
        read_graph(str(tmp_path))


@pytest.mark.parametrize(
    ("name", "text", "what"),
    [
        ("a.in", "99999999999 1 0\n1\n", "vertices"),
        ("a.in", "9 1 99999999999\n1\n", "edges"),
        ("a.col", "p edge 99999999999 0\n", "vertices"),
        ("a.mtx", "%%MatrixMarket matrix array real general\n9999999999 9999999999\n", "vertices"),
        ("a.stp", "SECTION Graph\nNodes 99999999999\n", "vertices"),
        ("a.net", "*Vertices 99999999999\n", "vertices"),
        ("a.s6", ":~~~~~~~~\n", "vertices"),
        ("a.gml", "graph [ " * 5000, "levels of nesting"),
        ("a.graphml", "<graphml>" + "<a>" * 5000, "levels of nesting"),
        ("a.json", "[" * 5000, "levels of nesting"),
        ("a.dot", "graph " + "{" * 5000, "levels of nesting"),
        (
            "a.dot",
            "graph {{ {{{0}}} -- {{{0}}} }}".format(" ".join(map(str, range(4000)))),
            "edges",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_limits(tmp_path, name, text, what):
    with pytest.raises(InputError, match=f"too large: the limit is [0-9,]+ {what}"):
        read(tmp_path, name, text)


def test_too_many_bytes_are_refused_without_holding_them(tmp_path, monkeypatch):
    monkeypatch.setitem(limits.LIMITS, "bytes", 2**24)
    data = gzip.compress(b"1 2\n" * 2**23, 1)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="16,777,216 bytes"):
            read(tmp_path, "a.gz", data)
        assert tracemalloc.get_traced_memory()[1] < 2**23
    finally:
        tracemalloc.stop()


def test_reading_imports_no_heavy_library(tmp_path):
    for name, (text, _) in SAMPLES.items():
        (tmp_path / name).write_bytes(text.encode())
    script = (
        "import sys; from broadcast.formats import read_graph\n"
        "for name in sys.argv[1:]: read_graph(name)\n"
        "assert not {'networkx', 'numpy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, *SAMPLES, "ccc:3"], cwd=tmp_path, check=True)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("what", ["vertices", "edges", "bytes", "lines"])
def test_every_format_keeps_to_every_limit(tmp_path, monkeypatch, name, what):
    text = SAMPLES[name][0] + "\n" * 5000  # past the head, which is read unmeasured
    if name in ("a.g6", "a.s6"):  # they are streamed, so they may have any number of lines
        text = {"a.g6": "~?@?" + "~" * 336, "a.s6": ":Ga@_Q_QM@Gs_QLD_QLDZ\n"}[name]
        what = what.replace("lines", "bytes")
    monkeypatch.setitem(limits.LIMITS, what, 3)
    with pytest.raises(InputError, match=f"the limit is 3 {what}"):
        read(tmp_path, name, text)


def test_any_label_can_be_printed_in_an_ascii_locale(tmp_path, spawn):
    (tmp_path / "a.csv").write_bytes(SAMPLES["a.csv"][0].encode())
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    process = spawn("solve", tmp_path / "a.csv", env=ascii_only, stdout=subprocess.PIPE)
    assert b"source: Troms" in process.communicate()[0] and process.returncode == 0
