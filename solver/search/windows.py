"""Tabu search in time windows. It polishes a search of the whole shop, and on a large shop it takes its place.

A move in a window is cheap, as only the window is timed again. And each window keeps its own best order, whereas a
search of the whole shop has to be at its best everywhere at the same moment.
"""

import math
from dataclasses import dataclass

import numpy as np

from solver.graph.build import Graph
from solver.graph.path import Aim, Path
from solver.kernels.arrays import Routes, blank_sequences
from solver.kernels.tabu import heads_and_tails
from solver.kernels.windows import Window, search_in_windows
from solver.search.lane import Lane
from solver.search.tabu import blank_tabu, move_cost, sentinel_times

# For each operation of the whole shop, in operations timed.
_CUTTING_COST = 10
# In one window, whose search cannot be stopped.
_MOST_WORK = 4e7
# Slices are short, since each has one order and one width.
_FEWEST_SLICES = 6


@dataclass(frozen=True)
class Framing:
    width: int
    """Operations in a typical window."""
    moves: int
    """In each window."""


def wide(graph: Graph) -> Framing:
    """For windows that do all the work: they need enough operations on each machine to reorder."""
    width = max(1200, 12 * len(graph.problem.machines))
    return Framing(width, math.ceil(min(3_000, _MOST_WORK / width)))


def narrow(graph: Graph) -> Framing:
    return Framing(max(240, 10 * len(graph.problem.machines)), 300)


def _blank_window(lane: Lane, width: int) -> Window:
    machines = min(width, lane.space.graph.machine_count)
    nodes, each = 2 * width + machines, np.arange(width + 1, dtype=np.uint32)
    job_prev, job_next = np.tile(np.arange(nodes, dtype=np.uint32), (2, 1))
    no_arcs = np.zeros(width + 1, np.uint32), np.zeros(0, np.uint32)
    routes = Routes(job_prev, job_next, each, np.zeros(width, np.uint32), np.zeros(width, np.int64), *no_arcs, *no_arcs)
    seq = blank_sequences(width, nodes)
    seq.option[:] = each[:-1]
    return Window(routes, seq, blank_tabu(width, nodes, machines, lane.parameters.tenure), np.zeros(width, np.uint32))


def search_windows(lane: Lane, path: Path, aim: Aim, moves: int, framing: Framing) -> Path:
    """It takes about as long as so many `moves` of the whole shop."""
    space, graph, rng = lane.space, lane.space.graph, lane.rng
    finish, tail = sentinel_times(graph, aim)
    cost = framing.moves * (framing.width + 200) + _CUTTING_COST * graph.size
    for count, _ in lane.slices(math.ceil(moves * move_cost(graph) / cost), cost, _FEWEST_SLICES):
        # Sorting by a time between head and tail puts an operation with slack now early, now late.
        space.seq.order[:], space.seq.option[:] = path.order, path.option
        heads_and_tails(graph.routes, space.seq, finish, tail)
        lean = rng.random()
        space.seq.order[:] = path.order[np.argsort((lean * finish - (1 - lean) * tail)[path.order], kind="stable")]
        window = _blank_window(lane, min(graph.size, int(framing.width * 2 ** rng.uniform(-1, 1))))
        lane.moves += search_in_windows(graph.routes, space.seq, finish, tail, window, lane.dice, count, framing.moves)
        before, path = path, space.evaluate(space.seq.order, path.option)
        if aim.cost(path) < aim.cost(before):
            lane.report(path)
    return path
