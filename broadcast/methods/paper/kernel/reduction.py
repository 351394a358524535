"""The rules applied exhaustively and in order. Lemma 7: at most 18k − 12 vertices are left."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from broadcast.methods.paper.kernel.deciding import fast_bfs_tree, trivial_answer, wide_vertex
from broadcast.methods.paper.kernel.shrinking import SHRINKING_RULES, Contraction
from broadcast.model.errors import NotApplicableError
from broadcast.model.evidence import Call, Evidence
from broadcast.model.instance import Instance

_DECIDING_RULES = {"6.1": trivial_answer, "6.5": fast_bfs_tree, "6.6": wide_vertex}


def most_vertices(k: int) -> int:
    """Lemma 7: the largest graph that no rule applies to, for k ≥ 2."""
    return 18 * k - 12


class Reduction:
    """`instance` is what Rules 6.2 to 6.4 leave. It needs `removed` fewer rounds than the input."""

    def __init__(self, instance: Instance, k: int | None = None) -> None:
        if len(instance.sources) > 1:
            raise NotApplicableError("the kernel needs a single source; use the method 'auto'")
        self.instance = instance
        self.fired: Counter[str] = Counter()
        self.removed = 0
        self._contractions: list[Contraction] = []
        while (k is None or k > 1) and self._shrink():
            pass

    def verdict(self, k: int) -> tuple[str, Evidence] | None:
        """The first rule that decides the reduced instance, with its evidence."""
        for name, rule in _DECIDING_RULES.items():
            if evidence := rule(self.instance, k):
                return name, evidence
        return None

    def lift(self, calls: Sequence[Call]) -> Sequence[Call]:
        """From a protocol of the reduced instance to one of the input."""
        for contraction in reversed(self._contractions):
            calls = contraction.lift(calls)
        return calls

    def _shrink(self) -> bool:
        for name, rule in SHRINKING_RULES.items():
            if removal := rule(self.instance):
                self._contractions.append(Contraction(self.instance, removal))
                self.instance = self._contractions[-1].after
                self.fired[name] += len(removal)
                self.removed += len(removal)
                return True
        return False
