"""`broadcast corpus`"""

from __future__ import annotations

import argparse
import difflib
import json
from collections.abc import Sequence
from pathlib import Path

from broadcast.cli.class_options import add_class_arguments, graph_class_of
from broadcast.cli.status import Exit
from broadcast.model.errors import InputError
from broadcast.model.graph import counted
from broadcast.validation.instances import corpus
from broadcast.validation.reports.saving import instance_files, require_folder, write_files

EXAMPLE = """\
broadcast corpus errata
broadcast corpus slow --export slow
broadcast corpus --class cacti --max-vertices 20 --export hard-cacti"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="a family or an instance (default: all but slow)")
    add("--export", metavar="FOLDER", help="write NAME.in, NAME.cert and index.jsonl there")
    add("--json", action="store_true", help="list one JSON object a line, with the edges")
    add_class_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    graph_class = graph_class_of(arguments)
    chosen = [entry for entry in _named(arguments.names) if entry.instance in graph_class]
    if not chosen:
        raise InputError(f"none of these instances is among the {graph_class}")
    chosen.sort(key=lambda entry: entry.family)  # stable, so each family stays in order of size
    if arguments.export is not None:
        _export(chosen, Path(arguments.export))
    if arguments.json:
        print(_json_lines(chosen), end="")
    elif arguments.export is not None:
        print(f"wrote {counted(len(chosen), 'instance')} with certificates to {arguments.export}")
    else:
        print(_table(chosen))
    return Exit.OK


def _named(names: Sequence[str]) -> list[corpus.Entry]:
    entries = corpus.entries() + (corpus.slow_entries() if names else ())
    families = sorted({entry.family for entry in entries})
    known = [*families, *(entry.name for entry in entries)]
    for name in names:
        if name not in known:
            nearest = difflib.get_close_matches(name, known, n=1)
            hint = f"did you mean {nearest[0]}? " if nearest else ""
            raise InputError(
                f"{name!r} is not in the corpus; {hint}families: {', '.join(families)}"
            )
    return [entry for entry in entries if not names or entry.name in names or entry.family in names]


def _export(entries: Sequence[corpus.Entry], folder: Path) -> None:
    require_folder(folder)
    texts = {"index.jsonl": _json_lines(entries)}
    for entry in entries:
        texts |= instance_files(entry.name, entry.instance, entry.certificate)
    for name, text in texts.items():
        if (path := folder / name).exists() and path.read_bytes() != text.encode():
            raise InputError(f"{path} exists and differs; remove it, or export to another folder")
    write_files(folder, texts)


def _json_lines(entries: Sequence[corpus.Entry]) -> str:
    rows = (
        {
            "name": entry.name,
            "family": entry.family,
            "n": entry.instance.n,
            "optimum": entry.optimum,
            "why": entry.why,
            "source": entry.instance.sources[0] + 1,
            "edges": [[u + 1, v + 1] for u, v in entry.instance.edges],
        }
        for entry in entries
    )
    return "".join(json.dumps(row) + "\n" for row in rows)


def _table(entries: Sequence[corpus.Entry]) -> str:
    rows: list[tuple[str, object, object, object, str]] = [
        ("name", "n", "m", "b", "why it is hard")
    ]
    rows += [(e.name, e.instance.n, len(e.instance.edges), e.optimum, e.why) for e in entries]
    width = max(len(row[0]) for row in rows)
    return "\n".join(f"{name:<{width}} {n:>3} {m:>4} {b:>3}  {why}" for name, n, m, b, why in rows)
