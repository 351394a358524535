"""A solver that is a Python function."""

from __future__ import annotations

import importlib
import importlib.util
import inspect
import os
import sys
import traceback
from collections.abc import Callable, Hashable
from operator import attrgetter
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from broadcast.model.errors import InputError
from broadcast.model.graph import to_networkx
from broadcast.model.instance import Instance
from broadcast.validation.solvers.answers import Answer, Fault, raised, read_returned

if TYPE_CHECKING:
    import networkx as nx

Function = Callable[[Any, Any], object]


def load(spec: str) -> Function:
    """`module:name`, looked for in the current folder first, or `path/to/file.py:name`."""
    place, _, name = spec.rpartition(":")
    if not place or not name:
        raise InputError(f"--function takes MODULE:NAME, such as my_solver:solve, not {spec!r}")
    importlib.import_module("networkx")  # now, so that the first call is not charged for it
    sys.argv[:] = [place]
    sys.path.insert(0, os.getcwd())
    try:
        module = _import(place)
    except BaseException as error:
        raise InputError(f"cannot load {spec}: importing {place} {raised(error).what}") from None
    try:
        function: Function = attrgetter(name)(module)
    except AttributeError:
        raise InputError(f"cannot load {spec}: {place} has no {name!r}") from None
    if not _takes_two_arguments(function):
        raise InputError(f"cannot use {spec}: it cannot be called as {name}(graph, source)")
    return function


def _import(place: str) -> ModuleType:
    if place in sys.modules and Path(f"{place}.py").is_file():  # the user's own broadcast.py, say
        place += ".py"
    if not place.endswith(".py") or not (Path(place).exists() or os.sep in place):
        return importlib.import_module(place)
    path = Path(place).resolve()
    sys.path.insert(0, str(path.parent))
    name = f"checked_{path.stem}" if path.stem in sys.modules else path.stem
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec and spec.loader
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _takes_two_arguments(function: Function) -> bool:
    try:
        inspect.signature(function).bind("graph", "source")
    except TypeError:
        return False
    except ValueError:  # a compiled function need not have a signature
        pass
    return True


def call_on_instance(function: Function, instance: Instance) -> Answer:
    return call(function, to_networkx(instance), instance)


def call(function: Function, graph: nx.Graph[Hashable], instance: Instance) -> Answer:
    """`graph` is the function's to ruin: its answer is read against `instance`."""
    try:  # reading belongs inside, because it runs a generator
        return read_returned(function(graph, instance.labels[instance.sources[0]]), instance)
    except Fault:
        raise
    except (Exception, SystemExit) as error:
        frames = error.__traceback__ and error.__traceback__.tb_next
        raise raised(error, "".join(traceback.format_exception(None, error, frames))) from None
