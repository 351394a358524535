"""The order of the steps, and the short ones: "Refutations" in docs/certificates.md."""

from .chains import check_chains
from .core import Core, Question
from .cover import check_cover
from .lrat import check_lrat
from .reading import Rejected, boolean, integer, require, vertex, vertex_set
from .weights import check_weights


def check_refutation(lines, question, t, version, depth=0):
    step = lines.object()
    if step.get("kind") == "counting":
        require(len(question.sources) * 2**t < len(question.sources | question.targets), "counting")
        return
    if step.get("kind") == "distance":
        distance = question.distances()
        require(any(distance[v] > t for v in question.targets), "distance")
        return

    core = Core(question, t, boolean(step.get("fold", True)))
    parts = []
    while step.get("kind") == "part":
        require(version >= 2, "no part in version 1")
        require(depth < 20, "parts at most 20 deep")
        members = vertex_set(step.get("vertices"), question.neighbours)
        d = integer(step.get("rounds"), 0, len(members) - 1)
        check_refutation(lines, _question_of_part(question, core, members), d, version, depth + 1)
        parts.append((members & core.neighbours.keys(), t - d))
        step = lines.object()

    open_cases = [core.windows()]
    while True:
        windows = open_cases.pop()
        match step.get("kind"):
            case "split":
                open_cases += reversed(_split(step, core, windows))
            case "folding":
                require(core.folding_holds, "folding")
            case "weights":
                check_weights(step, core, windows, parts)
            case "lrat":
                check_lrat(lines, core, windows)
            case "chains":
                check_chains(step, lines, core)
            case "cover":
                check_cover(step, question, t)
            case _:
                raise Rejected("a kind of step that may stand here")
        if not open_cases:
            return
        step = lines.object()


def _question_of_part(question, core, members):
    require(not members & question.sources, "no source in a part")
    border = {v for v in members if question.neighbours[v] - members}
    require(border and border <= core.neighbours.keys() - core.sources, "a border in the core")
    others = {u for v in members for u in question.neighbours[v]} - members
    number = {v: i for i, v in enumerate(sorted(members) + sorted(others))}
    return Question(
        {
            number[u]: {number[v] for v in question.neighbours[u] if {u, v} & members}
            for u in number
        },
        {number[v] for v in others},
        {number[v] for v in members & question.targets},
    )


def _split(step, core, windows):
    v = vertex(step.get("vertex"), core.neighbours)
    callers = vertex_set(step.get("callers"), core.neighbours)
    by = integer(step.get("by"), 0, core.t)
    first, second = dict(windows), dict(windows)
    for u in core.neighbours[v]:
        window = windows[u, v]
        if u in callers:
            first[u, v] = range(window.start, min(window.stop, by + 1))
            second[u, v] = range(max(window.start, by + 1), window.stop)
        else:
            first[u, v] = range(0)
    return first, second
