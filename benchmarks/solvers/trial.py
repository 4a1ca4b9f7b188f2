"""One run of one solver: what it is asked, and what it achieved."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

import solver
from benchmarks.instances.case import Case
from solver import Objective, Problem, Schedule


@dataclass(frozen=True)
class Trial:
    case: Case
    seconds: float
    threads: int
    seed: int
    objectives: tuple[Objective, ...] = ("makespan",)
    algorithm: str = "auto"
    """This and the rest are for Headrace alone."""
    parameters: Mapping[str, object] = field(default_factory=dict)
    until_best_known: bool = False
    """Stop at the case's best known value or front: for where that is proven, so that more time can change nothing."""

    def point(self, schedule: Schedule) -> list[float]:
        """The objectives asked, in the instance's own unit."""
        values = self.case.shop.objectives_from_solver(schedule.objectives)
        return [values[objective] for objective in self.objectives]

    def judge(self, schedules: Iterable[Schedule]) -> list[list[float]]:
        """The distinct points of the schedules. One that breaks a rule ends the benchmark."""
        points = set()
        for schedule in schedules:
            if violations := solver.check(self.case.problem, schedule):
                raise RuntimeError(f"A schedule of {self.case.name} is invalid: {violations[:3]}")
            points.add(tuple(self.point(schedule)))
        return sorted(map(list, points))


@dataclass(frozen=True)
class Outcome:
    points: list[list[float]]
    """One for a single objective; none if the solver found no schedule."""
    seconds: float
    proven: bool = False
    curve: Sequence[tuple[float, float]] = ()
    """The time and the value of each improvement of the first objective."""
    lower_bound: float | None = None
    moves: int = 0

    @property
    def value(self) -> float | None:
        """The least value of the first objective."""
        return min((point[0] for point in self.points), default=None)

    def value_at(self, seconds: float) -> float | None:
        return min((value for time, value in self.curve if time <= seconds), default=None)

    @property
    def moves_per_second(self) -> int:
        return round(self.moves / self.seconds)


def points_found(reference: Iterable[Sequence[float]], points: Sequence[Sequence[float]]) -> list[bool]:
    """For each point of a reference front, whether it is among the points, but for the rounding of a mean."""
    return [bool((np.abs(np.subtract(points, wanted)) < 0.01).all(axis=1).any()) for wanted in reference]


def textbook_schedule(problem: Problem, machines: Sequence[int], starts: Sequence[int]) -> Schedule:
    """A peer's answer as a schedule, for a shop with no releases, weights, calendars or setups."""
    operations = [operation for job in problem.jobs for operation in job.operations]
    machine, start = np.array(machines, np.int64), np.array(starts, np.int64)
    end = start + [dict(operation.options)[chosen] for operation, chosen in zip(operations, machines, strict=True)]
    completions = end[np.cumsum([len(job.operations) for job in problem.jobs]) - 1].tolist()
    objectives = {"makespan": max(completions), "mean_flow_time": sum(completions) / len(completions)}
    late = [max(0, done - job.due) for job, done in zip(problem.jobs, completions, strict=True) if job.due is not None]
    if late:
        objectives |= {"total_tardiness": sum(late), "max_tardiness": max(late), "tardy_jobs": sum(map(bool, late))}
    return Schedule(machine, start, end, np.zeros_like(start), objectives)
