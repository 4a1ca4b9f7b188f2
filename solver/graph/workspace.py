"""The memory in which one thread times paths and walks drops."""

from functools import cached_property

import numpy as np

from solver.graph.build import Graph
from solver.graph.path import Path
from solver.kernels.arrays import VALUE_COUNT, Floats, Ints, Nodes, Times, blank_sequences
from solver.kernels.chance import Dice
from solver.kernels.soil import EdgeSoil
from solver.kernels.timing import evaluate, raise_along_arcs, read_starts, start_clocks
from solver.kernels.walk import Habit, Queues, walk

_LOOKS_PER_WALK = 20_000_000
_NO_EDGES = EdgeSoil(np.zeros(1, np.int64), np.zeros(1), 0, 0, *[0.0] * 14)
_NO_RULE = np.zeros(0)


class Workspace:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        routes, rules = graph.routes, graph.rules
        self.seq = blank_sequences(graph.size, len(rules.ready))
        hints = np.repeat(rules.first_span[routes.option_machine], 2)
        self.times = Times(rules.ready.copy(), np.zeros_like(rules.ready), hints)
        start_clocks(rules, self.times, graph.size)
        self.shop = routes, rules, graph.goals, self.seq, self.times
        """The arguments with which most kernels begin."""

    def evaluate(self, order: Nodes | Ints, option: Nodes) -> Path:
        """Time a path, and leave it loaded."""
        values = self._time(order, option)
        return Path(self.seq.order.copy(), self.seq.option.copy(), values)

    def load(self, path: Path) -> None:
        self._time(path.order, path.option)

    def _time(self, order: Nodes | Ints, option: Nodes) -> Floats:
        self.seq.order[:], self.seq.option[:] = order, option
        values = np.empty(VALUE_COUNT)
        evaluate(*self.shop, values)
        return values

    def starts_and_setups(self) -> tuple[Ints, Ints]:
        start, setup = np.empty((2, self.graph.size), np.int64)
        read_starts(self.graph.routes, self.graph.rules, self.seq, self.times, start, setup)
        return start, setup

    def middles(self, path: Path) -> Floats:
        """A time within each operation, which rises along every arc."""
        self.load(path)
        return self.times.finish[: self.graph.size] - self.seq.duration[: self.graph.size] / 2

    def in_order_of(self, key: Ints | Floats, option: Nodes) -> Path:
        """The path that always takes next, of the operations whose job has reached them, that with the lowest key."""
        key = key.astype(np.float64)
        raise_along_arcs(self.graph.routes, key)
        return self.evaluate(np.argsort(key, kind="stable"), option)

    def by_time(self, path: Path) -> Path:
        """The same schedule, loaded, with its operations in the order of time."""
        return self.evaluate(path.order[np.argsort(self.middles(path)[path.order], kind="stable")], path.option)

    def walk(
        self, habit: Habit, dice: Dice, rule: Floats = _NO_RULE, edges: EdgeSoil = _NO_EDGES, drop: Floats | None = None
    ) -> Path:
        sources = self._sources
        if len(sources) > self._queues.sight:
            # A drop sees only the front of a long queue, so the earliest and most urgent must be there.
            release = self.graph.rules.ready[self.graph.routes.job_prev[sources]]
            sources = sources[np.lexsort((rule[sources] if len(rule) else sources, release))]
        values, drop = np.empty(VALUE_COUNT), np.zeros(2) if drop is None else drop
        walk(*self.shop, self._queues, edges, rule, habit, dice, sources, drop, values)
        return Path(self.seq.order.copy(), self.seq.option.copy(), values)

    @cached_property
    def _sources(self) -> Nodes:
        routes, n = self.graph.routes, self.graph.size
        return np.flatnonzero((routes.job_prev[:n] >= n) & (np.diff(routes.first_part) == 0)).astype(np.uint32)

    @cached_property
    def _queues(self) -> Queues:
        routes, n, machines = self.graph.routes, self.graph.size, self.graph.machine_count
        room = np.bincount(routes.option_machine, minlength=machines)
        widest = int(max(room.max(), np.diff(routes.first_option).max(initial=0)))
        return Queues(
            base=np.cumsum(room) - room,
            head=np.zeros(machines, np.int64),
            end=np.zeros(machines, np.int64),
            waiting=np.zeros(len(routes.option_machine), np.uint32),
            sight=max(16, _LOOKS_PER_WALK // max(1, n) // (1 if self.graph.rules.plain else 4)),
            backlog=np.zeros(machines, np.int64),
            soonest=np.zeros(machines, np.int64),
            winner=np.zeros(2 * machines, np.uint32),
            missing=np.zeros(n, np.int64),
            arrived=np.zeros(n + 1, np.uint32),
            ready=np.zeros(n, np.int64),
            start=np.zeros(n, np.int64),
            candidate=np.zeros(2 * widest + 1, np.int64),
            appeal=np.zeros(widest + 1),
        )
