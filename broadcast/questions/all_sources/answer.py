"""The answer of a survey, and its certificate as docs/every-source.md defines it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from broadcast.engine.ledger import Ledger
from broadcast.formats.certificates.writing import (
    certificate_lines,
    has_parts,
    json_labels,
    source_lines,
)
from broadcast.model.evidence import proof_line
from broadcast.questions.all_sources.bounds import Survey
from broadcast.questions.answer import Answer


class SurveyAnswer(Answer):
    """The survey's bounds, with the evidence of the one source that it shows."""

    def __init__(self, survey: Survey) -> None:
        store, shown, lower, upper = survey.store, survey.shown, survey.lower, survey.upper
        ledger = Ledger(store.from_source(shown), survey.deadline)
        ledger.schedule = None if upper is None else store.schedule(shown)
        if store.refuted[shown] == lower:
            ledger.refutation = ledger.claim = store.refutation(shown)
        super().__init__(ledger, survey.method)
        self._survey = survey
        self.lower, self.upper = lower, upper
        self.status, self.certified = survey.status, survey.certified

    def to_dict(self) -> dict[str, Any]:
        """The object that `broadcast solve --json` prints."""
        fields, survey = super().to_dict(), self._survey
        if survey.seeks_best:
            return fields | {"best_source": True}
        if self.deadline is not None:
            return fields | {"times": None, "centre": None}
        labels, centre = json_labels(self._instance.labels), survey.centre
        times = list(zip(labels, survey.times, strict=True))
        named = None if centre is None else [labels[v] for v in centre]
        return fields | {"times": times, "centre": named}

    def _certificate_lines(self) -> Iterator[str]:
        survey, store, (shown,) = self._survey, self._survey.store, self._instance.sources
        is_bare_no = self.status == "no" and self.upper is None and not survey.seeks_best
        deduces = store.automorphisms is not None and not (store.is_tree or is_bare_no)
        claim: dict[str, object] = {"upper": self.upper, "every_source": True}
        if survey.seeks_best:
            claim = {"lower": survey.certified_lower, "best_source": True}
        refutations = map(store.refutation, store.refuted_sources())
        if survey.seeks_best or deduces or (not is_bare_no and any(map(has_parts, refutations))):
            claim["version"] = 2
        if survey.goal == "worst":
            claim["worst_only"] = True  # for the run that goes on; a verifier ignores it
        own = None if survey.seeks_best else store.refutation(shown)
        yield from certificate_lines(
            self._instance, self._schedule, own, self._open_deadline, **claim
        )
        if store.is_tree:
            yield proof_line("tree", times=store.lowers)
        elif is_bare_no:
            yield proof_line("sources", count=0)
        else:
            yield from self._records(shown)

    def _records(self, shown: int) -> Iterator[str]:
        """What the header lacks. For the best source, its one protocol is enough."""
        store, refuted = self._survey.store, set(self._survey.store.refuted_sources())
        protocols: dict[int, list[int]] = defaultdict(list)
        if not self._survey.seeks_best:
            refuted.discard(shown)
            for source, place in store.protocols():
                if source != shown or store.protocol_at(place) != self._schedule:
                    protocols[source].append(place)
        sources = sorted(refuted.union(protocols))
        step: dict[str, object] = {"count": sum(len(protocols[v]) or 1 for v in sources)}
        if store.automorphisms:
            step["automorphisms"] = [list(image.items()) for image in store.automorphisms]
        yield proof_line("sources", **step)
        for v in sources:
            refutation = store.refutation(v) if v in refuted else None
            for schedule in map(store.protocol_at, protocols[v]) if protocols[v] else [None]:
                yield from source_lines(v, schedule, refutation)
                refutation = None
