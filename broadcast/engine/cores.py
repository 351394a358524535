"""How many cores this process may use, which is the default for `--jobs`."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_OWN_GROUPS = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")


def available_cores() -> int:
    """The least of what the affinity mask, the control groups and Slurm allow."""
    has_mask = hasattr(os, "sched_getaffinity")
    limits = [len(os.sched_getaffinity(0)) if has_mask else os.cpu_count() or 1, *_quotas()]
    with suppress(ValueError):
        limits.append(int(os.environ.get("SLURM_CPUS_PER_TASK", "")))
    return min(limit for limit in limits if limit > 0)


def _quotas() -> Iterator[int]:
    """In cores, rounded up. A group is also bound by the quota of each group above it."""
    for mount, group, files in _cpu_groups():
        # A container may see its own group at the top, and nothing under the group's full name.
        for level in group, *group.parents:
            with suppress(OSError, ValueError):  # no quota is "max" in version 2, and -1 in 1
                text = " ".join((mount / level / file).read_text() for file in files)
                quota, period = map(int, text.split())
                yield math.ceil(quota / period)


def _cpu_groups() -> Iterator[tuple[Path, Path, list[str]]]:
    with suppress(OSError, ValueError):
        for line in os.fsdecode(_OWN_GROUPS.read_bytes()).splitlines():
            _, controllers, name = line.split(":", 2)
            group = Path(name.lstrip("/"))
            if not controllers:
                yield _GROUPS, group, ["cpu.max"]
            elif "cpu" in controllers.split(","):
                yield _GROUPS / "cpu", group, ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
