"""What a search has found, at its end or on the way."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from solver.model.schedule import Schedule

StopReason = Literal["time_limit", "max_iterations", "stall", "target", "optimal", "cancelled"]


@dataclass(frozen=True)
class Result:
    front: Sequence[Schedule]
    """The Pareto front, sorted by the objectives asked; for one objective, the best schedule alone.

    A schedule is the same object in each report that holds it.
    """
    best: Schedule
    """The member of the front with the lowest sum of the objectives asked."""
    lower_bound: float | None
    """Of a single objective; None for a front."""
    optimal: bool
    """True only where the lower bounds prove it."""
    stop_reason: StopReason | None
    """None while the search goes on."""
    seconds: float
    progress: float
    """From 0 to 1: the share of the time limit or of the iterations that is used, whichever is greater."""
    iterations: int
    moves: int
    """Steps of local search, over all threads."""
    seed: int
    threads: int
