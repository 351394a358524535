"""From bytes to text with plain line ends."""

from __future__ import annotations

import codecs
import re

from broadcast.formats.notices import at_line, quoted, warn
from broadcast.model.errors import InputError
from broadcast.model.limits import require_within

_MARKS = {  # the longest first, as one is the start of another
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")
_REMEDY = "--encoding NAME gives the file's encoding"


def known_encoding(head: bytes, chosen: str | None) -> str | None:
    """The encoding that a byte-order mark, the user or the file's first bytes give, if any."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    if chosen:
        name = _checked(chosen)
        return f"{name}-le" if name in ("utf-16", "utf-32") else name  # as Windows writes them
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 8 and 4 * min(even, odd) < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _XML_DECLARATION.match(head)
    # A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    if declared and not declared[1].lower().startswith(b"utf"):
        return _checked(declared[1].decode())
    return None


def _checked(encoding: str) -> str:
    try:
        b"\n\xff\n\n".decode(encoding, "replace")
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {quoted(encoding)}; {_REMEDY}") from None
    return codecs.lookup(encoding).name


def decoded(data: bytes, encoding: str | None) -> str:
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding or "utf-8", "replace")
        line = _plain_line_ends(before).count("\n") + 1
        if encoding or b"\0" in data:
            raise at_line(line, f"this is not text in {encoding or 'UTF-8'}; {_REMEDY}") from None
        text = _windows_text(data, line)
    # Files joined by `cat` have marks inside, and DOS ended a file with Ctrl-Z.
    text = _plain_line_ends(text).replace("\ufeff", "").removesuffix("\x1a")
    if "\0" in text:
        raise InputError(f"it is not a text file, as it has zero bytes; if it is, {_REMEDY}")
    require_within("lines", text.count("\n"))
    return text


def _plain_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _windows_text(data: bytes, line: int) -> str:
    """Code pages differ in their letters, not in their separators, so only labels are at stake."""
    require_within("lines", max(data.count(b"\n"), data.count(b"\r")))
    lines = data.splitlines()
    for number, other in enumerate(lines, 1):
        if not other.isascii() and other.decode("utf-8", "ignore").encode() == other:
            # One label could be spelled in two ways, and become two vertices.
            raise at_line(line, f"this is not UTF-8, but line {number} is; {_REMEDY}")
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        raise at_line(line, f"the file is neither UTF-8 nor Windows-1252; {_REMEDY}") from None
    example = quoted(lines[line - 1].decode("cp1252").strip())
    warn(f"line {line} is not UTF-8, so it was read as Windows-1252: {example}; if not, {_REMEDY}")
    return text
