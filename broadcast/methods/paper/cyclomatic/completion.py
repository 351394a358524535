"""From the times of a set of schemes to one protocol, or to the calls that stand in its way."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from broadcast.methods.paper.cyclomatic.chains import NEVER, best_cut, need_to_relay
from broadcast.methods.paper.cyclomatic.skeleton import Skeleton
from broadcast.methods.paper.cyclomatic.stages import Times


class Clash(NamedTuple):
    """More than `rank` ends of one junction, most urgent first, that all want that rank at most."""

    ends: list[int]
    rank: int


class Completion(NamedTuple):
    """A spanning forest. If nothing clashes, it can be informed in `rounds` rounds."""

    served: list[int]  # how many vertices of its path each end informs
    rounds: int
    clashes: list[Clash]  # earliest junction last


class Completer:
    def __init__(self, skeleton: Skeleton) -> None:
        self._skeleton = skeleton
        self._best_cut = lru_cache(2**16)(best_cut)

    def complete(self, times: Times) -> Completion:
        """Keep the parents of stage one, cut the other chains by Lemma 4, and apply Lemma 2."""
        skeleton = self._skeleton
        chains, calls = skeleton.chains, times.calls
        served, wanted = [0] * len(chains), [NEVER] * len(chains)
        relays = {end >> 1 for end in times.informer}
        for end in range(0, len(chains), 2):
            forth, back = chains[end], chains[end + 1]
            if forth.length and end >> 1 not in relays:
                cut = self._best_cut(forth, back, calls[end], calls[end + 1])
                served[end], served[end + 1] = cut, forth.length - cut
                wanted[end], wanted[end + 1] = forth.needs[cut], back.needs[~cut]
        rounds, clashes = 0, []
        for x in reversed(times.order):
            anchor, left = skeleton.anchors[x], times.left[x]
            ends = [end for end in skeleton.ends[x] if served[end]]
            ends.sort(key=wanted.__getitem__, reverse=True)
            need = anchor.need
            for rank, end in enumerate(ends, 1):
                need = max(need, anchor.need_for(rank, wanted[end]))
                if need > left:
                    clashes.append(Clash(ends[:rank], rank - 1))
                    need = left
                    break
            if (way := times.informer[x]) < 0:
                rounds = max(rounds, need)
            else:
                served[way], wanted[way] = chains[way].length + 1, need_to_relay(chains[way], need)
        return Completion(served, rounds, clashes)
