"""The river of `auto`: soil on the pairs of each machine, worn by the best paths after their local search."""

from collections.abc import Sequence

import numpy as np

from solver.engine.aims import draw_aim
from solver.engine.front import Front
from solver.engine.pool import Pool
from solver.engine.river import Course
from solver.graph.build import Graph
from solver.graph.path import Aim, Path
from solver.kernels.arrays import MAKESPAN
from solver.kernels.walk import Habit, PairSoil
from solver.parameters import Parameters
from solver.search.budget import Budget
from solver.search.fitted import effort_for
from solver.search.lane import Lane

_HABIT = Habit(False, 1.0, False, 0.0, 0.0)


class PairRiver:
    def __init__(
        self, graph: Graph, parameters: Parameters, budget: Budget, front: Front, starts: Sequence[Path]
    ) -> None:
        self._graph, self._parameters, self._front = graph, parameters, front
        aim = Aim.at(MAKESPAN if MAKESPAN in front.axes else front.axes[0])
        self._effort = effort_for(graph, aim, budget)
        self._pool = Pool(graph, aim, parameters.pool_size or self._effort.pool_size)
        self._starts = sorted(starts, key=aim.cost, reverse=True)[-1:]
        self._seeded = 0

    def chart(self, lane: Lane, progress: float) -> Course:
        pool, depth = self._pool, self._parameters.depth or self._effort.depth
        if len(self._front.axes) > 1 and lane.rng.random() > 0.3:
            aim = draw_aim(self._front, self._graph, lane.rng)
            paths = self._front.paths
            guides = [self._front.best(aim), paths[lane.rng.integers(len(paths))]]
            if lane.rng.random() < 0.2:
                guides = []
            return Course(aim, aim, 200000, guides)
        self._seeded += 1
        if self._starts:
            return Course(pool.aim, pool.aim, depth, start=self._starts.pop())
        guided = self._parameters.learning and self._seeded > pool.size
        return Course(pool.aim, pool.aim, depth, pool.draw(lane.rng, 2) if guided else ())

    def flow(self, lane: Lane, course: Course) -> Path:
        if not course.guides:
            return lane.space.walk(_HABIT._replace(patience=0.5), lane.dice)
        rank = np.array([lane.space.middles(guide) for guide in course.guides])
        option = np.array([guide.option for guide in course.guides])
        flow = lane.rng.dirichlet(np.full(len(rank), 5))
        mode = "gt"
        if mode == "blend":
            rank[:] = flow @ rank
        if mode == "sort":
            return lane.space.evaluate(
                np.argsort(flow @ rank, kind="stable"),
                np.where(lane.rng.random(rank.shape[1]) < flow[0], option[0], option[-1]),
            )
        if mode == "cut":
            t = np.quantile(rank[0], lane.rng.uniform(0.2, 0.8))
            early = rank[0] < t
            rank[:] = np.where(early, rank[0] - 1e9, rank[-1])
            option[:] = np.where(early, option[0], option[-1])
        return lane.space.walk(_HABIT, lane.dice, PairSoil(rank, option, flow, 0.001))

    def wear(self, lane: Lane, drops: Sequence[Path]) -> None:
        """Drops leave no trace before their local search."""

    def learn(self, lane: Lane, course: Course, searched: Sequence[Path], progress: float) -> None:
        if course.aim is self._pool.aim:
            for path in searched:
                self._pool.add(path, progress)
