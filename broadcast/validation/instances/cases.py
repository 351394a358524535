"""An instance to test on, and its certified answer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from broadcast.model.instance import Instance
from broadcast.questions.given_sources import solve_instance
from broadcast_verify.certificate import verify_lines


class Reference(NamedTuple):
    """The broadcast time. The certificate numbers the vertices from 1, as an `.in` file does."""

    optimum: int
    certificate: str


@dataclass(frozen=True)
class Case:
    """An instance with one source. Reports count cases by `stage`, and within it by `group`."""

    stage: str
    group: str
    name: str
    instance: Instance
    certificate: str | None = None

    def reference(self, time_limit: float | None) -> Reference | None:
        if self.certificate is None:
            return certified_reference(self.instance, time_limit)
        return Reference(verify_lines(iter(self.certificate.splitlines())).lower, self.certificate)


def certified_reference(instance: Instance, time_limit: float | None) -> Reference | None:
    """None if the optimum was not certified in time."""
    result = solve_instance(numbered_from(1, instance), time_limit=time_limit, jobs=1)
    if result.status == "optimal" and result.certified:
        return Reference(result.lower, result.certificate())
    return None


def numbered_from(first: int, instance: Instance) -> Instance:
    return Instance(range(first, first + instance.n), instance.edges, instance.sources)
