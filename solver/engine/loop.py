"""The IWD loop, as each thread runs it."""

from collections.abc import Iterable, Iterator
from heapq import nsmallest
from threading import Event, Lock

from solver.engine.front import Front
from solver.engine.river import Course, River
from solver.engine.turns import Turns
from solver.graph.path import Path
from solver.search.breadth_depth import breadth_depth
from solver.search.budget import Budget
from solver.search.fitted import fitted_search
from solver.search.lane import Lane


def _local_search(lane: Lane, course: Course, path: Path) -> Path:
    if lane.parameters.search == "breadth-depth":
        return breadth_depth(lane, path, course.search_aim)
    return fitted_search(lane, path, course.search_aim, course.depth, course.rough)


def _flow(river: River, lane: Lane, course: Course) -> Iterator[Path]:
    for _ in range(lane.parameters.drops):
        if lane.stop.is_set():
            return
        drop = river.flow(lane, course)
        if len(lane.axes) > 1:
            lane.report(drop)
        yield drop


def iterate(river: River, lane: Lane, course: Course) -> list[Path]:
    """One iteration: drops flow, the best of them wear the soil, and local search improves them."""
    parameters = lane.parameters
    if course.start:
        drops = [course.start]
    else:
        kept = max(parameters.elite_drops, parameters.searched_drops)
        drops = nsmallest(kept, _flow(river, lane, course), key=course.aim.cost)
        river.wear(lane, drops)
        if len(lane.axes) == 1:
            lane.report(*drops[:1])
    chosen = drops[: parameters.searched_drops]
    if not parameters.local_search:
        return chosen
    searched = [_local_search(lane, course, drop) for drop in chosen if not lane.stop.is_set()]
    if course.closing and not lane.stop.is_set():
        searched.append(_local_search(lane, course, min(course.closing, *searched, key=course.aim.cost)))
    return searched


class Basin:
    """What the threads of a run share.

    `shown` takes each find at once, for those who watch. In a repeatable run the search must not see a find sooner
    because its thread was faster, so it has a `front` of its own, which takes them in turn.
    """

    def __init__(self, budget: Budget, front: Front, shown: Front) -> None:
        self.budget, self.front, self.shown = budget, front, shown
        self.lock, self.stop, self.news = Lock(), Event(), Event()
        self.improved_at = 0.0
        self.begun = self.iterations = 0
        self._turns = Turns(budget.threads, strict=budget.repeatable)

    def publish(self, paths: Iterable[Path]) -> None:
        with self.lock:
            for path in paths:
                if self.shown.offer(path):
                    self.improved_at = self.budget.elapsed()
                    self.news.set()

    def run(self, river: River, lane: Lane) -> None:
        course: Course | None = None
        searched: list[Path] = []
        try:
            while True:
                with self._turns.take(lane.number), self.lock:
                    progress = self.budget.progress(self.begun)
                    while lane.found:
                        self.front.offer(lane.found.pop())
                    if course:
                        river.learn(lane, course, searched, progress)
                        self.iterations += 1
                    if self.stop.is_set() or self.begun == self.budget.iterations:
                        return
                    self.begun += 1
                    course, lane.known = river.chart(lane, progress), self.front.points
                searched = iterate(river, lane, course)
        finally:
            self._turns.leave(lane.number)
