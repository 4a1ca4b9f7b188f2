"""When machines work, over a window of time."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.problem import Machine, Span

Times = NDArray[np.float64]
"""Floats hold the solver's integers exactly, and also the times between them that other planners use."""


def merged(spans: Iterable[Span], since: int, until: int) -> list[Span]:
    """What the spans cover between `since` and `until`, sorted and disjoint."""
    result: list[Span] = []
    for start, end in sorted(spans):
        start, end = max(start, since), min(end, until)
        if start >= end:
            continue
        if result and start <= result[-1][1]:
            result[-1] = result[-1][0], max(end, result[-1][1])
        else:
            result.append((start, end))
    return result


def gaps(spans: Sequence[Span], since: int, until: int) -> list[Span]:
    """What sorted, disjoint spans leave uncovered between `since` and `until`."""
    edges = [since, *(edge for span in spans for edge in span), until]
    return [(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True) if start < end]


class WorkingTime:
    """A machine's own clock, which stands still while it is closed. Past the window it runs without a stop."""

    def __init__(self, off_shift: Sequence[Span], downtime: Sequence[Span], since: int, until: int) -> None:
        self.off_shift = off_shift
        self.downtime = merged(downtime, since, until)
        self._window = since, until

    @cached_property
    def _stops(self) -> tuple[Times, Times, Times]:
        """For each stop: the time that was lost once it is over, its end, and what the clock shows during it."""
        closed = merged([*self.off_shift, *self.downtime], *self._window)
        before_all = (-(2**53), -(2**53))
        starts, ends = np.array([before_all, *closed], dtype=np.float64).T
        lost = np.cumsum(ends - starts)
        return lost, ends, ends - lost

    def reading(self, time: ArrayLike) -> Times:
        """What the clock shows. The difference of two readings is the working time between them."""
        lost, ends, standing = self._stops
        over = np.searchsorted(ends, time, side="right") - 1
        running = np.asarray(time, dtype=np.float64) - lost[over]
        upcoming = np.minimum(over + 1, len(ends) - 1)
        return np.where(upcoming > over, np.minimum(running, standing[upcoming]), running)

    def between(self, since: ArrayLike, until: ArrayLike) -> Times:
        return self.reading(until) - self.reading(since)

    def first_at(self, reading: ArrayLike) -> Times:
        """When the clock reaches the reading: the time at which work ends."""
        lost, _, standing = self._stops
        return np.add(reading, lost[np.searchsorted(standing, reading, side="left") - 1])

    def last_at(self, reading: ArrayLike) -> Times:
        """When the clock leaves the reading: the time at which work starts."""
        lost, _, standing = self._stops
        return np.add(reading, lost[np.searchsorted(standing, reading, side="right") - 1])


def working_times(machines: Sequence[Machine], since: int, until: int) -> list[WorkingTime]:
    """One for each machine. Machines that keep the same hours get the same object."""
    shared: dict[int, WorkingTime] = {}
    result = []
    for machine in machines:
        calendar = machine.calendar
        if id(calendar) not in shared:
            off_shift = [] if calendar is None else gaps(merged(calendar(since, until), since, until), since, until)
            shared[id(calendar)] = WorkingTime(off_shift, (), since, until)
        hours = shared[id(calendar)]
        result.append(WorkingTime(hours.off_shift, machine.downtime, since, until) if machine.downtime else hours)
    return result
