"""Writing instances with their certificates."""

from __future__ import annotations

import hashlib
import os
import shlex
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from broadcast.formats.atomic import atomic_write
from broadcast.formats.mbt import mbt_text
from broadcast.model.errors import InputError
from broadcast.model.instance import Instance
from broadcast.validation.problem import Problem
from broadcast.validation.solvers.dialect import Dialect
from broadcast.validation.trials.judging import Failure


class Saved(NamedTuple):
    instance: str
    certificate: str
    script: str
    replay: str
    input: str | None = None  # what a program was given, if that is no plain .in file


def require_folder(folder: Path) -> None:
    """Fail now if the folder could not be made and written to later."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"cannot write to {folder}: {nearest} is not a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"cannot write to {folder}: permission denied")


def instance_files(name: str, instance: Instance, certificate: str) -> dict[str, str]:
    text = mbt_text(instance.n, instance.edges, instance.sources)
    return {f"{name}.in": text, f"{name}.cert": certificate}


def write_files(folder: Path, texts: dict[str, str]) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        with atomic_write(folder / name) as file:
            file.write(text.encode(errors="surrogateescape"))
    return [folder / name for name in texts]


def save_failure(
    folder: Path,
    failure: Failure,
    solver: str,
    dialect: Dialect,
    replay: Callable[[Path], list[str]],
) -> Saved:
    """The name depends on the solver and the instance, so that no earlier failure is lost."""
    failed, problem = failure.instance, failure.problem
    identity = ascii((solver, failed.edges, failed.sources))
    if (problem, dialect) != (Problem(problem.mode), Dialect()) or failure.deadline is not None:
        identity += ascii((failed.targets, problem, dialect))
    name = f"{failure.fault.kind}-{hashlib.sha256(identity.encode()).hexdigest()[:8]}"
    # An .in file has no place for targets.
    command = shlex.join(replay(folder / f"{name}.{'cert' if failed.targets else 'in'}"))
    texts = instance_files(name, failed, failure.reference.certificate)
    texts[f"{name}.sh"] = _script(failure, command)
    if dialect != Dialect():
        texts[f"{name}.input"] = dialect.text(failed, problem, failure.deadline)
    instance, certificate, script, *given = map(str, write_files(folder, texts))
    with suppress(OSError):  # not every file system has modes
        os.chmod(script, os.stat(script).st_mode | 0o100)
    return Saved(instance, certificate, script, command, *given)


def _script(failure: Failure, command: str) -> str:
    notes = "\n".join([*failure.explanation(), failure.fault.output]).replace("\0", "")
    lines = ["#!/bin/sh", *(f"# {line}" for line in notes.splitlines())]
    if python_path := os.environ.get("PYTHONPATH"):
        lines.append(f"export PYTHONPATH={shlex.quote(python_path)}")
    return "\n".join([*lines, f"cd {shlex.quote(os.getcwd())} || exit 2", f"exec {command}", ""])
