"""A solver that is a program."""

from __future__ import annotations

import os
import select
import shlex
import shutil
import signal
import subprocess
import warnings
from collections.abc import Sequence
from pathlib import Path

from broadcast.formats.mbt import mbt_text
from broadcast.model.errors import InputError, InputWarning
from broadcast.model.instance import Instance
from broadcast.validation.solvers.answers import Answer, Fault, read_printed
from broadcast.validation.solvers.keeper import kill_group

_PLACEHOLDER = "{}"
_SHELL_OPERATORS = {"<", ">", ">>", "|", "||", "&&", ";", "&", "2>", "2>&1"}
_SCRIPT_ENDINGS = (".py", ".sh", ".js", ".jar", ".java", ".jl", ".pl", ".rb", ".R")
_MOST_BYTES_PRINTED = 2**24
_POLL_SECONDS = 0.02


def split(command: str) -> list[str]:
    """The program and its arguments. Quotes group words as in a shell; nothing is expanded."""
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise InputError(f"cannot read the command {command!r}: {str(error).lower()}") from None
    if not any(_PLACEHOLDER in word for word in words[1:]):
        raise InputError(
            f"the command {command!r} needs a program, then {{}} where the instance's path goes"
        )
    if operator := next((word for word in words if word in _SHELL_OPERATORS), None):
        warnings.warn(
            f"the command runs without a shell, so {operator} is passed as an argument; "
            "to redirect, write: sh -c 'PROGRAM < \"$1\"' sh {}",
            InputWarning,
            stacklevel=2,
        )
    return words


def missing_script(words: Sequence[str], complaint: str) -> str | None:
    """The argument, if any, that an interpreter has complained of because it is not there."""
    scripts = (word for word in words[1:] if word.endswith(_SCRIPT_ENDINGS))
    return next((s for s in scripts if Path(s).name in complaint and not os.path.exists(s)), None)


def run(words: Sequence[str], folder: Path, instance: Instance) -> Answer:
    path = folder / f"{os.urandom(6).hex()}.in"  # a new name, in case the program keeps a cache
    path.write_text(mbt_text(instance.n, instance.edges, instance.sources), encoding="ascii")
    try:
        process = subprocess.Popen(_filled(words, path), stdout=subprocess.PIPE, process_group=0)
    except OSError as error:
        raise InputError(f"cannot start {words[0]!r}: {_cause(words[0], error)}") from None
    with process:
        try:
            printed = _printed(process)
        finally:
            kill_group(process.pid)
            path.unlink(missing_ok=True)
    if process.returncode:
        raise Fault("crash", how_it_ended(process.returncode))
    return read_printed(printed, instance)


def how_it_ended(status: int) -> str:
    if status >= 0:
        return f"exited with status {status}"
    return f"was killed by signal {-status} ({signal.strsignal(-status)})"


def _filled(words: Sequence[str], path: Path) -> list[str]:
    if _PLACEHOLDER in words:  # then braces inside other words are the program's own
        return [str(path) if word == _PLACEHOLDER else word for word in words]
    return [word.replace(_PLACEHOLDER, str(path)) for word in words]


def _cause(program: str, error: OSError) -> str:
    if isinstance(error, FileNotFoundError):
        if shutil.which(program):
            return "the interpreter on its first line does not exist"
        if os.path.isfile(program) and os.sep not in program:
            return f"it is not on the PATH; write ./{program}"
    return (error.strerror or str(error)).lower()


def _printed(process: subprocess.Popen[bytes]) -> str:
    """Its output up to its exit, which a child that it leaves on the pipe must not delay."""
    assert process.stdout
    printed = bytearray()
    while len(printed) < _MOST_BYTES_PRINTED:
        running = process.poll() is None
        if select.select([process.stdout], [], [], _POLL_SECONDS if running else 0)[0]:
            printed += (chunk := os.read(process.stdout.fileno(), 2**16))
            if chunk:
                continue
        elif running:
            continue
        process.wait()
        return printed.decode(errors="replace")
    raise Fault("unreadable-answer", f"printed more than {_MOST_BYTES_PRINTED >> 20} MB")
