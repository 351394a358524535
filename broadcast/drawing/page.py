"""One web page that steps through the rounds, with everything that it needs inside it."""

from __future__ import annotations

import base64
import hashlib
import json
from html import escape
from importlib.resources import files
from string import Template

from broadcast.drawing.picture import Style, compose
from broadcast.drawing.subject import Subject
from broadcast.drawing.svg import svg_text


def page_text(subject: Subject, style: Style) -> str:
    # Until its round comes, a call is an edge like any other.
    picture = compose(subject, style, edges_under_calls=True)
    folder = files(__package__)
    script = (folder / "page.js").read_text("utf-8")
    calls: list[list[tuple[str, str]]] = [[] for _ in range(subject.rounds + 1)]
    for r, u, v in sorted(subject.calls or ()):
        calls[r].append((subject.label(u), subject.label(v)))
    data = {
        "vertices": subject.instance.n,
        "sources": len(subject.instance.sources),
        "calls": calls,
        "targets": [subject.arrival.get(v) for v in sorted(subject.targets)],
    }
    return Template((folder / "page.html").read_text("utf-8")).substitute(
        title=escape(picture.title),
        hidden="" if subject.calls else " hidden",
        rounds=subject.rounds,
        picture=svg_text(picture),
        data=json.dumps(data).replace("<", "\\u003c"),
        script=script,
        # The page's policy lets this one script run, and lets nothing be fetched.
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
