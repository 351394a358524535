"""`broadcast check` on every planted bug and on correct solvers.

python benchmarks/planted_bugs.py [GROUP or NAME...]

It exits 1 if a bug escapes or stays large, or if a correct solver fails. The groups are:

  default   the bugs that the default run finds
  flags     those that need a flag, and their corrected twins
  shrink    failures on 5,000 vertices, which must be small within a minute
  large     correct solvers on up to 100,000 vertices, where no instance may be left out
"""

import json
import shlex
import subprocess
import sys
import tempfile
from itertools import count
from pathlib import Path
from typing import NamedTuple

from runs import measure, print_header, print_row

from broadcast.formats.mbt import mbt_text
from broadcast.model.graph import to_networkx
from broadcast.validation.instances.classes import GraphClass
from broadcast.validation.instances.large import large_cases
from broadcast.validation.options import flag
from broadcast.validation.problem import Problem

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tests"))

import planted  # noqa: E402
import planted_with_flags  # noqa: E402

_SECONDS_TO_SHRINK = 60


class Run(NamedTuple):
    name: str
    solver: list[str]
    flags: dict
    verdict: str = "passed"
    most_vertices: int = 40


def function(name, module=planted_with_flags):
    return ["--function", f"{module.__file__}:{name}"]


def default_runs(folder):
    for name in *planted.BUGS, *planted.CORRECT:
        yield Run(name, function(name, planted), {}, planted.BUGS.get(name, "passed"))


def flags_runs(folder):
    for name, bug in planted_with_flags.BUGS.items():
        yield Run(name, function(name), bug.flags, bug.kind, bug.most_vertices)
    twins = {(bug.corrected, str(bug.flags)): bug for bug in planted_with_flags.BUGS.values()}
    for bug in twins.values():
        yield Run(bug.corrected, function(bug.corrected), bug.flags)
    name, flags = "hangs_on_a_high_degree", {"kind": "trees", "large": 300, "timeout": 1}
    yield Run(name, function(name), flags, "hang", 300)
    yield Run(name, function(name), flags | {"skip_timeouts": True})


def shrink_runs(folder):
    """`tree_time` follows a breadth-first tree, which is a bug on any graph with a cycle."""
    for name, family in (
        ("largest_subtree_first", "random-tree"),
        ("tree_time", "flower"),
        ("tree_time", "theta"),
        ("tree_time", "twin-classes"),
    ):
        yield Run(name, function(name), {"shrink": folder / f"{family}.in"}, "wrong-value")


def write_a_failing_instance(name, path):
    for seed in count():
        recipes = large_cases(GraphClass(), Problem(), 5000, seed)
        case = next(recipe for recipe in recipes if recipe.name == f"{path.stem}/5000").built()
        graph, [source] = to_networkx(case.instance), case.instance.sources
        if getattr(planted_with_flags, name)(graph, source) != case.reference(None).optimum:
            return path.write_text(mbt_text(len(graph), case.instance.edges, [source]))


def large_runs(folder):
    subprocess.run(["cc", "-O2", "-o", folder / "trees", ROOT / "examples/solvers/trees.c"])
    dialect = {"stdin": True, "header": "{n} {m} {source}", "first_vertex": 0, "first_line": True}
    program = ["--command", shlex.quote(str(folder / "trees"))]
    yield Run("trees.c", program, {"kind": "trees", "large": 100_000, **dialect})
    # Every other family is in one of these classes.
    for limits in {"max_cyclomatic": 1000}, {"max_vertex_cover": 5}:
        flags = {"mode": "upper", "large": 100_000, **limits}
        yield Run("tree_time", function("tree_time"), flags)


GROUPS = {"default": default_runs, "flags": flags_runs, "shrink": shrink_runs, "large": large_runs}


def words_of(flags):
    for name, value in flags.items():
        yield from [flag(name)] if value is True else [flag(name), str(value)]


def is_as_expected(group, run, folder):
    if group == "shrink":
        write_a_failing_instance(run.name, run.flags["shrink"])
    words = ["-m", "broadcast", "check", "--json", "--out", folder, *run.solver]
    measured = measure([*words, *words_of(run.flags)], most_seconds=3600)
    report = json.loads(measured.output)
    failure = report["failure"]
    verdict = failure["kind"] if failure else report["status"]
    vertices = len(failure["vertices"]) if failure else report["largest"]["n"]
    print_row(
        run.name,
        shlex.join(words_of(run.flags)).replace(f"{folder}/", ""),
        verdict,
        f"{report['run']:,} of {report['planned']:,}",
        f"{vertices:,}",
        f"{measured.seconds:.1f}",
        f"{measured.cpu_seconds:.1f}",
    )
    return (
        verdict == run.verdict
        and (not failure or vertices <= run.most_vertices)
        and (group != "shrink" or measured.seconds <= _SECONDS_TO_SHRINK)
        and (group != "large" or report["run"] == report["planned"])
    )


def main(wanted):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        runs = [(group, run) for group, runs in GROUPS.items() for run in runs(folder)]
        if unknown := wanted - {*GROUPS, *(run.name for _, run in runs)}:
            sys.exit(f"no group or solver is called {min(unknown)}")
        print_header("solver", "flags", "verdict", "run", "shrunk to, or largest", "s", "CPU s")
        chosen = [(group, run) for group, run in runs if not wanted or wanted & {group, run.name}]
        surprises = sum(not is_as_expected(group, run, folder) for group, run in chosen)
    return 1 if surprises else 0


if __name__ == "__main__":
    sys.exit(main(set(sys.argv[1:])))
