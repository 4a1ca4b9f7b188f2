"""Job shop scheduling with Intelligent Water Drops. Importing this package does not load Numba; `solve` does."""

from solver.model.problem import Calendar, Fixed, Job, Machine, Operation, Option, Problem, Span
from solver.model.result import Result, StopReason
from solver.model.schedule import DUE_DATE_OBJECTIVES, OBJECTIVES, UNPLANNED, Objective, Plan, Schedule

__all__ = [
    "DUE_DATE_OBJECTIVES",
    "OBJECTIVES",
    "UNPLANNED",
    "Calendar",
    "Fixed",
    "Job",
    "Machine",
    "Objective",
    "Operation",
    "Option",
    "Plan",
    "Problem",
    "Result",
    "Schedule",
    "Span",
    "StopReason",
]
