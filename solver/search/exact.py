"""Annealing and tabu search with exact timing, for any aim in any shop."""

import numpy as np

from solver.graph.build import Graph
from solver.graph.path import Aim, Path
from solver.kernels.archive import Archive
from solver.kernels.arrays import VALUE_COUNT
from solver.kernels.exact import Descent, exact_search
from solver.kernels.neighbours import Odds
from solver.kernels.trial import MOST_STEPS, Trial
from solver.search.lane import Lane
from solver.search.scales import price_of, step_sizes

_LARGEST_SWEEP = 3_000
_ARCHIVE_CELLS = 4_000_000
_TABU_SAMPLE = 15
_HOPE = 5.0
_AMONG_FEW_JOBS = Odds(0.1, other_machine=0.4, exchange=0.4, overtake=0.4, leap=0.05, nudge=0.2, farther=0.3, reach=6.0)
_AMONG_MANY_JOBS = _AMONG_FEW_JOBS._replace(overtake=0.2, leap=0.3, nudge=0.5, reach=30.0)
# Tabu search remembers the best of its trials as one step.
_SINGLE_STEPS = _AMONG_FEW_JOBS._replace(exchange=0.0, overtake=0.0, leap=0.0, nudge=0.0)


def has_many_jobs(graph: Graph) -> bool:
    """Then which jobs give way decides more than how single operations interleave."""
    return len(graph.goals.due) >= 30


def trial_cost(graph: Graph) -> float:
    return (graph.size + 200) * (1 if graph.rules.plain else 2)


def tabu_step_cost(graph: Graph) -> float:
    return trial_cost(graph) * _TABU_SAMPLE


def new_trial(graph: Graph) -> Trial:
    nodes = len(graph.rules.ready)
    return Trial(
        sweep=graph.rules.plain and graph.size <= _LARGEST_SWEEP,
        step=np.zeros((MOST_STEPS, 3), np.uint32),
        undo=np.zeros((MOST_STEPS, 3), np.uint32),
        touched=np.zeros(3 * MOST_STEPS, np.uint32),
        stale=np.zeros(nodes, np.bool_),
        retimed=np.zeros(nodes, np.uint32),
        old_finish=np.zeros(nodes, np.int64),
        old_worked=np.zeros(nodes, np.int64),
    )


def _new_archive(lane: Lane) -> Archive:
    n, columns = lane.space.graph.size, [min(k, len(lane.axes) - 1) for k in range(3)]
    room = 1 if len(lane.axes) == 1 else min(500, max(8, _ARCHIVE_CELLS // n))
    known = lane.known[:: len(lane.known) // room + 1] if len(lane.axes) > 1 else lane.known
    rows = len(known) + room
    point = np.empty((rows, 3))
    point[: len(known)] = known[:, columns]
    x, y, z = (lane.axes[column] for column in columns)
    return Archive(
        axes=(x, y, z),
        size=np.array([len(known)]),
        point=point,
        shelf=np.arange(rows),
        fresh=np.zeros(rows, np.bool_),
        values=np.empty((rows, VALUE_COUNT)),
        order=np.empty((rows, n), np.uint32),
        option=np.empty((rows, n), np.uint32),
    )


class ExactSearch:
    """It works in the lane's workspace, which nothing else may use between `start` and `best`."""

    def __init__(self, lane: Lane, aim: Aim) -> None:
        graph = lane.space.graph
        self.lane, self.trial, self.archive = lane, new_trial(graph), _new_archive(lane)
        effect = aim.weights * step_sizes(graph)
        self.unit = float(effect.sum())
        """The cost of a small move, in which temperatures are given."""
        self.descent = Descent(
            price=price_of(graph, aim),
            focus=effect / self.unit,
            # A small shop has time to see each trial to its end, so its front misses nothing.
            hope=_HOPE * self.unit if graph.size > 100 else np.inf,
            odds=_AMONG_MANY_JOBS if has_many_jobs(graph) else _AMONG_FEW_JOBS,
            cost=np.empty(2),
            values=np.empty(VALUE_COUNT),
            path=np.zeros(graph.size + 1, np.uint32),
            expiry=np.zeros(graph.size + 1, np.int64),
            best_order=np.empty(graph.size, np.uint32),
            best_option=np.empty(graph.size, np.uint32),
        )

    def start(self, path: Path) -> None:
        path = self.lane.space.by_time(path)
        self.descent.best_order[:], self.descent.best_option[:] = path.order, path.option
        self.descent.cost[:], self.descent.expiry[:] = np.inf, 0

    def advance(self, trials: int, temperature: float = 0.0, sample: int = 0) -> None:
        lane, archive = self.lane, self.archive
        descent = self.descent._replace(odds=_SINGLE_STEPS) if sample else self.descent
        exact_search(*lane.space.shop, self.trial, descent, archive, lane.dice, trials, temperature, sample)
        lane.moves += trials
        if shelves := np.flatnonzero(archive.fresh).tolist():
            lane.report(
                *(Path(archive.order[s].copy(), archive.option[s].copy(), archive.values[s].copy()) for s in shelves)
            )
            archive.fresh[:] = False

    def current(self) -> Path:
        return self.lane.space.evaluate(self.lane.space.seq.order, self.lane.space.seq.option)

    def best(self) -> Path:
        return self.lane.space.evaluate(self.descent.best_order, self.descent.best_option)

    def neighbour(self, path: Path) -> Path:
        self.start(path)
        self.advance(2, np.inf)
        return self.current()

    def tabu(self, path: Path, steps: int) -> Path:
        self.start(path)
        for some, _ in self.lane.slices(steps, tabu_step_cost(self.lane.space.graph)):
            self.advance(some * (_TABU_SAMPLE + 1), sample=_TABU_SAMPLE)
        return self.best()

    def anneal(self, path: Path, trials: int, hot: float, cold: float) -> Path:
        self.start(path)
        for some, share in self.lane.slices(
            trials, trial_cost(self.lane.space.graph), at_least=min(16, trials // 4000 + 4)
        ):
            self.advance(some, self.unit * hot * (cold / hot) ** share)
        return self.best()
