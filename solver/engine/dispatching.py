"""First schedules, from dispatching rules."""

from collections.abc import Iterator, Sequence

import numpy as np

from solver.graph.bounds import tails
from solver.graph.build import Graph
from solver.graph.path import Path
from solver.graph.workspace import Workspace
from solver.kernels.arrays import FAR, FLOW_TIME, MAKESPAN, MAX_TARDINESS, Floats, Ints
from solver.kernels.chance import Dice
from solver.kernels.walk import NO_OPTION, Habit, PairSoil


def _priorities(graph: Graph, axis: int) -> Iterator[Ints | Floats]:
    """Rules that suit an objective, the most promising first; the lowest number goes first."""
    work_left = tails(graph, 0) + graph.shortest
    if axis == MAKESPAN:
        yield -work_left
        yield graph.shortest - work_left
    elif axis == FLOW_TIME:
        yield work_left
        yield graph.shortest
    else:
        due = graph.goals.due.clip(max=FAR // 4)
        yield -tails(graph, -due) if axis == MAX_TARDINESS else due[graph.job]
        yield work_left / (graph.goals.weight[graph.job] + 1e-9)


def dispatch(space: Workspace, axes: Sequence[int], dice: Dice) -> Iterator[Path]:
    """A non-delay schedule by each rule for each objective."""
    option = np.full((1, space.graph.size), NO_OPTION, np.uint32)
    for axis in axes:
        for priority in _priorities(space.graph, axis):
            soil = PairSoil(priority.astype(np.float64)[None], option, np.ones(1), 0.0)
            yield space.walk(Habit(False, 0.0, False, 0.0, 0.0), dice, soil)
