"""A standalone checker of broadcast certificates. It uses the standard library only.

To read it, start at `certificate.py`. The names in `__all__` are the public interface.
"""

from .certificate import Claim, verify
from .reading import Rejected

__all__ = ["Claim", "Rejected", "verify"]
