"""The header and its calls, from docs/certificates.md, and the claims of docs/every-source.md."""

from dataclasses import dataclass, replace
from math import inf

from .core import Question
from .reading import Lines, array, boolean, integer, require, vertex, vertex_set
from .refutation import check_refutation
from .source_bounds import SourceBounds


@dataclass
class Claim:
    lower: int
    upper: int | None
    source_bounds: list[tuple[int, int | None]] | None = None


def verify(data):
    """What the bytes of a certificate prove. Raises Rejected with the rule that they break."""
    lines = Lines(data)
    header = lines.object()
    require(header.get("format") == "telephone-broadcast-certificate", "the name of the format")
    version = integer(header.get("version"), 1, 2)
    question = _question(header, version)
    every = boolean(header.get("every_source", False))
    best = version >= 2 and boolean(header.get("best_source", False))
    claim = Claim(*_check_claim(header, question))
    if claim.lower and not best:
        check_refutation(lines, question, claim.lower - 1, version)
    if every or best:
        require(not (every and best) and len(question.sources) == 1, "one flag and one source")
        bounds = SourceBounds(question, version)
        bounds.record(min(question.sources), 0 if best else claim.lower, header.get("calls"))
        _check_other_sources(lines, question, version, bounds)
        if best:
            require(all(bounds.lower[v] >= claim.lower for v in question.distances()), "best")
        elif claim.upper is not None:
            require(max(bounds.upper) <= claim.upper, "an upper bound for every source")
        uppers = [None if upper == inf else upper for upper in bounds.upper]
        claim.source_bounds = list(zip(bounds.lower, uppers, strict=True))
    require(not lines.left, "nothing follows")
    return claim


def _question(header, version):
    labels = array(header.get("vertices"))
    require(len(set(map(_comparable, labels))) == len(labels), "distinct labels")
    graph = {v: set() for v in range(len(labels))}
    for edge in array(header.get("edges")):
        u, v = (vertex(end, graph) for end in array(edge, 2))
        require(u != v and v not in graph[u], "no loops or repeats")
        graph[u].add(v)
        graph[v].add(u)
    sources = vertex_set(header.get("sources"), graph)
    require(sources, "a source")
    targets = header.get("targets") if version >= 2 else None
    return Question(graph, sources, set(graph) if targets is None else vertex_set(targets, graph))


def _comparable(label):
    if type(label) is list:
        return tuple(map(_comparable, label))
    if type(label) is dict:
        return frozenset((key, _comparable(value)) for key, value in label.items())
    return label


def _check_claim(claim, question):
    """Check all of a header or record but its refutation, and return its bounds."""
    require(question.targets <= question.distances().keys(), "a path to every target")
    lower = integer(claim.get("lower"), 0, len(question.neighbours) - len(question.sources))
    upper, calls = claim.get("upper"), claim.get("calls")
    if upper is None and calls is None:
        return lower, None
    integer(upper, lower)
    arrival, busy = dict.fromkeys(question.sources, 0), set()
    for r, u, v in sorted([integer(x) for x in array(call, 3)] for call in array(calls)):
        require(1 <= r <= upper and arrival.get(u, inf) < r, "an informed caller, in time")
        require(v in question.neighbours[u] and v not in arrival, "an uninformed neighbour")
        require((u, r) not in busy, "one call a round")
        arrival[v] = r
        busy.add((u, r))
    require(question.targets <= arrival.keys(), "every target is informed")
    return lower, upper


def _check_other_sources(lines, question, version, bounds):
    step = lines.object()
    if step.get("kind") == "tree":
        bounds.check_tree(step.get("times"))
        return
    require(step.get("kind") == "sources", "a sources or tree step")
    previous = -1
    for _ in range(integer(step.get("count"), 0)):
        record = lines.object()
        source = vertex(record.get("source"), question.neighbours)
        require(version >= 2 or source > previous, "records by increasing source")
        previous = source
        from_there = replace(question, sources={source})
        lower, _ = _check_claim(record, from_there)
        if lower:
            check_refutation(lines, from_there, lower - 1, version)
        bounds.record(source, lower, record.get("calls"))
    if version >= 2:
        bounds.spread(step.get("automorphisms", []))
