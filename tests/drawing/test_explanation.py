"""Each sentence is read back as a student would, and what it says is checked by brute force."""

import random
import re
import subprocess
import sys
from collections import Counter

import networkx as nx

import broadcast
from broadcast.drawing.explanation import explain, why_not
from broadcast.drawing.explanation.refuted import Refuted
from broadcast.engine.verification import Checker
from broadcast.methods.elementary.folding import Folding, unfolded
from broadcast.methods.elementary.weights import weights_line
from broadcast.model.evidence import Refutation, proof_line
from broadcast_encodings.engines import decide
from brute_force import brute_force_time, instance_of
from small_instances import random_graph

NAMED = r"vert(?:ex|ices) (?P<named>\d+(?:(?:, | and )\d+)*)"
HELD_UP = r"(?P<held_up>if the (?:targets in )?trees that hang .*? informed in time, )?"
ARRIVAL = r"cannot be informed before round (?P<arrival>\d+)"


class Reader:
    """Knows the graph and the question, and nothing of the proof."""

    def __init__(self, graph, sources, targets, t):
        self.graph, self.sources, self.t = graph, set(sources), t
        self.wanted = set(graph if targets is None else targets)
        self.distance = nx.multi_source_dijkstra_path_length(graph, self.sources)

    def parts(self, hubs):
        """What has a target but no source, once the hubs are gone."""
        parts = nx.connected_components(self.graph.subgraph(set(self.graph) - hubs))
        return [part for part in parts if part & self.wanted and not part & self.sources]

    def trees(self, v):
        return [part for part in self.parts({v}) if nx.is_tree(self.graph.subgraph({v, *part}))]

    def histories(self):
        """Every run of t rounds: the round in which each vertex is informed, if it is."""
        runs = {frozenset((source, 0) for source in self.sources)}
        for r in range(1, self.t + 1):
            after = set()
            for run in runs:
                informed, outcomes = dict(run), {run}
                for u in informed:
                    callees = [(v, r) for v in self.graph[u] if v not in informed]
                    outcomes |= {known | {call} for known in outcomes for call in callees}
                after |= outcomes
            runs = after
        return map(dict, runs)

    def serving_trees(self, but=frozenset()):
        """The runs in which each informed vertex gets the targets in its trees informed."""
        due = {v: (set().union(*self.trees(v)) & self.wanted) for v in self.graph}
        for run in self.histories():
            if all(due[v] - but <= run.keys() for v in run):
                yield run

    def counting(self, factor, power, most, count):
        assert (factor or 1, power) == (len(self.sources), self.t)
        assert most == (factor or 1) * 2**power < count == len(self.wanted | self.sources)

    def far(self, named, edges):
        (v,) = named
        assert v in self.wanted and self.distance[v] == edges > self.t

    def late(self, named, held_up, arrival):
        (v,) = named
        if not held_up:
            assert self.distance[v] >= (arrival or 0)
            return
        own = {v}.union(*self.trees(v))
        assert all(run.get(v, arrival) >= arrival for run in self.serving_trees(but=own))

    def too_late(self, named, held_up, arrival):
        self.late(named, held_up, arrival)
        assert named <= self.wanted and arrival > self.t

    def busy(self, named, held_up, arrival, calls, more, total):
        self.late(named, held_up, arrival)
        (v,) = named
        roots = set(self.graph[v])
        times = [
            brute_force_time(self.graph.subgraph(part), part & roots, part & self.wanted)
            for part in self.trees(v)
        ]
        assert sum(time >= (more or 0) for time in times) >= calls
        assert (total or calls) == (arrival or 0) + calls + (more or 0) > self.t

    def few(self, named):
        assert brute_force_time(self.graph, self.sources, named) > self.t

    def few_with_trees(self, named):
        assert not any(named <= run.keys() for run in self.serving_trees())

    def hubs(self, named, parts, calls):
        assert len(self.parts(named)) >= parts > calls
        assert calls == sum(max(0, self.t - self.distance[hub]) for hub in named)

    def cover(self, named):
        assert all(named & set(edge) for edge in self.graph.edges)

    def general(self):
        assert brute_force_time(self.graph, self.sources, self.wanted) > self.t


SENTENCES = {
    "counting": r"the number .* at most (?:(?P<factor>\d+) \* )?2\^(?P<power>\d+) = (?P<most>\d+), "
    r"and .* (?P<count>\d+)\.",
    "far": rf"{NAMED} is (?P<edges>\d+) edges? away from .*",
    "too_late": rf"{HELD_UP}{NAMED} {ARRIVAL}\.",
    "busy": rf"{HELD_UP}{NAMED} (?:{ARRIVAL}, and then )?needs (?P<calls>\d+) calls, [^.]*\."
    r"(?: Each takes at least (?P<more>\d+) more)?(?:.* = (?P<total>\d+)\.)?",
    "few": rf"{NAMED} cannot .* in time, even if no other vertex has to be\.",
    "few_with_trees": rf"{NAMED} cannot .* if every vertex that gets the message is also .*",
    "hubs": rf"(?P<parts>\d+) separate parts? .* only through {NAMED}, "
    r".* only (?P<calls>\d+) calls?\.",
    "cover": rf"every edge ends at (?:one of )?{NAMED}, .*",
    "general": r"(?:the proof|a search|in whatever order) .*",
}


def checked(graph, sources, targets, t, proof):
    """The form of the sentence, once all that it says is found true. None if the proof is false."""
    instance = instance_of(graph, *sources, targets=targets)
    if not Checker(instance).accepts(Refutation(t, "a test", proof)):
        return None
    text, marked = explain(Refuted(instance, t, proof))
    rounds, _, sentence = text.partition(" too few: ")
    assert rounds == ("1 round is" if t == 1 else f"{t} rounds are")
    if len(marked) > 6:
        names = ", ".join(map(str, sorted(marked)))
        sentence = re.sub(r"(\d+, ){5}\d+ and \d+ more", names, sentence)
    for form, pattern in SENTENCES.items():
        if match := re.fullmatch(pattern, sentence):
            facts = {
                name: int(words) if words and words.isdigit() else words
                for name, words in match.groupdict().items()
            }
            if "named" in facts:
                facts["named"] = set(map(int, re.findall(r"\d+", match["named"])))
                assert facts["named"] <= set(marked)
            getattr(Reader(graph, sources, targets, t), form)(**facts)
            return form + " held up" * bool(facts.get("held_up"))
    raise AssertionError(text)


def random_question(rng):
    graph = random_graph(rng, 3, 6)
    for v in range(len(graph), min(9, len(graph) + rng.randint(0, 4))):
        graph.add_edge(v, rng.randrange(v))
    sources = rng.sample(list(graph), rng.choice([1, 1, 1, 2]))
    targets = rng.sample(list(graph), rng.randint(2, len(graph))) if rng.random() < 0.4 else None
    if targets:
        graph.add_edge(len(graph), len(graph) + 1)
    return graph, sources, targets


def attempts(instance, t, rng):
    """Proofs of every kind that is cheap to come by, true or not."""
    yield from ([proof_line(kind)] for kind in ("counting", "distance", "folding"))
    yield [proof_line("folding", fold=False)]
    yield [proof_line("lrat", fold=False), *decide(unfolded(instance, t), False).lrat]
    if core := Folding(instance).core(t):
        yield [proof_line("lrat"), *decide(core, eager=True).lrat]
        for _ in range(30):
            weights = [rng.choice([0, 0, 0, 1, 1, 2, -1]) for _ in core.names]
            regions = [(1, rng.sample(core.others, min(2, len(core.others)))) for _ in range(2)]
            yield [weights_line(core, weights, rng.choice([0, 8]), regions[: rng.randrange(3)])]


def test_what_the_sentences_say_is_true():
    rng, forms = random.Random(1), Counter()
    for _ in range(450):
        graph, sources, targets = random_question(rng)
        if best := brute_force_time(graph, sources, targets):
            t = best - 1 if rng.random() < 0.9 else rng.randrange(best)
            for proof in attempts(instance_of(graph, *sources, targets=targets), t, rng):
                forms[checked(graph, sources, targets, t, proof)] += 1
    assert forms.keys() >= SENTENCES.keys() - {"cover", "too_late"} | {"too_late held up"}


def test_a_result_is_explained_in_its_own_labels():
    star = nx.star_graph(["hub", *range(93)])
    assert why_not(broadcast.solve(star, "hub", method="tree")) == (
        "92 rounds are too few: vertex hub needs 93 calls, one for each of 93 branches that can be "
        "reached only through it."
    )
    assert why_not(broadcast.solve(star, list(star))) is None


def test_the_explanation_loads_no_picture():
    code = "import sys, broadcast.drawing.explanation; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"numpy", "networkx", "PIL", "broadcast.drawing.picture"}.isdisjoint(loaded)
