"""Local search on the order of whole jobs."""

from collections.abc import Iterator

import numpy as np

from solver.graph.path import Aim, Path
from solver.kernels.arrays import FAR, VALUE_COUNT
from solver.kernels.insertion import Insertion, anneal_job_order
from solver.search.exact import price_of, step_sizes, typical_duration
from solver.search.lane import Lane


def decoding_cost(size: int) -> float:
    return 30.0 * (size + 10)


def search_job_order(lane: Lane, path: Path, aim: Aim, trials: int, share: float) -> Path:
    """Start from the order in which a path completes its jobs, and take at most `share` of the time that is left."""
    space, graph = lane.space, lane.space.graph
    routes, n = graph.routes, graph.size
    jobs = np.argsort(space.middles(path)[graph.goals.last_operation], kind="stable").astype(np.uint32)
    room = np.bincount(routes.option_machine, minlength=graph.machine_count) + 2
    least_work = np.full(graph.machine_count, FAR // 2)
    np.minimum.at(least_work, routes.option_machine, routes.option_duration)
    state = Insertion(
        price=price_of(graph, aim),
        thrift=2.0,
        reach=len(jobs) * 0.5 + 1.0,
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
        swell=0.0,
        wait=0,
        placed=np.zeros(len(jobs), np.bool_),
        pending=np.zeros(len(jobs) + 1, np.uint32),
    )
    unit = float(aim.weights @ step_sizes(graph))

    def cooling(steps: int, cost: float, hot: float, cold: float, part: float) -> Iterator[tuple[int, float]]:
        for some, done in lane.slices(1 + steps, cost, at_least=8, share=part):
            lane.moves += some
            yield some, unit * hot * (cold / hot) ** done

    fluid = state._replace(swell=1.2, wait=int(typical_duration(graph) / 2), cost=state.cost.copy())
    part = 0.7
    for some, temperature in cooling(int(4 * part * trials), decoding_cost(n) / 4, 6, 0.5, part * share):
        anneal_job_order(*space.shop, fluid, lane.dice, some, temperature)
    state.jobs[:] = state.best_jobs
    reported = np.inf
    for some, temperature in cooling(int((1 - part) * trials), decoding_cost(n), 5, 1, (1 - part) * share):
        anneal_job_order(*space.shop, state, lane.dice, some, temperature)
        if state.cost.min() < reported:
            reported = float(state.cost.min())
            path = space.in_order_of(space.times.finish[:n], space.seq.option)
            lane.report(path)
    return path
