"""The elite paths that wear the soil, kept apart from each other so that the river does not narrow too soon."""

import numpy as np

from solver.graph.build import Graph
from solver.graph.path import Aim, Path
from solver.kernels.arrays import Ints

# What a change of machine counts for, in places on one.
_OTHER_MACHINE = 3
# Too near, at the start: a share of the mean distance in the first full pool.
_NEAR = 0.35


class Pool:
    def __init__(self, graph: Graph, aim: Aim) -> None:
        self._graph, self.aim = graph, aim
        self.paths: list[Path] = []
        self._places: list[Ints] = []
        self._distance = np.zeros((0, 0))
        self._first_spread: float | None = None

    def _places_in(self, path: Path) -> Ints:
        """Each operation's place on its machine."""
        machine = self._graph.routes.option_machine[path.option[path.order]]
        by_machine = np.argsort(
            machine.astype(np.uint16) if self._graph.machine_count < 2**16 else machine, kind="stable"
        )
        counts = np.bincount(machine)
        places = np.empty(len(machine), np.int64)
        places[path.order[by_machine]] = np.arange(len(machine)) - np.repeat(np.cumsum(counts) - counts, counts)
        return places

    def add(self, path: Path, size: int, progress: float) -> None:
        if self.aim.cost(path) == np.inf:
            return
        places = self._places_in(path)
        row = [
            np.where(path.option == other.option, np.abs(places - theirs), _OTHER_MACHINE).sum()
            for other, theirs in zip(self.paths, self._places, strict=True)
        ]
        self.paths.append(path)
        self._places.append(places)
        distance = np.full((len(self.paths), len(self.paths)), np.inf)
        distance[:-1, :-1], distance[-1, :-1], distance[:-1, -1] = self._distance, row, row
        self._distance = distance
        while len(self.paths) > size:
            self._drop_one(progress)

    def _drop_one(self, progress: float) -> None:
        """The worst path that is too near a better one leaves, or else the worst of all.

        "Too near" shrinks to nothing as the run goes on: first it explores, and in the end it converges.
        """
        distance = self._distance
        if self._first_spread is None:
            self._first_spread = float(distance[np.isfinite(distance)].mean())
        too_near = max(1, _NEAR * self._first_spread * (1 - progress))
        costs = np.array([self.aim.cost(member) for member in self.paths])
        # Among equals the older leaves, so that the pool drifts across a plateau.
        rank = np.argsort(np.argsort(-costs, kind="stable"))
        crowded = ((distance < too_near) & (rank[None, :] > rank[:, None])).any(axis=1)
        leaving = int(np.where(crowded, rank, rank + len(rank)).argmin())
        del self.paths[leaving], self._places[leaving]
        self._distance = np.delete(np.delete(distance, leaving, 0), leaving, 1)

    def draw(self, rng: np.random.Generator, count: int) -> list[Path]:
        return [self.paths[index] for index in rng.permutation(len(self.paths))[:count]]
