"""Graphs asked for by name, such as `petersen` or `grid:7x10`. Their vertices are 0 … n−1."""

from __future__ import annotations

import difflib
import re

from broadcast.formats.named_graphs import classic, famous, networks, seeded
from broadcast.formats.named_graphs.family import require
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph

FAMILIES = classic.FAMILIES | networks.FAMILIES | seeded.FAMILIES | famous.FAMILIES
_SPELLINGS = {re.sub("-", "", name): name for name in FAMILIES} | {
    "binomial": "binomial-tree",
    "completebipartite": "bipartite",
    "cubeconnectedcycles": "ccc",
    "wrappedbutterfly": "butterfly",
    "knödel": "knodel",
}


def usage(name: str) -> str:
    return f"{name}:{FAMILIES[name].parameters}".rstrip(":")


def named_graph(spec: str, unknown: str = "no such named graph") -> LabelledGraph:
    written, _, arguments = spec.partition(":")
    spelling = re.sub("[-_ ]", "", written).casefold()
    if spelling not in _SPELLINGS:
        nearest = difflib.get_close_matches(spelling, _SPELLINGS, n=1, cutoff=0.75)
        hint = f"did you mean {usage(_SPELLINGS[nearest[0]])}? " if nearest else ""
        raise InputError(f"{spec}: {unknown}; {hint}`broadcast generate --list` lists the names")
    name = _SPELLINGS[spelling]
    try:
        n, pairs = FAMILIES[name].build(*_numbers(arguments, FAMILIES[name].parameters))
    except InputError as error:
        raise InputError(f"{spec}: {error} (the form is {usage(name)})") from None
    edges = dict.fromkeys((u, v) if u < v else (v, u) for u, v in pairs if u != v)
    return LabelledGraph(range(n), sorted(edges))


def _numbers(arguments: str, parameters: str) -> list[float]:
    words = [word.strip() for word in re.split("[,xX×:]", arguments)] if arguments else []
    names = re.findall("[A-Z]+", parameters)
    least = len(names) - ("SEED" in names)
    wanted = f"{least} number{'s' * (least != 1)} after the colon" if least else "no numbers"
    require(least <= len(words) <= len(names), wanted)
    numbers: list[float] = []
    for name, word in zip(names, words, strict=False):
        if name == "P":
            require(bool(re.fullmatch(r"0|0?\.[0-9]+|1(\.0*)?", word)), "P from 0 to 1")
            numbers.append(float(word))
        else:
            is_whole = bool(re.fullmatch("[0-9]{1,100}", word))
            require(is_whole, f"a whole number from 0 up as {name}, not {word!r}")
            numbers.append(int(word))
    return numbers
