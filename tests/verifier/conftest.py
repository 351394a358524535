import pytest

import both_verifiers
import changed_proofs


@pytest.fixture(autouse=True)
def changed_proofs_go_to_both_verifiers(monkeypatch):
    monkeypatch.setattr(changed_proofs, "check_proof", both_verifiers.check_proof)
