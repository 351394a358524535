"""The certificate file of a run: saved as the bounds improve, and never weakened by a short run."""

from __future__ import annotations

import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from broadcast.engine.ledger import Progress, settles
from broadcast.engine.signals import uninterrupted
from broadcast.formats.atomic import is_stream
from broadcast.formats.certificates.known import Known, places
from broadcast.formats.certificates.reading import is_about_size, read_certificate
from broadcast.model.errors import InputError, LimitWarning
from broadcast.questions.answer import Answer
from broadcast.questions.inquiry import Inquiry
from broadcast_verify import Rejected

_SECONDS_BETWEEN_SAVES = 1.0
_PAUSE_FOR_A_SAVE = 10  # times what it took, so that a large certificate does not slow the search
_SECONDS_TO_SAVE_AN_EDGE = 2e-6  # a guess, for the pause before the first save


class Keeper:
    def __init__(self, path: str, inquiry: Inquiry, began_from_it: bool = False) -> None:
        self._path, self._inquiry, self._began_from_it = path, inquiry, began_from_it

    @contextmanager
    def saving(self) -> Iterator[Progress | None]:
        """A thread saves soon after each call of what this gives."""
        if is_stream(Path(self._path)):
            yield None  # a pipe takes one certificate only
            return
        has_news, done = threading.Event(), threading.Event()

        def keep() -> None:
            expected = _SECONDS_TO_SAVE_AN_EDGE * len(self._inquiry.instance.edges)
            pause = max(_SECONDS_BETWEEN_SAVES, _PAUSE_FOR_A_SAVE * expected)
            while not done.wait(pause):
                pause = _SECONDS_BETWEEN_SAVES
                if has_news.is_set():
                    has_news.clear()
                    started = time.monotonic()
                    try:
                        self._save_the_better()
                    except InputError as error:
                        warnings.warn(f"{error}; the search goes on", LimitWarning, stacklevel=1)
                    pause = max(pause, _PAUSE_FOR_A_SAVE * (time.monotonic() - started))

        thread = threading.Thread(target=keep, daemon=True)
        thread.start()
        try:
            yield lambda *_: has_news.set()
        finally:
            with uninterrupted():
                done.set()
                thread.join()

    def save(self, answer: Answer) -> Inquiry | None:
        """At the end. If the file had better bounds and keeps them, return what it now holds."""
        if (answer.certified and answer.status not in ("bounded", "unknown")) or not self._old:
            answer.save_certificate(self._path)
            return None
        return self._save_the_better()

    def _save_the_better(self) -> Inquiry | None:
        old = self._old
        with self._inquiry.held_still():
            merged = old and self._merged(*old)
            (merged or self._inquiry).answer().save_certificate(self._path)
        return merged

    def _merged(self, old: Known, old_lower: int, place: list[int]) -> Inquiry | None:
        ours, known = self._inquiry, self._inquiry.known()
        instance = ours.instance
        # A refutation holds for one order of the vertices, so the better one decides the order.
        if place != sorted(place) and old_lower > ours.state.certified_lower:
            instance = old.instance
            known = known.renumbered(instance, sorted(range(instance.n), key=place.__getitem__))
        elif place != sorted(place):
            old = old.renumbered(instance, place)
        merged = Inquiry(instance, None, ours.method, ours.goal)
        merged.learn(old)
        merged.learn(known)
        # The certificate of a deadline that is decided may leave out a bound that it does not need.
        if not settles(merged.state.lower, merged.state.upper, ours.deadline):
            merged.state.deadline = ours.deadline
        return None if merged.proved() == ours.proved() else merged

    @cached_property
    def _old(self) -> tuple[Known, int, list[int]] | None:
        """What the file proved on the same question, its lower bound, and our numbers for it."""
        instance, goal = self._inquiry.instance, self._inquiry.goal
        if (
            self._began_from_it
            or is_stream(Path(self._path))
            or not is_about_size(self._path, instance)
        ):
            return None
        try:
            stored = read_certificate(self._path)
        except (Rejected, InputError):
            return None
        old = stored.known(self._path)
        place = places(old.instance, instance)
        if place is None or not old.has_claim_of(goal):
            return None
        if not goal and {place[v] for v in old.instance.sources} != set(instance.sources):
            return None
        return old, stored.claim.lower, place
