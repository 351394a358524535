"""A second verifier, which follows the text of the docs and shares no code with broadcast_verify.

The pages are docs/certificates.md, docs/case-splits.md and docs/every-source.md. The tests hold the
two verifiers to the same verdicts, which shows that those pages define the format. Change this one
from the docs, never from the other's code, and prefer the literal to the fast.
"""

from .certificate import Claim, verify
from .reading import Rejected

__all__ = ["Claim", "Rejected", "verify"]
