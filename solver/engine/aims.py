"""Directions in which to push a front."""

import numpy as np

from solver.engine.front import Front
from solver.graph.build import Graph
from solver.graph.path import Aim
from solver.kernels.arrays import MAKESPAN, VALUE_COUNT
from solver.search.exact import step_sizes


def draw_aim(front: Front, graph: Graph, rng: np.random.Generator) -> Aim:
    """Random weights, on objectives scaled to the front's own extent."""
    weights = np.zeros(VALUE_COUNT)
    extent = np.ptp(front.points, axis=0) + step_sizes(graph)[front.axes] * 2
    weights[front.axes] = (rng.dirichlet(np.full(len(front.axes), 1.0)) + 0.005) / extent
    weights[MAKESPAN] *= 1.5
    return Aim(weights)
