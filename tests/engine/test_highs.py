"""Our LP wants one thread, whatever the caller's own HiGHS runs have asked for or will."""

import highspy
import networkx as nx
import pytest

from broadcast.methods.elementary.lp_bound import weights_bound
from broadcast.model.instance import Instance

PETERSEN = Instance(range(10), list(nx.petersen_graph().edges), (0,))


@pytest.fixture(autouse=True)
def fresh_scheduler():
    highspy.Highs.resetGlobalScheduler(True)
    yield
    highspy.Highs.resetGlobalScheduler(True)


def runs_with_two_threads():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 2)
    highs.addVar(0, 1)
    return highs.run() == highspy.HighsStatus.kOk


def test_ours_first():
    assert weights_bound(PETERSEN) == 4
    assert runs_with_two_threads()


def test_theirs_first():
    assert runs_with_two_threads()
    assert weights_bound(PETERSEN) == 4
    assert runs_with_two_threads()
