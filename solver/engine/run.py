"""One run of the engine: its first schedules, its threads, and the watch over them."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from solver.engine.dispatching import dispatch
from solver.engine.edge_river import EdgeRiver
from solver.engine.front import Front
from solver.engine.horizon import with_calendars
from solver.engine.loop import Basin
from solver.engine.pair_river import PairRiver
from solver.engine.river import River
from solver.engine.schedules import LazySchedules, Timetabler
from solver.engine.stops import Cancelled, Reached, Stall, Status, Stop, TimeLimit
from solver.graph.bounds import lower_bounds
from solver.graph.build import build_graph
from solver.graph.path import Path, axes_of, divisors, score
from solver.graph.plans import objectives_of, paths_along
from solver.graph.workspace import Workspace
from solver.kernels.arrays import FAR, MAKESPAN
from solver.kernels.chance import new_dice
from solver.kernels.walk import plain_habit
from solver.model.problem import Problem
from solver.model.result import Result, StopReason
from solver.model.schedule import Objective, Plan
from solver.parameters import Parameters
from solver.search.budget import Budget
from solver.search.lane import Lane
from solver.search.stability import Stability

_WATCH_SECONDS = 0.02
_REPORT_SECONDS = 0.1
_SETTLING_SHARE = 0.04


@dataclass(frozen=True)
class Request:
    """The arguments of `solve`, checked and complete."""

    problem: Problem
    objectives: Sequence[Objective]
    parameters: Parameters
    time_limit: float
    max_iterations: int | None = None
    stall_seconds: float | None = None
    target: float | None = None
    seed: int = 0
    threads: int = 1
    start_from: Sequence[Plan] = ()
    stay_near: Plan | None = None
    max_front_points: int = 1
    on_progress: Callable[[Result], None] | None = None
    cancelled: Callable[[], bool] | None = None


class Run:
    def __init__(self, request: Request) -> None:
        self.request, self.axes = request, axes_of(request.objectives)
        settling = min(1.0, _SETTLING_SHARE * request.time_limit) if request.stay_near else 0
        self.budget = Budget(
            request.time_limit - settling, request.max_iterations, request.threads, request.stall_seconds
        )
        self.rng = np.random.default_rng(request.seed)
        self.plans = [*filter(None, [request.stay_near]), *request.start_from]
        self.graph, self._within_horizon = with_calendars(build_graph(request.problem), self.plans, new_dice(self.rng))
        self.stability = Stability(self.graph, request.stay_near, self.axes) if request.stay_near else None
        self.timetabler = Timetabler(self.graph, self.stability)
        self.bounds = lower_bounds(self.graph, self.axes)
        front = self._new_front()
        self.basin = Basin(self.budget, front, self._new_front() if self.budget.repeatable else front)
        self.lanes: list[Lane] = []
        self._stops = self._stop_rules()

    def solve(self) -> Result:
        starts = self._first_paths()
        reason = self._stop_reason() or self._search(starts)
        return self._result(self._settled(self.stability) if self.stability else self.basin.front, reason)

    def _settled(self, stability: Stability) -> Front:
        request, front, space = self.request, self._new_front(), Workspace(self.graph)

        def out_of_time() -> bool:
            return self.budget.elapsed() >= request.time_limit or bool(request.cancelled and request.cancelled())

        for path in sorted(self.basin.front.thinned(request.max_front_points), key=score(self.graph, self.axes).cost):
            front.offer(path if out_of_time() else stability.settle(space, path, out_of_time))
        return front

    def _new_front(self) -> Front:
        return Front(self.axes, score(self.graph, self.axes), max(self.request.max_front_points, 100))

    def _stop_rules(self) -> list[Stop]:
        request = self.request
        stops: list[Stop] = [Cancelled(request.cancelled)] if request.cancelled else []
        if request.target is not None:
            stops.append(Reached(np.array([request.target]), "target"))
        stops.append(Reached((self.bounds / divisors(self.graph))[self.axes], "optimal"))
        if request.stall_seconds is not None:
            stops.append(Stall(request.stall_seconds))
        return [*stops, TimeLimit(self.budget.seconds)]

    def _first_paths(self) -> list[Path]:
        """The plans given, then dispatching rules. A plan comes first, so that it stays unless it is beaten."""
        space = Workspace(self.graph)
        rules = dispatch(space, self.axes, new_dice(self.rng))
        # The published algorithms know no dispatching rules: their first schedule is a drop's on unworn soil.
        first = (
            next(rules) if self.request.parameters.soil == "pairs" else space.walk(plain_habit(1.0), new_dice(self.rng))
        )
        if self._within_horizon and first.values[MAKESPAN] == np.inf:
            first = self._within_horizon
        planned: list[Path] = []
        for plan in self.plans:
            if not (planned and self._stop_reason()):
                paths = paths_along(space, plan, first)
                self._admit(*paths)
                planned += [path for path in paths if path.values[MAKESPAN] < np.inf]
        self._admit(first)
        self._report()
        while self.request.parameters.soil == "pairs" and not self._stop_reason() and (path := next(rules, None)):
            self._admit(path)
        return planned

    def _admit(self, *paths: Path) -> None:
        self.basin.publish(paths)
        for path in paths:
            self.basin.front.offer(path)

    def _search(self, starts: Sequence[Path]) -> StopReason:
        request, basin = self.request, self.basin
        river: River = (
            PairRiver(self.graph, request.parameters, self.budget, basin.front, starts)
            if request.parameters.soil == "pairs"
            else EdgeRiver(request.parameters, basin.front)
        )
        enough = self.bounds.copy()
        if request.target is not None:
            enough[self.axes] = np.maximum(enough, np.clip(request.target * divisors(self.graph), -FAR, FAR))[self.axes]
        self.lanes = [
            Lane(
                number,
                Workspace(self.graph),
                request.parameters,
                self.budget,
                self.axes,
                enough,
                rng,
                basin.stop,
                basin.publish,
                basin.front.points,
            )
            for number, rng in enumerate(self.rng.spawn(request.threads))
        ]
        with ThreadPoolExecutor(request.threads, "drops") as threads:
            try:
                running = [threads.submit(basin.run, river, lane) for lane in self.lanes]
                for future in running:
                    future.add_done_callback(lambda _: basin.news.set())
                reported = self.budget.elapsed()
                while not (reason := self._stop_reason()):
                    # A thread that failed raises here.
                    if len([future.result() for future in running if future.done()]) == len(running):
                        return self._stop_reason() or "max_iterations"
                    if self.budget.elapsed() - reported >= _REPORT_SECONDS:
                        self._report()
                        reported = self.budget.elapsed()
                    basin.news.wait(_WATCH_SECONDS)
                    basin.news.clear()
            finally:
                basin.stop.set()
        for future in running:
            future.result()
        return reason

    def _stop_reason(self) -> StopReason | None:
        with self.basin.lock:
            values = (self.basin.shown.best().values / divisors(self.graph))[self.axes]
        status = Status(self.budget.elapsed(), self.basin.improved_at, values)
        return next((stop.reason for stop in self._stops if stop(status)), None)

    def _report(self) -> None:
        if self.request.on_progress:
            self.request.on_progress(self._result(self.basin.shown, None))

    def _result(self, front: Front, reason: StopReason | None) -> Result:
        request = self.request
        with self.basin.lock:
            paths, best = front.thinned(request.max_front_points), front.best()
        counted = self.basin.iterations / request.max_iterations if request.max_iterations else 0
        single = len(self.axes) == 1
        return Result(
            front=LazySchedules(paths, self.timetabler),
            best=self.timetabler(best),
            lower_bound=objectives_of(self.graph, self.bounds)[request.objectives[0]] if single else None,
            optimal=bool((best.values <= self.bounds)[self.axes].all()),
            stop_reason=reason,
            seconds=self.budget.elapsed(),
            progress=min(1.0, max(self.budget.elapsed() / request.time_limit, counted)),
            iterations=self.basin.iterations,
            moves=sum(lane.moves for lane in self.lanes),
            seed=request.seed,
            threads=request.threads,
        )
