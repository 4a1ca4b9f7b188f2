"""The river as published: soil on the edge from the last scheduled operation, worn by the drops themselves.

Each drop changes the soil that the next one reads, so drops cannot share a river across threads. Each thread has a
river of its own, and they share the best schedule or the Pareto set.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

import numpy as np

from solver.engine.aims import draw_aim
from solver.engine.front import Front
from solver.engine.river import Course
from solver.graph.build import Graph
from solver.graph.path import Aim, Path, score
from solver.kernels.soil import CARRIED, EdgeSoil, wear_path
from solver.kernels.walk import Habit
from solver.parameters import Parameters
from solver.search.lane import Lane
from solver.search.scales import typical_duration

_MOST_EDGES = 2**20
_SPREAD = 0.9
# The usual constants were made for processing times from 1 to 99, so every shop's are scaled to that mean.
_MEAN_DISTANCE = 50
# The share of a cycle that is left for its last local search, the one on the best schedule.
_LAST_SEARCH = 0.02


def new_soil(graph: Graph, p: Parameters, rng: np.random.Generator) -> EdgeSoil:
    options = len(graph.real_machine)
    slots = min((graph.size + 1) * options, _MOST_EDGES)
    least, most = (p.least_soil_change, p.most_soil_change) if p.bounded_update else (0.0, np.inf)
    return EdgeSoil(
        edge=np.zeros(slots, np.int64),
        soil=np.zeros(slots),
        options=options,
        salt=int(rng.integers(1 << 62)),
        initial=p.initial_soil,
        spread=_SPREAD * p.diverse_start,
        a_velocity=p.a_velocity,
        b_velocity=p.b_velocity,
        c_velocity=p.c_velocity,
        a_soil=p.a_soil,
        b_soil=p.b_soil,
        c_soil=p.c_soil,
        time_scale=_MEAN_DISTANCE / typical_duration(graph),
        least_change=least,
        most_change=most,
        local_rate=p.local_rate * p.learning,
        global_rate=p.global_rate * p.learning,
        bedrock=-max(p.initial_soil, p.a_soil / p.b_soil),
    )


@dataclass
class Branch:
    """One thread's river, for one cycle."""

    cycle: int
    soil: EdgeSoil
    carried: WeakKeyDictionary[Path, float] = field(default_factory=WeakKeyDictionary)
    """The soil in each drop."""
    finished: bool = False


class EdgeRiver:
    def __init__(self, parameters: Parameters, front: Front) -> None:
        self._parameters, self._front = parameters, front
        self._habit = Habit(True, 1.0, parameters.conditional_probability, parameters.tau, parameters.phi)
        self.branches: dict[int, Branch] = {}

    def chart(self, lane: Lane, progress: float) -> Course:
        p, axes, graph = self._parameters, self._front.axes, lane.space.graph
        cycles = len(axes) if p.cycles else 1
        cycle = min(int(progress * cycles), cycles - 1)
        branch = self.branches.get(lane.number)
        if branch is None or branch.cycle != cycle:
            branch = self.branches[lane.number] = Branch(cycle, new_soil(graph, p, lane.rng))
        if len(axes) > 1 and not p.cycles:
            aim = search_aim = draw_aim(self._front, graph, lane.rng)
        else:
            aim = Aim.at(axes[cycle])
            search_aim = score(graph, axes) if len(axes) > 1 else aim
        # Under a limit on iterations, the last search is that of a thread's last iteration in the cycle.
        step = lane.budget.threads / lane.budget.iterations if lane.budget.iterations else _LAST_SEARCH / cycles
        last = p.local_search and not branch.finished and (progress + step) * cycles >= cycle + 1 - 1e-9
        branch.finished |= last
        return Course(aim, search_aim, closing=self._front.best(aim) if last else None)

    def flow(self, lane: Lane, course: Course) -> Path:
        p, branch = self._parameters, self.branches[lane.number]
        drop = np.array([p.initial_velocity * (1 + _SPREAD * p.diverse_start * lane.rng.uniform(-1, 1)), 0.0])
        path = lane.space.walk(self._habit, lane.dice, edges=branch.soil, drop=drop)
        branch.carried[path] = float(drop[CARRIED])
        return path

    def wear(self, lane: Lane, drops: Sequence[Path]) -> None:
        p, branch = self._parameters, self.branches[lane.number]
        for path in drops[: p.elite_drops if p.elite_update else 1]:
            wear_path(branch.soil, path.order, path.option, branch.carried[path])

    def learn(self, lane: Lane, course: Course, searched: Sequence[Path], progress: float) -> None:
        """As published, local search leaves no trace in the soil."""
