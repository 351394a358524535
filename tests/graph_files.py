"""One small graph in every text format, and helpers to read bytes as a file."""

import json
import warnings

from broadcast.formats import ReadOptions, read_graph

NUMBERS = [(1, 2), (2, 3), (3, 1), (3, 4), (4, 5)]
TOWNS = dict(enumerate(["Tromsø", "Mo i Rana", "Bodø", "Kai #2", "Å"], 1))
NAMES = [(TOWNS[u], TOWNS[v]) for u, v in NUMBERS]


def rows(form, pairs=NUMBERS):
    return "".join(form.format(*pair) + "\n" for pair in pairs)


_NODES = [{"id": town} for town in TOWNS.values()]
_LINKS = [{"source": u, "target": v} for u, v in NAMES]
SAMPLES = {
    "a.in": ("5 1 5\n" + rows("{} {}") + "1\n", NUMBERS),
    "a.edges": (rows("{} {}"), NUMBERS),
    "a.txt": (rows('"{}" "{}"', NAMES), NAMES),
    "a.csv": (rows("{},{}", NAMES), NAMES),
    "a.tsv": (rows("{}\t{}", NAMES), NAMES),
    "a.adjmatrix": (
        ",1,2,3,4,5\n1,0,1,1,0,0\n2,1,0,1,0,0\n3,1,1,0,1,0\n4,0,0,1,0,1\n5,0,0,0,1,0\n",
        NUMBERS,
    ),
    "a.adjlist": ("1 2 3\n2 3\n3 4\n4 5\n5\n", NUMBERS),
    "a.lst": ("1: 2 3\n2: 1 3\n3: 1 2 4\n4: 3 5\n5: 4\n", NUMBERS),
    "a.metis": ("5 5\n2 3\n1 3\n1 2 4\n3 5\n4\n", NUMBERS),
    "a.py": ("[\n" + rows("({!r}, {!r}),", NAMES) + "]\n", NAMES),
    "a.wl": ("{" + ", ".join(f"{u} <-> {v}" for u, v in NUMBERS) + "}\n", NUMBERS),
    "a.gexf": (
        "<gexf>\n<graph>\n<nodes>\n"
        + rows('<node id="{1}"/>', TOWNS.items())
        + "</nodes>\n<edges>\n"
        + rows('<edge source="{}" target="{}"/>', NAMES)
        + "</edges>\n</graph>\n</gexf>\n",
        NAMES,
    ),
    "b.json": ('{"1": [2, 3], "2": [3], "3": [4], "4": [5]}\n', NUMBERS),
    "a.g6": ("DxC\n", [(u - 1, v - 1) for u, v in NUMBERS]),
    "a.s6": (":Da@i~\n", [(u - 1, v - 1) for u, v in NUMBERS]),
    "a.col": ("c a comment\np edge 5 5\n" + rows("e {} {}"), NUMBERS),
    "a.gr": ("c a comment\np tw 5 5\n" + rows("{} {}"), NUMBERS),
    "a.mtx": (
        "%%MatrixMarket matrix coordinate pattern symmetric\n% a comment\n5 5 5\n" + rows("{} {}"),
        NUMBERS,
    ),
    "a.stp": (
        '33D32945 STP File, STP Format Version 1.0\nSECTION Comment\nName "e"\nEND\n\n'
        f"SECTION Graph\nNodes 5\nEdges 5\n{rows('E {} {}')}END\n\nEOF\n",
        NUMBERS,
    ),
    "a.gml": (
        'Creator "a test"\ngraph\n[\n'
        + rows('node [ id {} label "{}" graphics [ x 1.5 ] ]', TOWNS.items())
        + rows("edge [ source {} target {} ]")
        + "]\n",
        NAMES,
    ),
    "a.graphml": (
        '<?xml version="1.0" encoding="UTF-8"?>\n<graphml>\n<graph edgedefault="undirected">\n'
        + rows('<node id="{1}"/>', TOWNS.items())
        + rows('<edge source="{}" target="{}"/>', NAMES)
        + "</graph>\n</graphml>\n",
        NAMES,
    ),
    "a.net": (
        "*Vertices 5\n"
        + rows('{} "{}" 0.1 0.2', TOWNS.items())
        + "*Arcs\n*Edges\n"
        + rows("{} {}"),
        NAMES,
    ),
    "a.dot": ("graph towns {\n" + rows('"{}" -- "{}";', NAMES) + "}\n", NAMES),
    "a.json": (
        json.dumps({"nodes": _NODES, "links": _LINKS}, ensure_ascii=False, indent=1) + "\n",
        NAMES,
    ),
}


def edge_set(pairs):
    return {frozenset(pair) for pair in pairs}


def labelled_edges(graph):
    return edge_set((graph.labels[u], graph.labels[v]) for u, v in graph.edges)


def read(folder, name, content, **options):
    """The graph and the texts of the warnings."""
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        graph = read_graph(str(path), ReadOptions(**options))
    return graph, [str(warning.message).removeprefix(f"{path}: ") for warning in caught]
