"""Test a solver or a reduction rule of your own from pytest, against certified answers.

The strategies and `corpus_params` need the extra: pip install 'telephone-broadcast[testing]'.

>>> import networkx as nx
>>> from broadcast.testing import assert_solves
>>> assert_solves(lambda graph, source: len(graph) - 1, nx.cycle_graph(6), 0, mode="upper")
2
"""

from broadcast.testing.inputs import cacti, connected_graphs, corpus_params, trees
from broadcast.testing.rules import assert_rule_is_safe
from broadcast.testing.solvers import assert_solves
from broadcast.testing.whole_check import assert_passes_check

__all__ = [
    "assert_passes_check",
    "assert_rule_is_safe",
    "assert_solves",
    "cacti",
    "connected_graphs",
    "corpus_params",
    "trees",
]
