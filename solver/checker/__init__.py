"""Checks schedules against their problem. It shares only the data model with the search, and uses no compiled code."""

from solver.checker.rules import Checker, Rule, Violation, broken_rules, check, misstated_objectives
from solver.checker.tables import NONE, Tables, changeover
from solver.checker.timeline import Timeline
from solver.checker.working_time import Times, WorkingTime, gaps, merged, working_times

__all__ = [
    "NONE",
    "Checker",
    "Rule",
    "Tables",
    "Timeline",
    "Times",
    "Violation",
    "WorkingTime",
    "broken_rules",
    "changeover",
    "check",
    "gaps",
    "merged",
    "misstated_objectives",
    "working_times",
]
