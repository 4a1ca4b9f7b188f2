"""How many cores this process may use, which in a container can be fewer than it sees."""

import math
from pathlib import Path

from solver import usable_cores

_CONTAINER_QUOTA = Path("/sys/fs/cgroup/cpu.max")


def granted_cores(quota_file: Path = _CONTAINER_QUOTA) -> int:
    cores = usable_cores()
    try:
        quota, period = map(int, quota_file.read_text().split())
    except (OSError, ValueError):  # no such file, or its quota is "max"
        return cores
    return min(cores, math.ceil(quota / period))
