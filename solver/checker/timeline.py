"""What follows from giving each operation a machine, a start and an end."""

import math
from collections import defaultdict
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from solver.checker.tables import NONE, Indices, Tables
from solver.checker.working_time import Times, WorkingTime, working_times


class Timeline:
    def __init__(self, tables: Tables, machine: Indices, start: ArrayLike, end: ArrayLike) -> None:
        self.tables = tables
        self.machine = machine
        self.start = np.asarray(start, dtype=np.float64)
        self.end = np.asarray(end, dtype=np.float64)
        self.duration = tables.durations(machine)
        self.occupies = self.end > self.start
        self.previous = self._previous_on_machine()
        self.machine_free = np.where(self.previous == NONE, -np.inf, self.end[self.previous])
        self.setup = tables.setups(machine, self.previous)
        self.handover, self.handed_over_by = tables.handovers(self.end)
        self.released = np.maximum(tables.release[tables.job], tables.problem.not_before)
        self.ready = np.maximum(self.handover, self.released)

        self.since = math.floor(min(self.start.min(), self.end.min(), tables.problem.not_before))
        self.until = math.ceil(max(self.start.max(), self.end.max()))
        self.hours = working_times(tables.problem.machines, self.since, self.until)
        machines_by_hours = defaultdict(list)
        for index, hours in enumerate(self.hours):
            if hours.off_shift or hours.downtime:
                machines_by_hours[hours].append(index)
        order = np.argsort(machine, kind="stable")
        edges = np.searchsorted(machine[order], np.arange(len(self.hours) + 1))
        self._operations_by_hours = {
            hours: np.concatenate([order[edges[index] : edges[index + 1]] for index in indices])
            for hours, indices in machines_by_hours.items()
        }

    def reading(self, time: Times) -> Times:
        """For each operation, what its machine's clock shows at the time given for it."""
        return self._on_own_machine(WorkingTime.reading, np.maximum(time, self.since))

    def first_at(self, reading: Times) -> Times:
        return self._on_own_machine(WorkingTime.first_at, reading)

    def last_at(self, reading: Times) -> Times:
        return self._on_own_machine(WorkingTime.last_at, reading)

    def _on_own_machine(self, convert: Callable[[WorkingTime, Times], Times], values: Times) -> Times:
        result = values.copy()
        for hours, operations in self._operations_by_hours.items():
            result[operations] = convert(hours, values[operations])
        return result

    def _previous_on_machine(self) -> Indices:
        queued = np.flatnonzero(self.occupies)
        queued = queued[np.lexsort((self.start[queued], self.machine[queued]))]
        follows = self.machine[queued[1:]] == self.machine[queued[:-1]]
        previous = np.full(len(self.machine), NONE)
        previous[queued[1:][follows]] = queued[:-1][follows]
        return previous
