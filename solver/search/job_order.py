"""Local search on the order of whole jobs."""

import math
from collections.abc import Iterator

import numpy as np

from solver.graph.build import Graph
from solver.graph.path import Aim, Path
from solver.kernels.arrays import FAR, VALUE_COUNT, Nodes
from solver.kernels.insertion import Insertion, anneal_job_order
from solver.search.lane import Lane
from solver.search.scales import price_of, step_sizes, typical_duration

_FLUID_SHARE = 0.7
# For setups and gaps that stay empty.
_SWELL = 1.2
# What putting one operation in costs, in operations timed.
_FLUID_COST, _REAL_COST = 12, 40


def _new_insertion(graph: Graph, aim: Aim, jobs: Nodes) -> Insertion:
    routes = graph.routes
    room = np.bincount(routes.option_machine, minlength=graph.machine_count) + 2
    least_work = np.full(graph.machine_count, FAR // 2)
    np.minimum.at(least_work, routes.option_machine, routes.option_duration)
    return Insertion(
        price=price_of(graph, aim),
        thrift=2.0,
        swell=0.0,
        wait=0,
        reach=len(jobs) / 2 + 1,
        jobs=jobs,
        tried=jobs.copy(),
        best_jobs=jobs.copy(),
        job_of=graph.job,
        cost=np.full(2, np.inf),
        values=np.empty(VALUE_COUNT),
        first_gap=np.cumsum(room) - room,
        end_gap=np.zeros_like(room),
        gap=np.zeros((room.sum(), 4), np.int64),
        least_work=least_work,
        placed=np.zeros(len(jobs), np.bool_),
        pending=np.zeros(len(routes.part) + 2, np.uint32),
    )


def search_job_order(lane: Lane, path: Path, aim: Aim, work: float, share: float) -> Path:
    """Start from the order in which a path completes its jobs, and take at most `share` of the time that is left."""
    space, graph = lane.space, lane.space.graph
    unit = float(aim.weights @ step_sizes(graph))

    def anneal(state: Insertion, cost: float, part: float, hot: float, cold: float) -> Iterator[float]:
        cost *= graph.size
        for trials, done in lane.slices(math.ceil(part * work / cost), cost, at_least=8, share=part * share):
            anneal_job_order(*space.shop, state, lane.dice, trials, unit * hot * (cold / hot) ** done)
            lane.moves += trials
            yield float(state.cost.min())

    jobs = np.argsort(space.middles(path)[graph.goals.last_operation], kind="stable").astype(np.uint32)
    real = _new_insertion(graph, aim, jobs)
    fluid = real._replace(swell=_SWELL, wait=int(typical_duration(graph) / 2), cost=real.cost.copy())

    def decoded(order: Nodes) -> Path:
        anneal_job_order(*space.shop, real._replace(best_jobs=order), lane.dice, 0, 0.0)
        found = space.in_order_of(space.times.finish[: graph.size], space.seq.option)
        lane.report(found)
        return found

    for state, stage in (fluid, (_FLUID_COST, _FLUID_SHARE, 6, 0.5)), (real, (_REAL_COST, 1 - _FLUID_SHARE, 5, 1)):
        state.jobs[:], least = state.best_jobs, np.inf
        for cost in anneal(state, *stage):
            if cost < least:
                least, path = cost, min(path, decoded(state.best_jobs), key=aim.cost)
    return path
