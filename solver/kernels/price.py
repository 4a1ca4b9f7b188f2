"""What a schedule costs a search: the objectives, with slopes added where they are flat."""

from typing import NamedTuple

import numpy as np

from solver.kernels.arrays import FLOW_TIME, TARDINESS, TARDY_JOBS, VALUE_COUNT, Floats, Goals, Ints
from solver.kernels.jit import inlined


class Price(NamedTuple):
    weights: Floats
    """What each objective costs."""
    near_miss: float
    """The lateness at which a tardy job costs half way between its least and its most."""


@inlined
def cost_of(price: Price, goals: Goals, finish: Ints, values: Floats) -> float:
    cost = 0.0
    for k in range(VALUE_COUNT):
        cost += price.weights[k] * values[k]
    if price.weights[TARDY_JOBS] > 0:
        # This slope draws near misses in, and gives up on jobs that are far too late.
        for job in range(len(goals.due)):
            late = max(0, finish[goals.last_operation[job]] - goals.due[job])
            cost += price.weights[TARDY_JOBS] * (late / (late + price.near_miss) - 0.75 * (late > 0))
    return cost if values[0] < np.inf else np.inf


@inlined
def job_cost(price: Price, goals: Goals, job: int, completion: int) -> float:
    """One job's share of the terms that are sums over jobs."""
    late = max(0, completion - goals.due[job])
    cost: float = price.weights[TARDINESS] * goals.weight[job] * late + price.weights[FLOW_TIME] * completion
    if price.weights[TARDY_JOBS] > 0:
        cost += price.weights[TARDY_JOBS] * (late / (late + price.near_miss) + 0.25 * (late > 0))
    return cost
