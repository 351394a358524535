"""What the miners share: building instances, certified answers, and keeping the best."""

from functools import cache
from typing import NamedTuple

import networkx as nx

from broadcast.methods.auto.parameterized import pick_method
from broadcast.methods.registry import run_method
from broadcast.model.evidence import Question, Schedule
from broadcast.model.graph import to_networkx
from broadcast.model.instance import Instance
from broadcast.validation.instances.families import shuffled
from broadcast.validation.instances.references import certified_reference

_MOST_CERTIFICATE_BYTES = 20_000


class Find(NamedTuple):
    family: str
    instance: Instance
    why: str


def from_edges(edges, source=0):
    """Vertices, of any kind, are numbered as they first appear, the source first."""
    index = {source: 0}
    pairs = {tuple(sorted(index.setdefault(v, len(index)) for v in edge)) for edge in edges}
    return Instance(range(len(index)), sorted(pair for pair in pairs if pair[0] != pair[1]), (0,))


def disguised(rng, edges, source=0):
    return shuffled(rng.randint, from_edges(edges, source))


def reference(instance):
    return _reference(instance.n, tuple(instance.edges), instance.sources)


@cache
def _reference(n, edges, sources):
    return certified_reference(Instance(range(n), edges, sources), None)


def optimum(instance):
    """Most candidates are dropped, so this takes the quickest way and asks for no certificate."""
    return _optimum(instance.n, tuple(instance.edges), instance.sources)


@cache
def _optimum(n, edges, sources):
    instance = Instance(range(n), edges, sources)
    found = run_method(pick_method(instance), Question(None), instance)
    return min(evidence.rounds for evidence in found if isinstance(evidence, Schedule))


def is_worth_keeping(instance, kept):
    """Its certificate is small, and it is none of the `kept` instances renumbered."""
    if len(reference(instance).certificate) > _MOST_CERTIFICATE_BYTES:
        return False
    graph = _rooted(instance)
    alike = (other for other in kept if len(other.edges) == len(instance.edges))
    return not any(nx.vf2pp_is_isomorphic(graph, _rooted(other), "depth") for other in alike)


def _rooted(instance):
    graph = to_networkx(instance)
    nx.set_node_attributes(graph, dict(enumerate(instance.distances)), "depth")
    return graph


def first_few(count, instances):
    kept = []
    for instance in instances:
        if is_worth_keeping(instance, kept):
            kept.append(instance)
            if len(kept) == count:
                break
    return kept


def few_of_each(count, finds):
    """Of pairs (reason, Find), the `count` smallest finds for each distinct reason."""
    kept = {}
    for reason, find in sorted(finds, key=lambda pair: pair[1].instance.n):
        others = kept.setdefault(reason, [])
        if len(others) < count and is_worth_keeping(find.instance, others):
            others.append(find.instance)
            yield find
