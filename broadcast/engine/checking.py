"""The gate between the methods and the answer: all evidence goes through the verifier."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from broadcast.errors import DisagreementError
from broadcast.evidence import Evidence, Schedule
from broadcast.instance import Instance
from broadcast_verify.certificate import check_proof
from broadcast_verify.graph import Graph
from broadcast_verify.protocol import check_calls
from broadcast_verify.reading import Rejected


def checked(instance: Instance, found: Iterable[Evidence]) -> Iterator[Evidence]:
    """Pass on each piece once it is verified. A refutation without a proof passes as a claim."""
    graph = None
    for evidence in found:
        try:
            graph = graph or Graph(range(instance.n), instance.edges, instance.sources)
            if isinstance(evidence, Schedule):
                check_calls(graph, evidence.calls, evidence.rounds)
            elif evidence.proof is not None:
                check_proof(graph, evidence.deadline + 1, iter(evidence.proof))
        except Rejected as rejection:
            raise DisagreementError(
                f"the verifier rejected the evidence of {evidence.found_by} ({rejection})"
            ) from None
        yield evidence
