"""A graph as its cover sees it: k hubs, and the classes of twins L_1 … L_p between them."""

from __future__ import annotations

from collections.abc import Sequence

from broadcast.methods.paper.bits import bit_set, members
from broadcast.model.instance import Instance


class TwinClasses:
    """Hubs and classes go by their positions, and sets of either are bit sets."""

    def __init__(self, instance: Instance, hubs: Sequence[int]) -> None:
        """`hubs` is a vertex cover that includes the sources."""
        self.hubs = hubs
        self.k = len(hubs)
        bit = {v: 1 << i for i, v in enumerate(hubs)}
        self.sources = sum(bit[source] for source in instance.sources)
        self.adjacent = [sum(bit.get(v, 0) for v in instance.neighbours[u]) for u in hubs]
        twins: dict[int, list[int]] = {}
        for v, around in enumerate(instance.neighbours):
            if v not in bit:
                twins.setdefault(sum(bit[u] for u in around), []).append(v)
        # Classes with few hubs come first, which spares the flow most of its rerouting.
        self.hubs_of = sorted(twins, key=int.bit_count)
        self.vertices = [twins[around] for around in self.hubs_of]
        self.sizes = [len(vertices) for vertices in self.vertices]
        self.classes_at = [
            bit_set(c for c, around in enumerate(self.hubs_of) if around >> u & 1)
            for u in range(self.k)
        ]
        self._hubs_next_to: dict[int, int] = {}
        self._size_of: dict[int, int] = {}
        self.two_steps_from = [self.hubs_next_to(classes) for classes in self.classes_at]

    def hubs_next_to(self, classes: int) -> int:
        if classes not in self._hubs_next_to:
            found = bit_set(u for u, at in enumerate(self.classes_at) if at & classes)
            self._hubs_next_to[classes] = found
        return self._hubs_next_to[classes]

    def size_of(self, classes: int) -> int:
        if classes not in self._size_of:
            self._size_of[classes] = sum(self.sizes[c] for c in members(classes))
        return self._size_of[classes]
