"""`broadcast check`"""

from __future__ import annotations

import argparse
import json
import os
import shutil
import sys
import sysconfig
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from broadcast.cli.class_options import add_class_arguments, graph_class_of
from broadcast.cli.output import require_output, write_output
from broadcast.cli.status import Exit
from broadcast.formats import read_graph
from broadcast.model.errors import InputError
from broadcast.model.graph import to_instance
from broadcast.validation.instances.cases import Case, numbered_from
from broadcast.validation.instances.plan import plan
from broadcast.validation.reports.junit import junit_error_xml, junit_xml
from broadcast.validation.reports.report import Report
from broadcast.validation.reports.saving import require_folder, save_failure
from broadcast.validation.solvers.hosted import HostedSolver
from broadcast.validation.trials.judging import MODES
from broadcast.validation.trials.session import Outcome, Session

EXAMPLE = """\
broadcast check --function my_solver:solve --max-vertices 12
broadcast check --command './heuristic {}' --mode upper --junit report.xml"""

_DEFAULTS = {"mode": "exact", "timeout": 10.0, "time_limit": 55.0, "random": 400, "seed": 0}
_CLASS_LIMITS = ("max_vertices", "max_cyclomatic", "max_vertex_cover")
_EXITS = {"passed": Exit.OK, "failed": Exit.FAILED, "interrupted": Exit.LIMIT}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("--function", metavar="MODULE:NAME", help="calls NAME(graph, source); FILE.py:NAME too")
    add("--command", metavar="'PROGRAM {}'", help="runs it, with an .in file's path for {}")
    parser.set_defaults(out="broadcast-failures", **_DEFAULTS)
    add = parser.add_argument
    default = " (default: %(default)s)"
    add("--mode", choices=MODES, help="whether the solver is exact or a bound" + default)
    add("--timeout", type=float, metavar="SECONDS", help="a longer call is a hang" + default)
    add("--time-limit", type=float, metavar="SECONDS", help="for the whole check" + default)
    add("--random", type=int, metavar="N", help="how many random instances" + default)
    add("--seed", type=int, metavar="N", help="for the random instances" + default)
    add("--replay", metavar="FILE", help="run this instance only, and show the solver's log")
    add("--out", metavar="FOLDER", help="where a failing instance is written" + default)
    add("--junit", metavar="FILE", help="also write a JUnit XML report")
    add("--json", action="store_true", help="print one JSON object")
    add_class_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    _check(arguments)
    graph_class = graph_class_of(arguments)
    try:
        with HostedSolver(arguments.function, arguments.command) as solver:
            outcome = _outcome(arguments, solver)
    except InputError as error:
        if arguments.junit:
            write_output(arguments.junit, [junit_error_xml(str(error))])
        raise
    report = Report(outcome, solver.name, arguments.mode, graph_class, arguments.seed)
    try:
        if (finding := outcome.finding) and arguments.replay:
            sys.stderr.write(finding.failure.fault.output)
        elif finding:
            replay = partial(_replay_command, arguments, finding.alone)
            report.saved = save_failure(Path(arguments.out), finding.failure, solver.name, replay)
        if arguments.junit:
            write_output(arguments.junit, [junit_xml(report)])
    finally:  # the verdict is worth showing even if the disk is full
        print(json.dumps(report.to_dict()) if arguments.json else report.text())
    return _EXITS[report.status]


def _check(arguments: argparse.Namespace) -> None:
    for name in "timeout", "time_limit":
        if not (seconds := getattr(arguments, name)) > 0:
            raise InputError(f"{_flag(name)} must be more than zero seconds, not {seconds:g}")
    if arguments.random < 0:
        raise InputError(f"--random cannot be negative (got {arguments.random})")
    if arguments.junit == "-":
        raise InputError("--junit needs a file, because standard output carries the verdict")
    if arguments.replay is None:
        require_folder(Path(arguments.out))
    if arguments.junit and Path(arguments.junit).parent == Path(arguments.out):
        Path(arguments.out).mkdir(parents=True, exist_ok=True)
    require_output(arguments.junit, arguments.replay or "")


def _outcome(arguments: argparse.Namespace, solver: HostedSolver) -> Outcome:
    session = Session(solver, arguments.mode, arguments.timeout, arguments.time_limit)
    if arguments.replay is not None:
        return session.replay(_saved_case(arguments.replay))
    cases = plan(graph_class_of(arguments), arguments.random, arguments.seed)
    with _progress(len(cases)) as advance:
        return session.run(cases, advance)


def _saved_case(path: str) -> Case:
    graph = read_graph(path)
    if len(graph.sources) > 1:
        raise InputError(f"{path} has {len(graph.sources)} sources, and a check takes one")
    return Case("replay", path, path, numbered_from(0, to_instance(graph, graph.sources or [0])))


@contextmanager
def _progress(total: int) -> Iterator[Callable[[], object]]:
    if not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        yield partial(bar.advance, bar.add_task("checking", total=total))


def _replay_command(arguments: argparse.Namespace, alone: bool, instance: Path) -> list[str]:
    """If the instance does not fail alone, the whole run is what repeats the fault."""
    names = ["function", "command", "mode", "timeout"]
    if not alone:
        names += ["time_limit", "random", "seed", *_CLASS_LIMITS, "out"]
    words = [*_program(), "check"]
    for name in names:
        if (value := getattr(arguments, name)) != _DEFAULTS.get(name):
            words += [_flag(name), str(value)]
    if alone:
        return [*words, "--replay", os.path.join(".", instance)]  # "./" for a leading dash
    return [*words, "--class", arguments.kind]


def _program() -> list[str]:
    """This very installation, whether or not it is on the PATH."""
    script = shutil.which("broadcast", path=sysconfig.get_path("scripts"))
    return [script] if script else [sys.executable, "-m", "broadcast"]


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
