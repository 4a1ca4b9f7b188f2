"""Tiny runs that between them call every kernel, so that no real run waits for a compiler."""

from solver.engine.run import Request, Run
from solver.model.problem import Problem
from solver.presets import configure

# No bound proves this shop's optimum, so each run gets as far as its local search.
_ROUTES = [[(0, 3), (1, 2), (2, 2)], [(0, 2), (2, 1), (1, 4)], [(1, 4), (2, 3)]]


def rehearse() -> None:
    problem = Problem.from_routes(_ROUTES)
    plan = None
    for algorithm in ("eiwd", "auto"):
        parameters = configure(algorithm, ["makespan"], {"drops": 1, "breadth": 1, "depth": 10})
        request = Request(problem, ["makespan"], parameters, 3600, 2, None, None, 0, 1, (), plan, 1, None, None)
        plan = Run(request).solve().best
