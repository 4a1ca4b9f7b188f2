"""Directions in which to push a front."""

import numpy as np

from solver.engine.front import Front
from solver.graph.build import Graph
from solver.graph.path import Aim
from solver.kernels.arrays import MAKESPAN, VALUE_COUNT
from solver.search.scales import step_sizes

# Annealing favours sums over jobs, which nearly every move changes, so the makespan needs more than its share.
_MAKESPAN_WEIGHT = 1.5


def draw_aim(front: Front, graph: Graph, rng: np.random.Generator) -> Aim:
    """Random weights, on objectives scaled to the front's own extent."""
    weights = np.zeros(VALUE_COUNT)
    extent = np.ptp(front.points, axis=0) + 2 * step_sizes(graph)[front.axes]
    weights[front.axes] = rng.dirichlet(np.ones(len(front.axes))) / extent
    weights[MAKESPAN] *= _MAKESPAN_WEIGHT
    return Aim(weights)
