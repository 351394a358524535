"""`broadcast.read_graph`"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from broadcast import formats
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph, to_networkx
from broadcast.model.instance import Instance
from broadcast_verify import Rejected

if TYPE_CHECKING:
    import networkx as nx


def read_graph(path_or_name: str | os.PathLike[str], **options: Any) -> nx.Graph[Any]:
    """A networkx graph, from any file or name that `broadcast solve` takes.

    If the file names sources, they are in `graph.graph["sources"]`.

    Parameters
    ----------
    path_or_name : a graph file, a certificate, or a name such as "hypercube:5".
    options : `format`, `undirected`, `ignore_counts`, `encoding`, `delimiter`, `header`, `columns`
        and `comment`, which mean what the command's flags do. Each is detected unless given.

    Raises
    ------
    InputError
        If there is no such file or name, or the file cannot be understood.

    Examples
    --------
    >>> import broadcast
    >>> print(broadcast.read_graph("hypercube:3"))
    Graph with 8 nodes and 12 edges
    """
    from broadcast.formats.certificates.reading import is_certificate, read_certificate

    if not isinstance(path_or_name, str | os.PathLike):
        raise InputError(f"expected a path or a name, not {type(path_or_name).__name__}")
    spec = os.fspath(path_or_name)
    read: LabelledGraph | Instance
    if not options and is_certificate(spec):
        try:
            read = read_certificate(spec, most_lines=0).instance
        except Rejected as rejection:
            raise InputError(f"{spec}: the certificate is rejected ({rejection})") from None
    else:
        read = formats.read_graph(spec, _checked(options))
    graph = to_networkx(read)
    if read.sources:
        graph.graph["sources"] = [read.labels[source] for source in read.sources]
    return graph


def _checked(options: dict[str, Any]) -> formats.ReadOptions:
    names = vars(formats.ReadOptions())
    for name, value in options.items():
        if name not in names:
            raise InputError(f"unknown option {name!r}; choose from {', '.join(names)}")
        if name in ("format", "encoding", "delimiter", "comment") and not isinstance(
            value, str | None
        ):
            raise InputError(f"the {name} must be text, not {value!r}")
    if (delimiter := options.get("delimiter")) is not None and (
        len(delimiter) != 1 or delimiter in '"\r\n'
    ):
        raise InputError(f"the delimiter must be one character, not {delimiter!r}")
    if (columns := options.get("columns")) is not None:
        if not isinstance(columns, list | tuple) or len(columns) != 2:
            raise InputError(f"columns must be a pair of names or numbers from 1, not {columns!r}")
        options = options | {"columns": tuple(map(str, columns))}
    return formats.ReadOptions(**options)
