"""What the solver under test claims to compute."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from broadcast.model.errors import InputError
from broadcast.model.graph import counted

MODES = {
    "exact": "an exact solver",
    "upper": "an upper bound",
    "lower": "a lower bound",
    "decision": "a decision procedure",
}
QUESTIONS = {
    "source": "broadcast time",
    "graph": "broadcast time of the graph",
    "center": "broadcast time of the centre",
}


@dataclass(frozen=True)
class Problem:
    """`sources` and `targets` are the most that an instance has. With None, no list is passed."""

    mode: str = "exact"
    question: str = "source"
    sources: int | None = None
    targets: int | None = None
    ratio: Fraction | None = None

    def __post_init__(self) -> None:
        for name, known in ("mode", MODES), ("question", QUESTIONS):
            if (given := getattr(self, name)) not in known:
                raise InputError(f"unknown {name} {given!r}; choose from {', '.join(known)}")
        for name in "sources", "targets":
            if (most := getattr(self, name)) is not None:
                require_whole(f"the number of {name}", most, 1)
                if not self.has_source:
                    raise InputError(f"the question {self.question!r} takes no {name}")
        if self.question == "center" and self.mode != "exact":
            raise InputError("the centre can only be checked in the mode 'exact'")
        if self.ratio is not None and self.mode != "upper":
            raise InputError("a ratio needs the mode 'upper'")

    @property
    def has_source(self) -> bool:
        return self.question == "source"

    @property
    def arguments(self) -> list[str]:
        """What the solver is given, in order."""
        given = {
            "graph": True,
            "sources" if self.sources else "source": self.has_source,
            "deadline": self.mode == "decision",
            "targets": self.targets,
        }
        return [name for name, is_given in given.items() if is_given]

    def __str__(self) -> str:
        words = [MODES[self.mode]]
        if self.ratio is not None:
            words.append(f"of ratio {float(self.ratio):g}")
        if not self.has_source:
            words.append("for b(G)" if self.question == "graph" else "for the centre")
        if self.sources:
            words.append(f"from up to {counted(self.sources, 'source')}")
        if self.targets:
            words.append(f"to up to {counted(self.targets, 'target')}")
        return " ".join(words)


def ratio_of(given: object) -> Fraction | None:
    """A number or its text, exactly as written: 1.2 is 6/5, which no float is."""
    if given is None:
        return None
    try:
        ratio = Fraction(str(given))
        float(ratio)
    except (ValueError, ZeroDivisionError, OverflowError):
        raise InputError(f"the ratio must be a number such as 1.5 or 4/3, not {given!r}") from None
    if ratio < 1:
        raise InputError(f"the ratio must be 1 or more, not {given}")
    if isinstance(given, float):  # Python's 4 / 3 is a little less than four thirds
        return ratio.limit_denominator(10**6)
    return ratio


def require_whole(what: str, value: object, least: int) -> None:
    if type(value) is not int or value < least:
        raise InputError(f"{what} must be a whole number, {least} or more, not {value!r}")
