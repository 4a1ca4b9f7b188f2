"""A problem as the arrays that the rules read, with an entry for each operation or each job."""

import numpy as np
from numpy.typing import NDArray

from solver.checker.working_time import Times
from solver.model.problem import Machine, Operation, Problem
from solver.model.schedule import Objective

Indices = NDArray[np.int64]
NONE = -1


def changeover(machine: Machine, before: Operation, after: Operation) -> int:
    """The working time that the machine needs between two operations."""
    if before.family is None or after.family is None:
        return 0
    return machine.setups.get((before.family, after.family), machine.default_setup * (before.family != after.family))


class Tables:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        jobs = problem.jobs
        operations = self._operations = [operation for job in jobs for operation in job.operations]
        lengths = np.array([len(job.operations) for job in jobs])
        self.last = np.cumsum(lengths) - 1
        self.first = self.last - lengths + 1
        self.job = np.repeat(np.arange(len(jobs)), lengths)
        self.release = np.array([job.release for job in jobs], dtype=np.float64)
        self.due = np.array([np.inf if job.due is None else job.due for job in jobs], dtype=np.float64)
        self.weight = np.array([job.weight for job in jobs], dtype=np.float64)
        self.lag = np.array([operation.lag for operation in operations], dtype=np.float64)
        self.is_fixed = np.array([operation.fixed is not None for operation in operations])
        self.facts = np.array([each.fixed for each in operations if each.fixed], dtype=np.int64).reshape(-1, 3)
        """The machine, start and end of each fixed operation."""
        self._awaited = [(self.first[j], self.last[other]) for j, job in enumerate(jobs) for other in job.after]
        self._option_of = np.repeat(np.arange(len(operations)), [len(each.options) for each in operations])
        self._option_machine = np.array([way.machine for each in operations for way in each.options])
        self._option_duration = np.array([way.duration for each in operations for way in each.options])

    def durations(self, machine: Indices) -> Times:
        """What each operation takes on the machine given for it; NaN where that is not one of its options."""
        chosen = self._option_machine == machine[self._option_of]
        duration = np.full(len(machine), np.nan)
        duration[self._option_of[chosen]] = self._option_duration[chosen]
        return duration

    def handovers(self, end: Times) -> tuple[Times, Indices]:
        """For each operation, when those that must precede it let it start, and which of them does so last."""
        done = end + self.lag
        before = np.arange(len(end)) - 1
        before[self.first] = NONE
        for operation, awaited in self._awaited:
            if before[operation] == NONE or done[awaited] > done[before[operation]]:
                before[operation] = awaited
        # What a job comes after holds up each of its operations, even if the first is fixed at an earlier time.
        awaited_by_job = before[self.first][self.job]
        done = np.append(done, -np.inf)
        before = np.where(done[awaited_by_job] > done[before], awaited_by_job, before)
        return done[before], before

    def setups(self, machine: Indices, previous: Indices) -> Times:
        """The changeover that each operation needs after the previous one on its machine."""
        machines, operations = self.problem.machines, self._operations
        has_setups = np.array([bool(each.default_setup or each.setups) for each in machines])
        changing = np.flatnonzero((previous != NONE) & has_setups[machine])
        pairs = zip(machine[changing].tolist(), previous[changing].tolist(), changing.tolist(), strict=True)
        setup = np.zeros(len(machine))
        setup[changing] = [changeover(machines[on], operations[old], operations[new]) for on, old, new in pairs]
        return setup

    def objectives(self, end: Times, tolerance: float = 0) -> dict[Objective, float]:
        completion = end[self.last]
        values: dict[Objective, float] = {
            "makespan": float(completion.max()),
            "mean_flow_time": float((completion - self.release).mean()),
        }
        if np.isfinite(self.due).any():
            tardiness = np.maximum(completion - self.due, 0)
            values["total_tardiness"] = float((tardiness * self.weight).sum())
            values["max_tardiness"] = float(tardiness.max())
            values["tardy_jobs"] = int((tardiness > tolerance).sum())
        return values
