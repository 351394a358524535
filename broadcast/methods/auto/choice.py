"""Which of the paper's algorithms suits an instance."""

from __future__ import annotations

from broadcast.methods.paper import cyclomatic, tree, vertex_cover
from broadcast.model.instance import Instance


def pick_method(instance: Instance) -> str:
    """The exact method that `auto` turns to when its bounds do not meet.

    Theorems 1 and 4 are left out, as their "no" would have to be proved again by one of these.
    """
    for name, method in ("tree", tree), ("vertex-cover", vertex_cover), ("cyclomatic", cyclomatic):
        if method.in_reach(instance):
            return name
    return "sat"
