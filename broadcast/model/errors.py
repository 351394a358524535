"""The errors that the library raises on purpose."""


class BroadcastError(Exception):
    """The base of every error below. Its text is meant for the user."""


class InputError(BroadcastError, ValueError):
    """The graph, a source, a file or an option cannot be used."""


class NotApplicableError(InputError):
    """The method asked for cannot take this instance. The text names one that can."""


class EngineError(BroadcastError, RuntimeError):
    """An engine crashed or ran out of memory."""


class DisagreementError(BroadcastError, RuntimeError):
    """Two parts of the solver contradict each other. This is always a bug here."""


class InputWarning(UserWarning):
    """Something in the input was dropped or ignored."""


class LimitWarning(UserWarning):
    """The search ended short of a certified answer, for a reason other than the time limit."""
