"""Which of the paper's algorithms suits an instance."""

from __future__ import annotations

from broadcast.instance import Instance


def pick_method(instance: Instance) -> str:
    """The exact method that `auto` turns to first when its quick bounds do not meet."""
    if len(instance.sources) == 1 and instance.cyclomatic_number == 0:
        return "tree"
    return "sat"
