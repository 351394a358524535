"""Reading graphs from files, standard input and names. docs/formats.md has the rules."""

from broadcast.formats.labels import find_vertex
from broadcast.formats.options import ReadOptions
from broadcast.formats.reading import read_graph, read_graphs

__all__ = ["ReadOptions", "find_vertex", "read_graph", "read_graphs"]
