"""An instance to test on."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from broadcast.model.instance import Instance
from broadcast.validation.instances.references import Reference, certified_reference
from broadcast_verify.certificate import verify_lines


@dataclass(frozen=True)
class Case:
    """Reports count cases by `stage`, and within it by `group`."""

    stage: str
    group: str
    name: str
    instance: Instance
    certificate: str | None = None

    def reference(self, time_limit: float | None, question: str = "source") -> Reference | None:
        if self.certificate is None:
            return certified_reference(self.instance, time_limit, question)
        return Reference(verify_lines(iter(self.certificate.splitlines())).lower, self.certificate)

    def built(self) -> Case:
        return self


class Recipe(NamedTuple):
    """A case that is built when its turn comes: it is large, or depends on earlier answers."""

    stage: str
    group: str
    name: str
    build: Callable[[], Instance | None]

    def built(self) -> Case | None:
        instance = self.build()
        return None if instance is None else Case(self.stage, self.group, self.name, instance)


def numbered_from(first: int, instance: Instance) -> Instance:
    return replace(instance, labels=range(first, first + instance.n))
