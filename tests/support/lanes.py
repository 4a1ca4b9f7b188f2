"""One thread of the engine, for tests that drive its parts by hand."""

from threading import Event

import numpy as np

from solver.graph.workspace import Workspace
from solver.search.budget import Budget
from solver.search.lane import Lane


def lone_lane(graph, parameters, front, iterations=100):
    return Lane(
        number=0,
        space=Workspace(graph),
        parameters=parameters,
        budget=Budget(600, iterations, 1),
        axes=front.axes,
        enough=np.zeros(5),
        rng=np.random.default_rng(1),
        stop=Event(),
        publish=lambda paths: [front.offer(path) for path in paths],
        known=front.points,
    )
