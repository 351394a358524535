"""Reading graphs from files, standard input and names. docs/formats.md has the rules.

`reading` takes a file through four steps:

    opening      its bytes, gunzipped if need be
    decoding     its text
    detection    its format, unless `foreign` knows it as one that is not read
    parsers/     its graph; `graph6` and `mbt`, which the solver also writes, lie beside them

`labels` then finds the vertex that a user names, and `writing` is the way back to text.
"""

from broadcast.formats.labels import find_vertex
from broadcast.formats.options import ReadOptions
from broadcast.formats.reading import read_graph, read_graphs

__all__ = ["ReadOptions", "find_vertex", "read_graph", "read_graphs"]
