"""Formats that are known but not read, each with the way to convert it."""

from __future__ import annotations

import re
from collections.abc import Callable

_GEPHI = "open it in Gephi and export it as GraphML"
_IGRAPH = "load it with igraph's `Graph.{}` and save it with `write_graphml`"
_ROWS = "write a row with the two ends of each edge"
_ONLY_EDGES = "keep only the lines {}, which are an edge list"

BINARY = {  # by their first bytes
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): "a workbook or zip archive, as NumPy's .npz is; "
    "save it as CSV, or unpack it",
    (b"BZh91AY", b"\xfd7zXZ\0", b"\x28\xb5\x2f\xfd"): "compressed, but not by gzip; unpack it",
    (b"\x1f\x8b",): "gzipped twice; unpack it",
    (b"\x93NUMPY",): "NumPy's .npy; write it with `numpy.savetxt`",
    (b"\x80\x02c", b"\x80\x03c", b"\x80\x04\x95", b"\x80\x05\x95"): "a Python pickle, which could "
    "run code; load it yourself and write it with networkx's `write_graphml`",
    (b"MATLAB 5.0", b"MATLAB 7.3"): "MATLAB's .mat; write the matrix with `writematrix`",
    (b"PAR1\x15", b"ARROW1\0", b"\x89HDF"): "Parquet, Arrow or HDF5; save its table as CSV",
    (b"RDX2\n", b"RDX3\n", b"X\n\0\0\0"): "R's data; write it with `write.csv`",
    (b">>planar_code", b">>edge_code"): "plantri's planar or edge code; run plantri with -g",
}


def _is_tgf(head: str) -> bool:
    """A line for each vertex, a lone `#`, and a line for each edge."""
    parts = re.split(r"(?m)^[ \t]*+#[ \t]*+\n", head, maxsplit=2)
    if len(parts) != 2:
        return False
    nodes, edges = ([row for row in map(str.split, part.split("\n")) if row] for part in parts)
    ids, ends = {row[0] for row in nodes}, {end for row in edges for end in row[:2]}
    has_names = not any(row[1] in ids for row in nodes if len(row) > 1)
    return len(ids) == len(nodes) > 1 and (ends == ids or (has_names and set() < ends <= ids))


def _is_lgl(head: str) -> bool:
    """`# a` opens the list of a's neighbours, one on each line, perhaps with a weight."""
    if not re.fullmatch(
        r"\s*+(?:# \S++\s++(?:[^#\s]++(?: [-+.\de]++)?[ ]*+(?:\n\s*+|\Z))*+)++", head
    ):
        return False
    if re.search(r"(?m)^\d++ \d++\s*?$", head):  # an edge, under a comment of one word
        return False
    return bool(set(re.findall(r"(?m)^# (\S+)", head)) & set(re.findall(r"(?m)^[^#\s]+", head)))


def _starts(mark: str) -> Callable[[str], object]:
    return lambda head: re.match(rf"(?:\s++|[#%!].*+)*+(?:{mark})", head, re.IGNORECASE)


# The name, the endings, what shows it in the text, and the way to convert it.
_TEXT: list[tuple[str, str, Callable[[str], object] | None, str]] = [
    ("Gephi's GDF", ".gdf", _starts("nodedef>"), _GEPHI),
    ("UCINET's DL", ".dl", _starts(r"dl[\s,]++(?:n[rcm]?|format)\s*+="), _GEPHI),
    ("Netdraw's VNA", ".vna", _starts(r"\*(?:node|tie) data"), _GEPHI),
    ("Tulip's TLP", ".tlp", _starts(r'\(tlp\s++"'), _GEPHI),
    ("LGL", ".lgl", _is_lgl, _IGRAPH.format("Read_Lgl")),
    ("the Trivial Graph Format, TGF", ".tgf", _is_tgf, _ONLY_EDGES.format("below the `#`")),
    (
        "Cytoscape's SIF",
        ".sif",
        _starts(r"(?:[^\t\n]++\t(?:pp|pd)\t.++\s*+|\S++ (?:pp|pd) [^\d\s].*+\s*+){2}"),
        "delete its second column and give --format adjlist",
    ),
    (
        "LEDA's format",
        ".gw .leda",
        _starts(r"LEDA\.GRAPH"),
        "use networkx's `read_leda`, then `write_graphml`",
    ),
    (
        "TSPLIB's format",
        ".tsp .hcp",
        _starts(r"(?:\w++ *+:.*+\s++)*?type *+: *+(?:a?tsp|hcp)\b"),
        _ONLY_EDGES.format("of its EDGE_DATA_SECTION"),
    ),
    ("dreadnaut's format", ".dre", _starts(r"n=\d++\s++(?:\$=\d\s++)?g\b"), "use `nauty-dretog`"),
    ("Magma's or GAP's code", "", _starts(r"\w++ *+:="), _ROWS),
    (
        "gSpan's format",
        "",
        _starts(r"(?:t #? ?\d.*+\s++)?(?:v \d.*+\s++)++e \d++ \d"),
        "keep only the lines `e u v`",
    ),
    (
        "a program",
        "",
        _starts(
            r"import (?:networkx|numpy|igraph)|\w++\.add_edge\(|graphs\.\w++\("
            r"|\w++ = .*+\s++\w++ = [\[{]"
        ),
        "print its list of edges, as `print(G.edges)` does",
    ),
    (
        "a sparse matrix as SciPy prints it",
        "",
        _starts(r"<.* sparse |\(\d++, \d++\)\t[\d.]++\n"),
        "use `scipy.io.mmwrite`",
    ),
    ("YAML", "", _starts(r"(?:---\s++)?\w++:[ ]*+\n\s*+- "), "convert it to JSON"),
    ("a Mermaid diagram", ".mmd", _starts(r"(?:graph|flowchart) (?:TD|TB|BT|LR|RL)\b"), _ROWS),
    ("Harwell–Boeing", ".rb .rua .rsa .psa", None, "use SciPy's `hb_read`, then `mmwrite`"),
    ("a hypergraph for hMETIS", ".hgr", None, f"a call has only two ends, so {_ROWS}"),
    ("RDF", ".nt .ttl", _starts(r"@prefix |<\S+> <\S+> \S.* \.\n"), _ROWS),
    ("a molecule's MOL file", ".mol .sdf", _starts(r"(?:.*+\n){1,3}.* V[23]000\s"), _ROWS),
]
XML_ROOTS = {
    "gxl": "GXL; use Graphviz's `gxl2gv`",
    "graph": "XGMML; export it from Cytoscape as GraphML",
}


def advice(head: str, suffix: str) -> str | None:
    for name, suffixes, shows, way in _TEXT:
        if suffix in suffixes.split() or (shows and shows(head)):
            return f"it looks like {name}, which is not read; {way}"
    return None
