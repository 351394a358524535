"""Lists of neighbours. Those with a colon, `1: 2 3`, are read here, and the others as a table.

nauty's showg and the House of Graphs write the colon, and networkx does not.
"""

from __future__ import annotations

import re
from collections.abc import Container
from dataclasses import replace
from itertools import islice

from broadcast.formats.labels import typed
from broadcast.formats.notices import at_line, check_count, quoted, warn
from broadcast.formats.options import ReadOptions
from broadcast.formats.parsers import table
from broadcast.formats.parsers.adjacency import from_lists
from broadcast.formats.parsers.numbered import lines_of, rows_of, unexpected
from broadcast.formats.parsers.table.cells import NETWORKX_BANNER, Table, without_showg_banner
from broadcast.formats.parsers.table.lists import recognise
from broadcast.model.graph import LabelledGraph

_LIST = re.compile(r'(?:"([^"]++)"\s*+|([^:,;\t"{]++)\t*+):(?:\s|$|(?=[\d\s,;]++$))(.*)')
_WRAPPED = re.compile(r"[\d\s]*+;?")
_QUOTED = r"""(?:"([^"]*+)"|'([^']*+)')(?![^\s,])"""
_SEPARATED = re.compile(rf"{_QUOTED}|([^\s,]++(?:\s++[^\s,]++)*+)")
_SPACED = re.compile(rf"{_QUOTED}|(\S++)")
_CHARACTERS_EXAMINED = 1 << 14


def fits(head: str, options: ReadOptions) -> bool:
    return bool(NETWORKX_BANNER.match(head)) or _has_colons(head, options)


def start_like_counts(head: str) -> bool:
    """Whether `1 2 3` above `2 1` is a vertex with its neighbours, and not the start of `.in`."""
    rows = [words for _, words in rows_of(head) if words[0].isdecimal()]
    if len(rows) < 2 or len({words[0] for words in rows}) < len(rows):
        return False  # a connected graph in that format has more rows than vertices
    if rows[0][0] in ("0", "1") or any(len(words) > 3 for words in rows[:-1]):
        return True
    return bool(recognise(Table([1] * len(rows), rows, " "), ReadOptions()))


def parse(text: str, options: ReadOptions) -> LabelledGraph:
    if not _has_colons(text, options):
        return table.parse(text, options)
    lines = _lines(text)
    start, title = (lines[0][0], "") if _LIST.match(lines[0][1]) else lines.pop(0)
    if title and not title.isdecimal():
        warn(f"skipped the title on line {start}: {quoted(title)}")
    rests: dict[str, list[str]] = {}
    name, is_numbered = "", lines[0][1].partition(":")[0].strip().isdecimal()
    for line, content in lines:
        if found := _LIST.match(content):
            name, content = found[1] or found[2].strip(), found[3]
            if name in rests:
                raise at_line(
                    line,
                    f"{quoted(name)} has a second list of neighbours; a file can hold only one "
                    "graph, and `broadcast batch` takes several as graph6",
                )
        elif not (is_numbered and _WRAPPED.fullmatch(content)):
            raise unexpected((line, [content]), "a vertex, a colon and its neighbours")
        rests.setdefault(name, []).append(content)
    lists = {name: _cells(" ".join(parts), rests) for name, parts in rests.items()}
    if is_numbered:
        _drop_invariants(lists, start)
    graph = from_lists(list(lists), list(lists.values()), start, options)
    if title.isdecimal() and len(title) < 10:
        check_count(start, "vertices", int(title), len(graph.labels), options)
    return replace(graph, labels=typed(list(map(str, graph.labels))))


def _drop_invariants(lists: dict[str, list[str]], line: int) -> None:
    """The House of Graphs may go on with lines such as `Girth: 5`."""
    listed = {cell for name, cells in lists.items() if name.isdecimal() for cell in cells}
    if odd := sorted(filter(re.compile(r"[(:=]|\.\d").search, listed)):
        raise at_line(line, f"{quoted(odd[0])} is no vertex; leave the weights out of the lists")
    if invariants := [name for name in lists if not (name.isdecimal() or name in listed)]:
        warn(f"skipped {quoted(invariants[0])} and any other invariants below the lists")
    for name in invariants:
        del lists[name]


def _lines(text: str) -> list[tuple[int, str]]:
    lines = enumerate(map(str.strip, lines_of(without_showg_banner(text))), 1)
    return [pair for pair in lines if pair[1] and not pair[1].startswith(("#", "%", "//"))]


def _has_colons(text: str, options: ReadOptions) -> bool:
    """On every line but a title, and those that showg has wrapped."""
    head = text[:_CHARACTERS_EXAMINED]
    if options.delimiter or ":" not in head:
        return False
    lines = [content for _, content in _lines(head)][: -1 if head != text else None]
    matches = list(map(_LIST.match, lines))
    start = int(len(lines) > 1 and not matches[0])
    rests = {found[1] or found[2].strip(): found[3] for found in matches[start:] if found}
    if not rests or not matches[start]:
        return False
    name, rest = next(iter(rests.items()))
    if name.isdecimal() and not rest[:1].isalpha():
        others = (line for line, found in zip(lines, matches, strict=True) if not found)
        return all(map(_WRAPPED.fullmatch, islice(others, start, None)))
    # The labels in a table may have colons too, as the titles of films do.
    is_listed = any(cell in rests for rest in rests.values() for cell in _cells(rest, rests))
    return all(matches[start:]) and (is_listed or not re.search("[,;\t:]", "".join(rests.values())))


def _cells(rest: str, names: Container[str]) -> list[str]:
    rest = rest.strip().rstrip(";").removeprefix("[").removesuffix("]")
    pattern = _SEPARATED if "," in rest or rest in names else _SPACED
    return [inside or single or bare for inside, single, bare in pattern.findall(rest)]
