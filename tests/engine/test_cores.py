import os

import pytest

from broadcast.engine import cores


def version_1(group, quota):
    return {f"cpu/{group}/cpu.cfs_quota_us": str(quota), f"cpu/{group}/cpu.cfs_period_us": "100000"}


@pytest.mark.parametrize(
    ("groups", "files", "slurm", "expected"),
    [
        (None, {}, None, 64),
        ("0::/", {"cpu.max": "max 100000\n"}, None, 64),
        ("0::/", {"cpu.max": "250000 100000\n"}, None, 3),
        ("0::/", {"cpu.max": "1000 100000\n"}, None, 1),
        ("0::/a/b", {"a/cpu.max": "200000 50000", "a/b/cpu.max": "max 100000"}, None, 4),
        ("0::/a/b", {"a/cpu.max": "900 100", "a/b/cpu.max": "500 100"}, None, 5),
        ("0::/a", {"other/cpu.max": "100 100"}, None, 64),
        ("3:cpuset:/x\n2:cpu,cpuacct:/a\n0::/", version_1("a", 600000), None, 6),
        ("2:cpu,cpuacct:/docker/f00", version_1(".", 200000), None, 2),
        ("1:cpu:/", version_1(".", -1), None, 64),
        ("nonsense", {}, "8", 8),
        ("0::/", {"cpu.max": "200000 100000"}, "8", 2),
        (None, {}, "100", 64),
        (None, {}, "0", 64),
        (None, {}, "many", 64),
    ],
)
def test_the_tightest_limit_counts(groups, files, slurm, expected, tmp_path, monkeypatch):
    for name, text in (files | ({"own": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(cores, "_GROUPS", tmp_path)
    monkeypatch.setattr(cores, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.delenv("SLURM_CPUS_PER_TASK", raising=False)
    if slurm:
        monkeypatch.setenv("SLURM_CPUS_PER_TASK", slurm)
    assert cores.available_cores() == expected
