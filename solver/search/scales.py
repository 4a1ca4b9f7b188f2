"""How large things are in a shop, so that no setting depends on its unit of time."""

import numpy as np

from solver.graph.build import Graph
from solver.graph.path import Aim
from solver.kernels.arrays import FLOW_TIME, MAKESPAN, MAX_TARDINESS, TARDINESS, TARDY_JOBS, VALUE_COUNT, Floats
from solver.kernels.price import Price


def typical_duration(graph: Graph) -> float:
    return max(1.0, float(graph.shortest.mean()))


def step_sizes(graph: Graph) -> Floats:
    """By how much a small move tends to change each objective."""
    duration, sizes = typical_duration(graph), np.empty(VALUE_COUNT)
    sizes[[MAKESPAN, MAX_TARDINESS]] = duration * 0.25
    sizes[FLOW_TIME] = duration
    sizes[TARDINESS] = duration * max(1.0, float(graph.goals.weight.mean()))
    sizes[TARDY_JOBS] = 0.15
    return sizes


def price_of(graph: Graph, aim: Aim) -> Price:
    return Price(aim.weights, 5.0 * typical_duration(graph))
