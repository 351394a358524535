"""The verifier's entry points, which here also assert that the second verifier agrees."""

import json
from pathlib import Path

import second_verifier
from broadcast_verify import Rejected, certificate


def verify(path):
    return _agreed(lambda: certificate.verify(path), Path(path).read_bytes())


def verify_lines(lines):
    lines = list(lines)
    return _agreed(lambda: certificate.verify_lines(iter(lines)), "\n".join(lines).encode())


def check_proof(graph, lower, lines):
    header = {
        "format": certificate.FORMAT,
        "version": 2,
        "lower": lower,
        "vertices": list(range(graph.n)),
        "edges": [[u, v] for u in range(graph.n) for v in graph.neighbours[u] if u < v],
        "sources": list(graph.sources),
        "targets": list(graph.targets),
    }
    return set(verify_lines([json.dumps(header), *lines]).refuted_by)


def _agreed(first_verifier, data):
    try:
        second, fault = second_verifier.verify(data), None
    except second_verifier.Rejected as rejected:
        second, fault = None, str(rejected)
    try:
        claim = first_verifier()
    except Rejected as rejected:
        assert fault, f"only the first verifier rejects ({rejected}):\n{data[:5000]}"
        raise
    assert not fault, f"only the second verifier rejects (it requires {fault}):\n{data[:5000]}"
    assert second == second_verifier.Claim(claim.lower, claim.upper, claim.source_bounds), data
    return claim
