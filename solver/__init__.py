"""Job shop scheduling with Intelligent Water Drops. Importing this package does not load Numba; `solve` does."""

from solver.checker import Checker, Violation, check
from solver.compilation import compile_kernels
from solver.model.problem import Calendar, Fixed, Job, Machine, Operation, Option, Problem, Span
from solver.model.result import Result, StopReason
from solver.model.schedule import DUE_DATE_OBJECTIVES, OBJECTIVES, UNPLANNED, Objective, Plan, Schedule
from solver.parameters import Parameters
from solver.presets import ALGORITHMS, Algorithm, SettingError, configure
from solver.solve import solve, usable_cores

__all__ = [
    "ALGORITHMS",
    "DUE_DATE_OBJECTIVES",
    "OBJECTIVES",
    "UNPLANNED",
    "Algorithm",
    "Calendar",
    "Checker",
    "Fixed",
    "Job",
    "Machine",
    "Objective",
    "Operation",
    "Option",
    "Parameters",
    "Plan",
    "Problem",
    "Result",
    "Schedule",
    "SettingError",
    "Span",
    "StopReason",
    "Violation",
    "check",
    "compile_kernels",
    "configure",
    "solve",
    "usable_cores",
]
