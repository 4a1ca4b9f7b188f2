"""Paths as the schedules that callers get."""

from collections.abc import Sequence
from threading import Lock
from typing import overload
from weakref import WeakKeyDictionary

from solver.graph.build import Graph
from solver.graph.path import Path
from solver.graph.plans import loaded_schedule
from solver.graph.workspace import Workspace
from solver.model.schedule import Schedule
from solver.search.stability import Stability


class Timetabler:
    """Makes each path's schedule once, on whichever thread first asks for it."""

    def __init__(self, graph: Graph, stability: Stability | None) -> None:
        self._space, self._stability, self._lock = Workspace(graph), stability, Lock()
        self._made: WeakKeyDictionary[Path, Schedule] = WeakKeyDictionary()

    def __call__(self, path: Path) -> Schedule:
        with self._lock:
            if path not in self._made:
                self._made[path] = self._make(path)
            return self._made[path]

    def _make(self, path: Path) -> Schedule:
        if self._stability:
            return self._stability.schedule(self._space, path)
        self._space.load(path)
        return loaded_schedule(self._space, path.values)


class LazySchedules(Sequence[Schedule]):
    """Most points of a growing front are beaten before anyone looks at them."""

    def __init__(self, paths: Sequence[Path], timetabler: Timetabler) -> None:
        self._paths, self._timetabler = paths, timetabler

    def __len__(self) -> int:
        return len(self._paths)

    @overload
    def __getitem__(self, index: int) -> Schedule: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[Schedule]: ...

    def __getitem__(self, index: int | slice) -> Schedule | Sequence[Schedule]:
        if isinstance(index, slice):
            return [self._timetabler(path) for path in self._paths[index]]
        return self._timetabler(self._paths[index])
