"""The rules of a feasible schedule."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from solver.checker.tables import NONE, Indices, Tables
from solver.checker.timeline import Timeline
from solver.checker.working_time import Times
from solver.model.problem import Problem
from solver.model.schedule import Objective, Schedule

Rule = Literal[
    "coverage", "fixed", "machine", "release", "precedence", "duration", "closed", "overlap", "setup", "objective"
]


@dataclass(frozen=True)
class Violation:
    rule: Rule
    template: str
    """What is wrong, with {found}, {expected} and {other} to fill in."""
    operation: int | None = None
    other: int | None = None
    """The operation that it clashes with."""
    found: float | None = None
    expected: float | None = None
    objective: Objective | None = None

    def __str__(self) -> str:
        subject = self.objective or ("the schedule" if self.operation is None else f"operation {self.operation}")
        fault = self.template.format(found=self.found, expected=self.expected, other=f"operation {self.other}")
        return f"{subject} {fault}"


class Checker:
    """Checks any number of schedules of one problem."""

    def __init__(self, problem: Problem) -> None:
        self.tables = Tables(problem)

    def check(self, schedule: Schedule) -> list[Violation]:
        """Every broken rule, and every setup or objective that the schedule states wrongly."""
        tables = self.tables
        if any(
            len(each) != len(tables.job) for each in (schedule.machine, schedule.start, schedule.end, schedule.setup)
        ):
            return [Violation("coverage", "does not have one entry for each operation")]
        unknown = (schedule.machine < 0) | (schedule.machine >= len(tables.problem.machines))
        if unknown.any():
            return list(_each(unknown, "machine", "has no machine"))
        timeline = Timeline(tables, schedule.machine, schedule.start, schedule.end)
        stated = schedule.setup.astype(np.float64)
        misstated = ~tables.is_fixed & (stated != timeline.setup)
        values = tables.objectives(timeline.end)
        return [
            *broken_rules(timeline),
            *_each(misstated, "setup", "states a setup of {found}, not {expected}", stated, timeline.setup),
            *(Violation("objective", "is missing", objective=name) for name in values.keys() - schedule.objectives),
            *misstated_objectives(schedule.objectives, values, relative=1e-9, absolute=1e-6),
        ]


def check(problem: Problem, schedule: Schedule) -> list[Violation]:
    """What is wrong with a schedule: nothing, if it is feasible and its objectives are right."""
    return Checker(problem).check(schedule)


def broken_rules(timeline: Timeline, tolerance: float = 0) -> Iterator[Violation]:
    """Times that differ by no more than the tolerance count as equal."""
    yield from _job_rules(timeline, tolerance)
    yield from _work_rules(timeline, tolerance)
    yield from _queue_rules(timeline, tolerance)


def misstated_objectives(
    stated: Mapping[Objective, float], true: Mapping[Objective, float], *, relative: float, absolute: float
) -> Iterator[Violation]:
    for name, value in true.items():
        if name in stated and not math.isclose(stated[name], value, rel_tol=relative, abs_tol=absolute):
            template = "is given as {found}, but is {expected}"
            yield Violation("objective", template, found=stated[name], expected=value, objective=name)


def _job_rules(line: Timeline, tolerance: float) -> Iterator[Violation]:
    fixed, facts = line.tables.is_fixed, line.tables.facts
    placed = np.column_stack((line.start, line.end))[fixed]
    moved = fixed.copy()
    moved[fixed] = (line.machine[fixed] != facts[:, 0]) | (np.abs(placed - facts[:, 1:]) > tolerance).any(axis=1)
    yield from _each(moved, "fixed", "is fixed, but has another machine, start or end")
    yield from _each(~fixed & np.isnan(line.duration), "machine", "is on a machine that cannot do it")
    yield from _each(
        ~fixed & (line.start < line.released - tolerance),
        "release",
        "starts at {found}, but its release and not_before allow no start before {expected}",
        line.start,
        line.released,
    )
    yield from _each(
        ~fixed & (line.start < line.handover - tolerance),
        "precedence",
        "starts at {found}, but must wait for {other} until {expected}",
        line.start,
        line.handover,
        line.handed_over_by,
    )


def _work_rules(line: Timeline, tolerance: float) -> Iterator[Violation]:
    free = ~line.tables.is_fixed
    at_start, at_end = line.reading(line.start), line.reading(line.end)
    work = np.where(line.duration == 0, line.end - line.start, at_end - at_start)
    wrong = np.abs(work - line.duration) > tolerance
    yield from _each(free & wrong, "duration", "is given {found} to work, but takes {expected}", work, line.duration)
    outside = (line.last_at(at_start) > line.start + tolerance) | (line.first_at(at_end) < line.end - tolerance)
    yield from _each(
        free & ~wrong & (line.duration > 0) & outside, "closed", "starts or ends while its machine is closed"
    )


def _queue_rules(line: Timeline, tolerance: float) -> Iterator[Violation]:
    fixed, previous = line.tables.is_fixed, line.previous
    overlaps = line.start < line.machine_free - tolerance
    yield from _each(overlaps, "overlap", "overlaps {other} on its machine", other=previous)
    follows = (previous != NONE) & ~overlaps
    yield from _each(
        follows & fixed & ~fixed[previous],
        "fixed",
        "is fixed, but {other} is free and comes before it on its machine",
        other=previous,
    )
    room = line.reading(line.start) - line.reading(line.machine_free)
    yield from _each(
        follows & ~fixed & (line.setup > 0) & (room < line.setup - tolerance),
        "setup",
        "has {found} of working time after {other}, but needs a setup of {expected}",
        room,
        line.setup,
        previous,
    )


def _each(
    broken: NDArray[np.bool_],
    rule: Rule,
    template: str,
    found: Times | None = None,
    expected: Times | None = None,
    other: Indices | None = None,
) -> Iterator[Violation]:
    for index in np.flatnonzero(broken).tolist():
        details = (None if column is None else column[index].item() for column in (other, found, expected))
        yield Violation(rule, template, index, *details)
