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
from broadcast.validation.trials.judging import Failure


class Saved(NamedTuple):
    instance: str
    certificate: str
    script: str
    replay: str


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
    folder: Path, failure: Failure, solver: str, replay: Callable[[Path], list[str]]
) -> Saved:
    """The name depends on the solver and the instance, so that no earlier failure is lost."""
    identity = ascii((solver, failure.instance.edges, failure.instance.sources))
    name = f"{failure.fault.kind}-{hashlib.sha256(identity.encode()).hexdigest()[:8]}"
    command = shlex.join(replay(folder / f"{name}.in"))
    texts = instance_files(name, failure.instance, failure.reference.certificate)
    texts[f"{name}.sh"] = _script(failure, command)
    instance, certificate, script = write_files(folder, texts)
    with suppress(OSError):  # not every file system has modes
        script.chmod(script.stat().st_mode | 0o100)
    return Saved(str(instance), str(certificate), str(script), command)


def _script(failure: Failure, command: str) -> str:
    notes = "\n".join([*failure.explanation(), failure.fault.output]).replace("\0", "")
    lines = ["#!/bin/sh", *(f"# {line}" for line in notes.splitlines())]
    if python_path := os.environ.get("PYTHONPATH"):
        lines.append(f"export PYTHONPATH={shlex.quote(python_path)}")
    return "\n".join([*lines, f"cd {shlex.quote(os.getcwd())} || exit 2", f"exec {command}", ""])
