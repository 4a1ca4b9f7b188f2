"""Tabu search in time windows, for shops so large that timing all of them after each move would take most of the time.

A window is a stretch of the topological order. All before it only sets its heads, and all after it its tails, so it
is a small shop of its own, and any order inside it fits back in.
"""

import numpy as np

from solver.graph.build import Graph
from solver.graph.path import Aim, Path
from solver.kernels.arrays import FAR, Ints, Nodes, Routes, Sequences
from solver.kernels.tabu import heads_and_tails
from solver.search.lane import Lane
from solver.search.tabu import Network, TabuSearch, move_cost, whole_network

_MOVES_PER_WINDOW = 3_000
# For each operation of the whole shop, in operations timed.
_CUTTING_COST = 200


def _width(graph: Graph) -> int:
    """A window needs enough operations on each machine to reorder."""
    return max(1200, 12 * len(graph.problem.machines))


def suit(graph: Graph) -> bool:
    return graph.size > 2 * _width(graph)


def _firsts_and_lasts(group: Ints) -> tuple[Ints, Ints, Ints]:
    """Each member's group, numbered from 0; and each group's first and last member."""
    _, first, number = np.unique(group, return_index=True, return_inverse=True)
    last = np.empty_like(first)
    last[number] = np.arange(len(group))
    return number, first, last


def _cut(graph: Graph, seq: Sequences, finish: Ints, tail: Ints, ops: Nodes) -> Network:
    """The shop of some operations that are consecutive in the order, each tied to the machine that it has."""
    n = len(ops)
    machine, machine_first, machine_last = _firsts_and_lasts(
        graph.routes.option_machine[seq.option[ops]].astype(np.int64)
    )
    job, job_first, job_last = _firsts_and_lasts(graph.job[ops])
    nodes = n + len(machine_first) + len(job_first)
    job_prev, job_next = np.arange(nodes, dtype=np.uint32), np.arange(nodes, dtype=np.uint32)
    by_job, sentinels = np.argsort(job, kind="stable"), np.arange(nodes - len(job_first), nodes)
    job_prev[by_job[1:]], job_next[by_job[:-1]] = by_job[:-1], by_job[1:]
    job_prev[job_first] = job_next[job_last] = sentinels
    job_next[sentinels], job_prev[sentinels] = job_first, job_last
    none, no_arcs = np.zeros(n + 1, np.uint32), np.zeros(0, np.uint32)
    options = np.arange(n + 1, dtype=np.uint32), machine.astype(np.uint32), seq.duration[ops]
    before = [ops, seq.machine_prev[ops[machine_first]], graph.routes.job_prev[ops[job_first]]]
    behind = [ops, seq.machine_next[ops[machine_last]], graph.routes.job_next[ops[job_last]]]
    routes = Routes(job_prev, job_next, *options, none, no_arcs, none, no_arcs)
    return Network(routes, len(machine_first), finish[np.concatenate(before)], tail[np.concatenate(behind)])


def search_windows(lane: Lane, path: Path, aim: Aim, moves: int) -> Path:
    space, graph, rng = lane.space, lane.space.graph, lane.rng
    whole = whole_network(graph, aim)
    finish, tail = whole.head.copy(), whole.tail.copy()
    size, best = _width(graph), path
    cost = _MOVES_PER_WINDOW * size + _CUTTING_COST * graph.size
    for _ in lane.slices(1 + int(moves * move_cost(graph) / cost), FAR):
        # Sorting by a time between head and tail puts an operation with slack now early, now late.
        space.seq.order[:], space.seq.option[:] = path.order, path.option
        heads_and_tails(graph.routes, space.seq, finish, tail)
        lean = rng.random()
        key = (lean * finish - (1 - lean) * tail)[path.order]
        order = path.order[np.argsort(key, kind="stable")]
        width = min(graph.size, int(size * 2 ** rng.uniform(-1, 1)))
        first = int(np.clip(rng.integers(-width // 2, graph.size - width // 2), 0, graph.size - width))
        ops = order[first : first + width].copy()
        inner = np.arange(width, dtype=np.uint32)
        search = TabuSearch(lane, _cut(graph, space.seq, finish, tail, ops), inner, inner)
        search.advance(_MOVES_PER_WINDOW, -FAR)
        order[first : first + width] = ops[search.state.best_order]
        path = space.evaluate(order, path.option)
        if aim.cost(path) < aim.cost(best):
            best = path
            lane.report(path)
    return path
