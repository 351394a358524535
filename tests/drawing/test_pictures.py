"""SVG, PNG, DOT and Jupyter, each read back by a parser or a renderer that is not ours."""

import gzip
import itertools
import json
import shutil
import subprocess
from html.parser import HTMLParser
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from PIL import Image, ImageColor

import broadcast
from broadcast.drawing import colours, layout
from broadcast.formats.named_graphs import named_graph
from svg_reading import SVG, discs, groups

SHAPES = {"svg", "title", "rect", "g", "path", "circle", "polygon", "text"}
needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")


def test_the_ways_into_a_region_are_drawn_with_its_weight(draw, certificate):
    edges = [[0, 1], [0, 2], [1, 2], [0, 3], [0, 4], [3, 4], [0, 5], [0, 6]]
    calls = [[1, 0, 1], [2, 1, 2], [2, 0, 3], [3, 3, 4], [3, 0, 5], [4, 0, 6]]
    step = {"kind": "weights", "weights": [0] * 5, "regions": [[7, [1, 2]], [5, [3, 4]]]}
    path = certificate(list("sabcdxy"), edges, calls, 4, step, [0])
    notes = [group.find(f"{SVG}title").text for group in groups(draw(path), "weight")]
    assert [note for note in notes if "region" in note] == [
        f"s to {v}: weight {weight} for entering a region"
        for v, weight in zip("cdab", [5, 5, 7, 7], strict=True)
    ]
    assert "regions, which are not shown" in draw(path, "--to", "dot")


def greedy_calls(graph, sources):
    informed, calls = list(sources), []
    waiting = set(graph) - set(sources)
    for r in itertools.takewhile(lambda _: waiting, itertools.count(1)):
        for u in informed[:]:
            if (v := next((v for v in graph[u] if v in waiting), None)) is not None:
                waiting.remove(v)
                informed.append(v)
                calls.append([r, u, v])
    return calls


@pytest.mark.parametrize("layout_name", layout.LAYOUTS)
@pytest.mark.parametrize(
    ("name", "sources"),
    [
        ("path:1", [0]),
        ("path:2", [0, 1]),
        ("petersen", [3]),
        ("star:60", [0]),
        ("complete:30", [0]),
        ("grid:10x10", [0, 99]),
        ("small-world:400,4,0.1", [0]),
    ],
)
def test_the_picture_shows_the_protocol(certificate, draw, name, sources, layout_name):
    labels, edges = (named := named_graph(name)).labels, named.edges
    calls = greedy_calls(nx.Graph(edges), sources)
    svg = draw(certificate(list(labels), edges, calls, sources=sources), "--layout", layout_name)
    drawn = discs(svg)
    rounds, centres, _, fills = zip(*(drawn[str(v)] for v in labels), strict=True)
    arrival = dict.fromkeys(sources, 0) | {v: r for r, _, v in calls}
    assert list(map(int, rounds)) == [arrival[v] for v in labels]
    assert len(set(zip(rounds, fills, strict=True))) == len(set(rounds)) == len(set(fills))
    assert len(groups(svg, "source")) == len(sources)
    root = ElementTree.fromstring(svg)
    assert all(0 < at.real < int(root.get("width")) for at in centres)
    assert all(0 < at.imag < int(root.get("height")) for at in centres)
    assert len(set(centres)) == len(centres)
    starts = [
        (int(call.get("data-round")), call[0].get("d").split("L")[0])
        for call in groups(svg, "call")
    ]
    wanted = [(r, f"M{centres[u].real:.1f},{centres[u].imag:.1f}") for r, u, _ in calls]
    assert sorted(starts) == sorted(wanted)
    unused = groups(svg, "background")[0].find(f"{SVG}path").get("d")
    assert unused.count("M") == len(edges) - len(calls)


@pytest.mark.parametrize("name", ["petersen", "karate", "star:60"])
def test_a_small_picture_is_legible(certificate, draw, name):
    graph = named_graph(name)
    calls = greedy_calls(nx.Graph(graph.edges), [0])
    svg = draw(certificate(list(graph.labels), graph.edges, calls))
    _, centres, radii, _ = zip(*discs(svg).values(), strict=True)
    assert min(radii) > 8
    assert min(abs(a - b) for a, b in itertools.combinations(centres, 2)) > 2 * max(radii)
    for call in groups(svg, "call"):
        for number in call.iter(f"{SVG}circle"):
            at = complex(float(number.get("cx")), float(number.get("cy")))
            assert min(abs(at - centre) for centre in centres) > max(radii) + 5


def test_without_a_protocol_only_the_source_has_a_round(certificate, draw):
    path = certificate(["a", "b", "c"], [[0, 1], [1, 2]], None, 2, {"kind": "distance"})
    for layout_name in layout.LAYOUTS:
        svg = draw(path, "--layout", layout_name)
        assert [discs(svg)[v][0] for v in "abc"] == ["0", None, None]
        assert "Broadcast time 2 or more" in svg


@pytest.fixture
def multicast(certificate):
    """Vertex 3 is left out, and from 5 on they cannot be reached."""
    edges = [[0, 1], [1, 2], [0, 3], [1, 4], [5, 6], [6, 7], [5, 7]]
    calls = [[1, 0, 1], [2, 1, 2], [3, 1, 4]]
    return certificate(list(range(9)), edges, calls, 3, {"kind": "folding"}, targets=[2, 4])


def tooltips(svg, *roles):
    return sorted(group[0].text for group in groups(svg, *roles))


@pytest.mark.parametrize("layout_name", layout.LAYOUTS)
def test_targets_are_marked_and_the_rest_is_left_out(multicast, draw, layout_name):
    svg = draw(multicast, "--layout", layout_name)
    assert "Multicast time 3" in svg
    targets = ["2: target, round 2", "4: target, round 3"]
    assert tooltips(svg, "target") == targets
    unreachable = [f"{v}: unreachable" for v in range(5, 9)]
    assert tooltips(svg, "vertex") == sorted(["1: round 1", "3: left out", *targets, *unreachable])
    _, centres, radii, _ = zip(*discs(svg).values(), strict=True)
    assert min(abs(a - b) for a, b in itertools.combinations(centres, 2)) > 2 * max(radii)


@pytest.mark.parametrize("layout_name", layout.LAYOUTS)
def test_many_components_and_no_protocol(certificate, draw, layout_name):
    edges = [[v, v + 1] for v in range(0, 60, 2)]
    svg = draw(certificate(list(range(70)), edges, None, targets=[1]), "--layout", layout_name)
    assert len({centre for _, centre, _, _ in discs(svg).values()}) == 70


def test_the_picture_gives_the_reason_and_marks_its_vertices(multicast, draw):
    svg = draw(multicast)
    assert "2 rounds are too few: vertex 1 cannot be informed before round 1" in svg
    assert tooltips(svg, "mark") == ["1: round 1"]
    svg = draw(multicast, "--no-reason")
    assert "too few" not in svg and not groups(svg, "mark")


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        ([{"kind": "tree", "times": [3, 3, 3, 3]}], "From vertex hub, 2 rounds are too few"),
        (
            [{"kind": "sources", "count": 4}]
            + [
                line
                for v in (1, 2, 0, 3)
                for line in ({"source": v, "lower": 3}, {"kind": "folding"})
            ],
            "From vertex hub, 2 rounds are too few: vertex hub needs 3 calls",
        ),
    ],
)
def test_the_best_source_is_explained_by_its_own_record(certificate, draw, steps, reason):
    calls = [[v, 0, v] for v in (1, 2, 3)]
    path = certificate(["hub", *"abc"], [call[1:] for call in calls], calls, 3)
    header = json.loads(path.read_text()) | {"version": 2, "best_source": True}
    path.write_text("\n".join(map(json.dumps, [header, *steps])))
    assert "Broadcast time 3 from the best source" in draw(path) and reason in draw(path)


def test_weights_are_shown_at_their_vertices(weighted, draw):
    shown = {group[0].text: group[1].tag for group in groups(draw(weighted), "weight")}
    assert shown == {
        "leaf: no weight": f"{SVG}circle",
        "s: no weight": f"{SVG}circle",
        "a: weight 5": f"{SVG}circle",
        "b: weight -1": f"{SVG}polygon",
        "c: weight 7": f"{SVG}circle",
    }
    assert not groups(draw(weighted, "--no-weights"), "weight")


@pytest.mark.parametrize(
    ("weights", "printed"),
    [([4000, 6000], {"2", "3"}), ([1_000_000, 500_001], {"100", "50"})],
)
def test_large_weights_are_printed_short(certificate, draw, weights, printed):
    step = {"kind": "weights", "weights": [0, *weights]}
    svg = draw(certificate(list("sab"), [[0, 1], [1, 2], [0, 2]], None, 2, step))
    assert {text.text for g in groups(svg, "weight") for text in g.iter(f"{SVG}text")} == printed


@pytest.mark.parametrize(
    "seen",  # linear RGB as seen with no deficiency, protanopia and deuteranopia (Viénot's model)
    [
        np.eye(3),
        [[0.11238, 0.88762, 0], [0.11238, 0.88762, 0], [0.00401, -0.00401, 1]],
        [[0.29275, 0.70725, 0], [0.29275, 0.70725, 0], [-0.02234, 0.02234, 1]],
    ],
)
def test_a_later_round_is_lighter_to_every_eye(seen):
    fills = np.array([ImageColor.getrgb(colours.round_colour(r, 20)) for r in range(1, 21)])
    lightness = (fills / 255) ** 2.2 @ np.transpose(seen) @ [0.2126, 0.7152, 0.0722]
    assert (np.diff(lightness) > 0).all()


def test_the_png_is_the_same_picture(weighted, draw, tmp_path):
    draw(weighted, "-o", tmp_path / "a.png")
    svg = draw(weighted)
    with Image.open(tmp_path / "a.png") as image:
        scale = image.width / int(ElementTree.fromstring(svg).get("width"))
        assert len(discs(svg)) == 5
        for _, centre, radius, fill in discs(svg).values():
            at = (centre + 0.7j * radius) * scale
            assert image.getpixel((round(at.real), round(at.imag))) == ImageColor.getrgb(fill)


def test_labels_stay_text_in_svg(path_certificate, draw, hostile_labels, tmp_path):
    path = path_certificate([*hostile_labels, "\0\x1b\n\ud800", [1, [2, "x"]], "y" * 10**4])
    svg = draw(path)
    assert {element.tag for element in ElementTree.fromstring(svg).iter()} <= {
        SVG + name for name in SHAPES
    }
    others = ["'\\x00\\x1b\\n\\ud800'", "(1, (2, 'x'))", "y" * 197 + "..."]
    assert set(discs(svg)) == {*hostile_labels, *others}
    draw(path, "-o", tmp_path / "a.png")


def rendered_by_graphviz(dot):
    done = subprocess.run(["dot", "-Tjson"], input=dot.encode(), capture_output=True, check=True)
    return json.loads(done.stdout, strict=False)


def texts_of(node):
    return [operation["text"] for operation in node["_ldraw_"] if operation["op"] == "T"]


@needs_graphviz
def test_labels_stay_text_in_dot(path_certificate, draw, hostile_labels):
    graph = rendered_by_graphviz(draw(path_certificate(hostile_labels), "--to", "dot"))
    assert [texts_of(node) for node in graph["objects"]] == [[each] for each in hostile_labels]
    assert len(graph["edges"]) == len(hostile_labels) - 1


@needs_graphviz
def test_dot_has_the_calls_and_the_weights(weighted, draw):
    graph = rendered_by_graphviz(draw(weighted, "--to", "dot"))
    texts = [["leaf"], ["s"], ["a", "w=5"], ["b", "w=-1"], ["c", "w=7"]]
    assert list(map(texts_of, graph["objects"])) == texts
    edges = {(edge.get("round"), edge["tail"], edge["head"]) for edge in graph["edges"]}
    assert edges == {("1", 1, 2), ("2", 1, 4), ("2", 2, 3), ("3", 1, 0), (None, 3, 4)}


@needs_graphviz
def test_dot_has_the_targets_and_the_marks(multicast, draw):
    nodes = rendered_by_graphviz(draw(multicast, "--to", "dot"))["objects"]
    assert [node["name"] for node in nodes if node.get("shape") == "box"] == ["2", "4"]
    assert [node["name"] for node in nodes if node.get("color") == colours.MARK] == ["1"]
    assert [node["name"] for node in nodes if node.get("round")] == ["0", "1", "2", "4"]


@needs_graphviz
def test_labels_stay_text_in_the_reason_in_dot(certificate, draw):
    path = certificate(["s", "<b>\\N&amp;"], [[0, 1]], None, 1, {"kind": "distance"})
    graph = rendered_by_graphviz(draw(path, "--to", "dot"))
    assert "vertex <b>\\N&amp; is 1 edge away" in " ".join(texts_of(graph))


class Markup(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = set(), []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, text):
        self.texts.append(text)


def test_a_result_shows_itself_in_jupyter(hostile_labels):
    result = broadcast.solve(nx.path_graph(hostile_labels), hostile_labels[0], method="tree")
    page = Markup(result._repr_html_())
    assert {"svg", "table"} <= page.tags <= SHAPES | {"div", "table", "tr", "th", "td"}
    assert {"optimal", "Broadcast time 7", hostile_labels[0]} <= set(page.texts)
    assert {f"{label}: round {r}" for r, _, label in result.calls} <= set(page.texts)


def test_a_large_result_is_only_summed_up_in_jupyter():
    page = Markup(broadcast.solve(nx.path_graph(2000), 0, method="tree")._repr_html_())
    assert "1999" in page.texts and "svg" not in page.tags


def test_the_kind_follows_the_name_and_the_output_is_reproducible(weighted, draw, tmp_path):
    for name, kind in ("a.SVG.gz", "svg"), ("a.gv.gz", "dot"), ("a.htm.gz", "html"):
        draw(weighted, "-o", tmp_path / name)
        assert gzip.decompress((tmp_path / name).read_bytes()).decode() == draw(
            weighted, "--to", kind
        )


def test_refusals_write_nothing(weighted, command, in_scratch, monkeypatch):
    (in_scratch / "graph").write_text("1 2\n")
    (in_scratch / "false").write_text(weighted.read_text().replace("[3, 1, 0]", "[2, 1, 0]"))
    monkeypatch.setattr(layout, "MOST_VERTICES", 4)
    before = {path: path.read_bytes() for path in in_scratch.iterdir()}
    for words, status, message in [
        (["false", "-o", "a.svg"], 1, "rejected"),
        (["graph", "-o", "a.svg"], 2, "not a certificate"),
        (["missing", "-o", "a.svg"], 2, "cannot read"),
        ([weighted, "-o", "a.pdf"], 2, "--to"),
        ([weighted, "-o", "a.svg"], 2, "too many"),
        ([weighted, "-o", "a.dot", "--layout", "rounds"], 2, "--layout"),
        ([weighted, "-o", weighted, "--to", "svg"], 2, "overwrite the input"),
    ]:
        given, _, err = command("draw", *words)
        assert given == status and message in err
    assert {path: path.read_bytes() for path in in_scratch.iterdir()} == before
