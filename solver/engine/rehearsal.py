"""Tiny runs that between them call every kernel, so that no real run waits for a compiler."""

from solver.engine.run import Request, Run
from solver.graph.path import Aim
from solver.kernels.arrays import MAKESPAN
from solver.model.problem import Problem
from solver.model.schedule import Plan
from solver.presets import configure
from solver.search.balance import balanced_rule
from solver.search.job_order import search_job_order
from solver.search.stability import Stability
from solver.search.windows import Framing, search_windows

# No bound proves this shop's optimum, so the run gets as far as its local search.
_ROUTES = [[(0, 3), (1, 2), (2, 2)], [(0, 2), (2, 1), (1, 4)], [(1, 4), (2, 3)]]


def rehearse() -> None:
    parameters = configure("eiwd", ["makespan"], {"drops": 1, "breadth": 1, "depth": 10})
    run = Run(Request(Problem.from_routes(_ROUTES), ["makespan"], parameters, time_limit=3600, max_iterations=1))
    schedule = run.solve().best
    # Only replans, and larger shops, come to these by themselves.
    [lane], path = run.lanes, run.basin.front.best()
    lane.stop.clear()
    Stability(run.graph, Plan(schedule.machine, -schedule.start), run.axes).settle(lane.space, path, lambda: False)
    search_job_order(lane, path, Aim.at(MAKESPAN), 1.0, 1.0)
    search_windows(lane, path, Aim.at(MAKESPAN), 1, Framing(width=4, moves=1))
    balanced_rule(run.graph, lane.dice)
