"""Schedules, as arrays with an entry for each operation: job after job, each in the order of its route."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import NDArray

Objective = Literal["makespan", "total_tardiness", "mean_flow_time", "max_tardiness", "tardy_jobs"]
OBJECTIVES: tuple[Objective, ...] = get_args(Objective)
DUE_DATE_OBJECTIVES: tuple[Objective, ...] = ("total_tardiness", "max_tardiness", "tardy_jobs")

UNPLANNED = -1


@dataclass(frozen=True, eq=False)
class Plan:
    """Machines and start times to begin a search from. They need not be feasible, nor complete."""

    machine: NDArray[np.int64]
    """UNPLANNED for an operation that the plan does not know."""
    start: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Schedule(Plan):
    """A complete and feasible plan."""

    end: NDArray[np.int64]
    setup: NDArray[np.int64]
    """Working time that the machine needs between its previous operation and this one."""
    objectives: Mapping[Objective, float]
    """Each objective that the problem defines: those of tardiness only where some job is due."""
