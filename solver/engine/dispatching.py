"""First schedules, from dispatching rules."""

from collections.abc import Iterator, Sequence

import numpy as np

from solver.graph.bounds import tails
from solver.graph.build import Graph
from solver.graph.path import Path
from solver.graph.workspace import Workspace
from solver.kernels.arrays import FAR, FLOW_TIME, MAKESPAN, MAX_TARDINESS, Floats, Ints
from solver.kernels.chance import Dice
from solver.kernels.walk import plain_habit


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
    for axis in axes:
        for priority in _priorities(space.graph, axis):
            yield space.walk(plain_habit(patience=0.0), dice, priority.astype(np.float64))
