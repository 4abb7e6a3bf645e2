"""The cores and the memory that this process may use, in a container too."""

import contextlib
import math
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from games.errors import whole_number

MAX_WORKERS = 1024
MEMBERSHIP, CONTROL_GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def worker_count(workers: int | None) -> int:
    if workers is not None:
        return whole_number("workers", workers, 1, MAX_WORKERS)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for folder, unified in _control_groups("cpu"):
        with contextlib.suppress(OSError, ValueError):  # without a quota, the file is missing or says "max"
            names = ["cpu.max"] if unified else ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
            quota, period = (int(word) for name in names for word in (folder / name).read_text().split())
            if quota > 0 and period > 0:
                cores = min(cores, math.ceil(quota / period))
    return cores


def free_memory() -> int:
    """Bytes that the machine, and the container if there is one, can still give."""
    import psutil

    free = psutil.virtual_memory().available
    for folder, unified in _control_groups("memory"):
        limit, used, cache = (
            ("memory.max", "memory.current", "inactive_file")
            if unified
            else ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file")
        )
        with contextlib.suppress(OSError, ValueError, KeyError):
            stat = dict(line.split() for line in (folder / "memory.stat").read_text().splitlines())
            in_use = int((folder / used).read_text()) - int(stat[cache])
            free = min(free, int((folder / limit).read_text()) - in_use)
    return free


def _control_groups(controller: str) -> Iterator[tuple[Path, bool]]:
    """The folders of this process's control groups and of those above them, and whether each is of version 2."""
    try:
        lines = MEMBERSHIP.read_text().splitlines()
    except OSError:
        return
    for _, controllers, path in (line.split(":", 2) for line in lines):
        own = Path(path.lstrip("/"))
        for group in (own, *own.parents):
            if not controllers:
                yield CONTROL_GROUPS / group, True
            elif controller in controllers.split(","):
                yield CONTROL_GROUPS / controller / group, False


def free_address_space() -> float:
    """What `ulimit -v` and `ulimit -d` still allow. It matters to tables that are reserved in full and used in part."""
    if sys.platform == "win32":
        return math.inf
    import resource

    import psutil

    used = psutil.Process().memory_info()
    # Only Linux counts mapped memory as data, and only there does psutil tell how much that is.
    limits = (resource.RLIMIT_AS, used.vms), (resource.RLIMIT_DATA, getattr(used, "data", 0))
    allowed = ((resource.getrlimit(limit)[0], taken) for limit, taken in limits)
    return min((most - taken for most, taken in allowed if most != resource.RLIM_INFINITY), default=math.inf)
