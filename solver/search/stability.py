"""Among equally good schedules, the one that moves least from an earlier plan."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from solver.graph.build import Graph
from solver.graph.path import Aim, Path
from solver.graph.plans import loaded_schedule, options_in, paths_along
from solver.graph.workspace import Workspace
from solver.kernels.arrays import FAR, FLOW_TIME, MAKESPAN, MAX_TARDINESS, TARDINESS, TARDY_JOBS, VALUE_COUNT, Ints
from solver.kernels.holding import hold, send_back
from solver.model.schedule import UNPLANNED, Plan, Schedule
from solver.search.exact import new_trial
from solver.search.scales import price_of

_SPLICES = 12
_ROUNDS = 20
_OPERATIONS_PER_CALL = 200


class Stability:
    def __init__(self, graph: Graph, plan: Plan, axes: Sequence[int]) -> None:
        self._graph, self._plan, self._axes = graph, plan, list(axes)
        self._old = options_in(graph, plan), plan.start[graph.row].astype(np.int64)

    def schedule(self, space: Workspace, path: Path) -> Schedule:
        """The path's schedule, with nothing pulled forward that would gain nothing by it."""
        space.load(path)
        deadline, values = (
            np.full(len(space.times.finish), min(self._graph.rules.horizon, FAR // 4)),
            np.empty(VALUE_COUNT),
        )
        last = self._graph.goals.last_operation
        deadline[last] = np.minimum(deadline[last], self._deadlines(path, space.times.finish[last]))
        hold(*space.shop, *self._old, deadline, np.empty_like(deadline), values)
        return loaded_schedule(space, values)

    def settle(self, space: Workspace, path: Path, out_of_time: Callable[[], bool]) -> Path:
        """A path that is no worse in any objective asked, and moves no more operations."""
        best, fewest = path, self._moved(space, path)
        for candidate in self._candidates(space, path, out_of_time):
            if (moved := self._moved(space, candidate)) < fewest:
                best, fewest = candidate, moved
            if not fewest or out_of_time():
                break
        return best

    def _deadlines(self, path: Path, completion: Ints) -> Ints:
        """How late each job could end with no objective asked getting worse."""
        goals = self._graph.goals
        allowed = {
            MAKESPAN: np.full_like(completion, int(path.values[MAKESPAN])),
            TARDINESS: np.where(goals.weight > 0, np.maximum(completion, goals.due), FAR),
            FLOW_TIME: completion,
            MAX_TARDINESS: goals.due + int(path.values[MAX_TARDINESS]),
            TARDY_JOBS: np.where(completion > goals.due, FAR, goals.due),
        }
        deadlines: Ints = np.min([allowed[axis] for axis in self._axes], axis=0)
        return deadlines

    def _moved(self, space: Workspace, path: Path) -> int:
        new, old, rows = self.schedule(space, path), self._plan, self._graph.row
        return int(((old.machine != UNPLANNED) & ((new.machine != old.machine) | (new.start != old.start)))[rows].sum())

    def _candidates(self, space: Workspace, path: Path, out_of_time: Callable[[], bool]) -> Iterator[Path]:
        """The old order's beginning or end spliced in, then single operations sent back."""
        n, ceiling = self._graph.size, np.full(VALUE_COUNT, float(FAR))
        ceiling[self._axes] = path.values[self._axes]
        old, path = space.by_time(paths_along(space, self._plan, path)[0]), space.by_time(path)
        for keeps_beginning in (True, False):
            for kept in np.linspace(n, 0, _SPLICES, endpoint=False).astype(int).tolist():
                if out_of_time():
                    return
                from_old = old.order[:kept] if keeps_beginning else old.order[n - kept :]
                is_old = np.isin(np.arange(n), from_old)
                parts = from_old, path.order[~is_old[path.order]]
                order = np.concatenate(parts if keeps_beginning else parts[::-1])
                spliced = space.evaluate(order, np.where(is_old, old.option, path.option))
                if (spliced.values <= ceiling).all():
                    yield (path := spliced)
                    break
        trial, values = new_trial(self._graph), np.empty(VALUE_COUNT)
        price = price_of(self._graph, Aim(np.zeros(VALUE_COUNT)))
        for _ in range(_ROUNDS):
            space.load(path)
            steps = 0
            for first in range(0, n, _OPERATIONS_PER_CALL):
                if not out_of_time():
                    ops = old.order[first : first + _OPERATIONS_PER_CALL]
                    steps += send_back(*space.shop, trial, price, *self._old, ops, ceiling, values)
            if not steps:
                return
            yield (path := space.evaluate(space.seq.order, space.seq.option))
