"""The kinds of file, and their writers."""

from __future__ import annotations

import os
from collections.abc import Iterable

from broadcast.drawing.dot import dot_lines
from broadcast.drawing.page import page_text
from broadcast.drawing.picture import Style, compose
from broadcast.drawing.subject import Subject
from broadcast.drawing.svg import svg_text
from broadcast.drawing.tikz import tikz_lines
from broadcast.model.errors import InputError

KINDS = ("svg", "png", "dot", "html", "tikz")
_OTHER_ENDINGS = {"gv": "dot", "htm": "html", "tex": "tikz"}


def kind_of(path: str | os.PathLike[str], remedy: str = "") -> str:
    ending = os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1][1:]
    kind = _OTHER_ENDINGS.get(ending, ending)
    if kind not in KINDS:
        raise InputError(f"{path} ends in none of .svg, .png, .dot, .html, .tikz and .tex{remedy}")
    return kind


def drawn(subject: Subject, kind: str, style: Style) -> Iterable[bytes]:
    if kind == "png":
        from broadcast.drawing.png import png_bytes

        return [png_bytes(compose(subject, style))]
    if kind == "dot":
        return map(str.encode, dot_lines(subject, style))
    if kind == "tikz":
        return map(str.encode, tikz_lines(compose(subject, style)))
    text = page_text(subject, style) if kind == "html" else svg_text(compose(subject, style))
    return [text.encode()]
