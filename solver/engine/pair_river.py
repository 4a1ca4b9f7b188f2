"""The river of `auto`: soil on the pairs of operations, worn by elite paths after their local search.

A path wears the direction in which it takes a pair, and the deeper the further apart it has the two. The soil from a
to b is thus the weighted mean of time(a) - time(b) over the paths that wear it. It is a difference of two numbers per
operation, so nothing is stored for each pair. A drop that always takes the edge with the least soil keeps every pair
on which its paths agree, and settles the others between them.
"""

from collections import deque
from collections.abc import Sequence

import numpy as np

from solver.engine.aims import draw_aim
from solver.engine.front import Front
from solver.engine.pool import Pool
from solver.engine.river import Course
from solver.graph.build import Graph
from solver.graph.path import Aim, Path, score
from solver.kernels.arrays import MAKESPAN
from solver.kernels.walk import plain_habit
from solver.parameters import Parameters
from solver.search.balance import balanced_rule
from solver.search.budget import Budget
from solver.search.fitted import effort_for
from solver.search.lane import Lane
from solver.search.scales import typical_duration

_UNWORN, _EAGER = plain_habit(patience=0.5), plain_habit(patience=0.0)
_SILT = 0.6
"""The spread of a job's silt, in durations."""

# Of a front's search: the share that goes to its first corner until this progress, and after it.
_CORNER_UNTIL, _CORNER_FIRST, _CORNER_LATER = 0.2, 0.8, 0.1
_CORNER_SHARE = _CORNER_UNTIL * _CORNER_FIRST + (1 - _CORNER_UNTIL) * _CORNER_LATER
# How often its other iterations begin on unworn soil (at first), with the front's best point, and with one path alone.
_ANEW, _FROM_FRONT, _ALONE = 0.2, 0.5, 0.2
_RECENT_PATHS = 60


class PairRiver:
    def __init__(
        self, graph: Graph, parameters: Parameters, budget: Budget, front: Front, plans: Sequence[Path]
    ) -> None:
        self._graph, self._parameters, self._front = graph, parameters, front
        aim = Aim.at(MAKESPAN if MAKESPAN in front.axes else front.axes[0])
        self._effort = effort_for(graph, aim, budget, 1 if len(front.axes) == 1 else _CORNER_SHARE)
        self._front_effort = effort_for(graph, score(graph, front.axes), budget, 1 - _CORNER_SHARE)
        self._pool = Pool(graph, aim)
        self._may_balance = graph.rules.plain and aim.only == MAKESPAN and not graph.flexible
        self._plans = set(plans)
        self._start = min(plans, key=aim.cost, default=front.best(aim))
        self._recent: deque[Path] = deque(maxlen=_RECENT_PATHS)
        self._charted = 0
        self._corner_credit = 0.0

    def chart(self, lane: Lane, progress: float) -> Course:
        if len(self._front.axes) == 1:
            return self._for_pool(lane, progress)
        # The corner comes first, since the rest of the front grows best out of its paths.
        share = _CORNER_FIRST if progress < _CORNER_UNTIL else _CORNER_LATER
        if self._corner_credit >= 0:
            self._corner_credit -= self._effort.work * (1 - share)
            return self._for_pool(lane, progress)
        self._corner_credit += self._front_effort.work * share
        return self._for_front(lane, progress)

    def _pool_size(self, progress: float) -> int:
        return self._parameters.pool_size or self._effort.pool_size_at(progress)

    def _for_pool(self, lane: Lane, progress: float) -> Course:
        pool, size = self._pool, self._pool_size(progress)
        depth = self._parameters.depth or self._effort.depth_at(progress)
        self._charted += 1
        if size == 1 and self._parameters.local_search:
            start = min([*pool.paths, self._front.best(pool.aim)], key=pool.aim.cost)
            return Course(pool.aim, pool.aim, depth, start=start, rough=not pool.paths and start not in self._plans)
        if self._charted == 1:
            return Course(pool.aim, pool.aim, depth, start=self._start, rough=self._start not in self._plans)
        guided = self._parameters.learning and self._charted > size
        guides = pool.draw(lane.rng, 2) if guided else []
        # Balance helps where work flows in stages, and hardly elsewhere. The pool finds out which it is.
        balanced = self._may_balance and self._charted % 2 == 0
        return Course(pool.aim, pool.aim, depth, guides, rough=not guides, balanced=balanced)

    def _for_front(self, lane: Lane, progress: float) -> Course:
        rng, depth = lane.rng, self._parameters.depth or self._front_effort.depth
        aim = draw_aim(self._front, self._graph, rng)
        best = self._front.best(aim)
        if self._front_effort.pool_size == 1 and self._parameters.local_search:
            return Course(aim, aim, depth, start=best, rough=not self._plans and progress < 2 * _CORNER_UNTIL)
        if rng.random() < _ANEW * (1 - progress) or not self._parameters.learning:
            return Course(aim, aim, depth, rough=True)
        ranked = sorted([*self._recent, *self._pool.paths] or [best], key=aim.cost)
        first, second = (ranked[int(len(ranked) * rng.random() ** 3)] for _ in range(2))
        if rng.random() < _FROM_FRONT:
            first = best
        if rng.random() < _ALONE:
            return Course(aim, aim, depth, start=first)
        return Course(aim, aim, depth, [first, second])

    def flow(self, lane: Lane, course: Course) -> Path:
        graph, rng = self._graph, lane.rng
        if not course.guides:
            if course.balanced:
                return lane.space.walk(_EAGER, lane.dice, balanced_rule(graph, lane.dice))
            return lane.space.walk(_UNWORN, lane.dice)
        jobs, paths = len(graph.goals.due), len(course.guides)
        # Each job has its own weights, and its own silt, so a drop can take whole jobs from either path.
        weight = rng.dirichlet(np.ones(paths), jobs)[graph.job].T
        silt = rng.normal(0, _SILT * typical_duration(graph), jobs)[graph.job]
        height = (weight * [lane.space.middles(guide) for guide in course.guides]).sum(axis=0) + silt
        followed = (rng.random(graph.size) > weight.cumsum(axis=0)[:-1]).sum(axis=0)
        return lane.space.in_order_of(height, np.choose(followed, [guide.option for guide in course.guides]))

    def wear(self, lane: Lane, drops: Sequence[Path]) -> None:
        """Drops leave no trace before their local search."""

    def learn(self, lane: Lane, course: Course, searched: Sequence[Path], progress: float) -> None:
        for path in searched:
            if course.aim is self._pool.aim:
                self._pool.add(path, self._pool_size(progress), progress)
            else:
                self._recent.append(path)
