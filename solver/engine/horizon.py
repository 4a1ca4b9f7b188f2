"""How far the calendars are laid out."""

from collections.abc import Sequence

import numpy as np

from solver.engine.dispatching import dispatch
from solver.graph.build import Graph
from solver.graph.path import Path
from solver.graph.workspace import Workspace
from solver.kernels.arrays import MAKESPAN
from solver.kernels.chance import Dice
from solver.model.schedule import Plan

_LENGTHS = 4
_ENOUGH_SPANS = 300
_MOST_WIDENINGS = 10


def _is_roomy(graph: Graph, since: int) -> bool:
    """Whether each machine could do twice all its possible work after a time: a better schedule may miss a shift."""
    routes, rules = graph.routes, graph.rules
    load = np.bincount(routes.option_machine, routes.option_duration)
    for machine in np.flatnonzero(load).tolist():
        first, last = rules.first_span[machine], rules.last_span[machine]
        if graph.problem.machines[machine].calendar and last - first < _ENOUGH_SPANS:
            start, end = (
                times[first : last + 1].clip(since, rules.horizon) for times in (rules.span_start, rules.span_end)
            )
            if (end - start).sum() < 2 * load[machine]:
                return False
    return True


def with_calendars(graph: Graph, plans: Sequence[Plan], dice: Dice) -> tuple[Graph, Path | None]:
    """Lay the calendars out past every release and plan, by several lengths of a first schedule; and that schedule."""
    if not any(machine.calendar for machine in graph.problem.machines):
        return graph, None
    begin = max(
        graph.problem.not_before, int(graph.rules.ready[graph.size :].max()), *(int(p.start.max()) for p in plans)
    )
    length, widenings = 1 + _LENGTHS * int(graph.shortest.sum()) // graph.machine_count, 0
    while True:
        graph = graph.with_horizon(begin + _LENGTHS * length)
        space = Workspace(graph)
        path = next(dispatch(space, [MAKESPAN], dice))
        end = int(space.times.finish[: graph.size].max(initial=begin))
        if end - begin > length:
            length = 2 * (end - begin)
        elif widenings < _MOST_WIDENINGS and not _is_roomy(graph, end):
            length, widenings = _LENGTHS * length, widenings + 1
        else:
            return graph, path
