"""The answer as users get it, which can also show itself."""

from __future__ import annotations

from broadcast.questions.answer import Answer


class Result(Answer):
    """What `broadcast.solve` returns. It is not for users to construct.

    Attributes
    ----------
    status : "optimal" or "bounded" without a deadline; "yes", "no" or "unknown" with one.
    lower, upper : bounds on the broadcast time. `upper` is None where no protocol is known.
    certified : whether the verifier accepted evidence for all that those three say.
    calls : the protocol behind `upper`, as (round, caller, callee) in order of rounds, or None.
    method, sources, targets, deadline : what was asked.
    """

    def __init__(self, answer: Answer) -> None:
        vars(self).update(vars(answer))

    def __repr__(self) -> str:
        return (
            f"Result(status={self.status!r}, lower={self.lower}, upper={self.upper}, "
            f"certified={self.certified}, method={self.method!r})"
        )

    def _repr_html_(self) -> str:
        from broadcast.drawing import notebook_html

        return notebook_html(self)
