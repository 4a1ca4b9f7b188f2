"""Tiny runs that between them call every kernel, so that no real run waits for a compiler."""

from solver.engine.run import Request, Run
from solver.graph.path import Aim
from solver.kernels.arrays import MAKESPAN
from solver.model.problem import Problem
from solver.presets import configure
from solver.search.job_order import search_job_order

# No bound proves this shop's optimum, so each run gets as far as its local search.
_ROUTES = [[(0, 3), (1, 2), (2, 2)], [(0, 2), (2, 1), (1, 4)], [(1, 4), (2, 3)]]


def rehearse() -> None:
    problem = Problem.from_routes(_ROUTES)
    plan = None
    for algorithm in ("eiwd", "auto"):
        parameters = configure(algorithm, ["makespan"], {"drops": 1, "breadth": 1, "depth": 10})
        request = Request(problem, ["makespan"], parameters, 3600, 2, None, None, 0, 1, (), plan, 1, None, None)
        run = Run(request)
        plan = run.solve().best
    # Only shops with many jobs come to this search by themselves.
    [lane] = run.lanes
    lane.stop.clear()
    search_job_order(lane, run.basin.front.best(), Aim.at(MAKESPAN), 1, 1.0)
