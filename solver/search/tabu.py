"""Tabu search for the makespan or the greatest tardiness of a plain shop."""

from dataclasses import dataclass

import numpy as np

from solver.graph.build import Graph
from solver.graph.path import Aim, Path
from solver.kernels.arrays import FAR, MAKESPAN, MAX_TARDINESS, Ints, Nodes, Routes, blank_sequences
from solver.kernels.tabu import BEST, MOVES, STUCK, TABLE_BITS, Tabu, heads_and_tails, tabu_search
from solver.search.lane import Lane

_MACHINE_TENURE = 4


@dataclass(frozen=True)
class Network:
    """A longest-path problem: routes, and a head and a tail for each sentinel."""

    routes: Routes
    machines: int
    head: Ints
    tail: Ints


def suits(graph: Graph, aim: Aim) -> bool:
    return graph.rules.plain and aim.only in (MAKESPAN, MAX_TARDINESS)


def whole_network(graph: Graph, aim: Aim) -> Network:
    tail = np.zeros_like(graph.rules.ready)
    if aim.only == MAX_TARDINESS:
        # A quarter of FAR keeps sums of heads and tails in range.
        tail[graph.size :] = -FAR // 4
        tail[graph.size + graph.machine_count :] = -graph.goals.due.clip(max=FAR // 4)
    return Network(graph.routes, graph.machine_count, graph.rules.ready, tail)


class TabuSearch:
    def __init__(self, lane: Lane, network: Network, order: Nodes, option: Nodes) -> None:
        self.lane, self.routes = lane, network.routes
        n, nodes, first_job = len(order), len(network.head), len(order) + network.machines
        self.seq = blank_sequences(n, nodes)
        self.seq.order[:], self.seq.option[:] = order, option
        # A job that is free no later than any machine cannot begin a path longer than the machines' own.
        late_jobs = first_job + np.flatnonzero(network.head[first_job:] > network.head[n:first_job].min())
        self.state = Tabu(
            finish=network.head.copy(),
            tail=network.tail.copy(),
            entries=np.concatenate([np.arange(n, first_job), late_jobs]).astype(np.uint32),
            least_tail=int(network.tail[first_job:].min()),
            arc_expiry=np.zeros(2**TABLE_BITS, np.int64),
            machine_expiry=np.zeros(n, np.int64),
            tenure=lane.parameters.tenure,
            machine_tenure=_MACHINE_TENURE,
            path=np.zeros(n, np.uint32),
            block=np.zeros(n, np.uint32),
            cursor=np.zeros(network.machines, np.uint32),
            choice=np.zeros(5, np.int64),
            best_order=self.seq.order.copy(),
            best_option=self.seq.option.copy(),
            tally=np.array([0, FAR, 0, 0]),
        )
        heads_and_tails(self.routes, self.seq, self.state.finish, self.state.tail)

    @property
    def best(self) -> int:
        return int(self.state.tally[BEST])

    def advance(self, moves: int, enough: int) -> bool:
        """Make some moves; whether more could follow."""
        before = int(self.state.tally[MOVES])
        tabu_search(self.routes, self.seq, self.state, self.lane.dice, before + moves, enough)
        self.lane.moves += int(self.state.tally[MOVES]) - before
        return not self.state.tally[STUCK] and self.best > enough


def move_cost(graph: Graph) -> float:
    """In operations timed."""
    return (graph.size + 200) * (3 if graph.flexible else 1)


def search_tabu(lane: Lane, path: Path, aim: Aim, moves: int) -> Path:
    graph = lane.space.graph
    search = TabuSearch(lane, whole_network(graph, aim), path.order, path.option)
    enough, reported = int(aim.weights @ lane.enough), FAR
    for steps, _ in lane.slices(moves, move_cost(graph)):
        going = search.advance(steps, enough)
        if search.best < reported:
            reported, path = search.best, lane.space.evaluate(search.state.best_order, search.state.best_option)
            lane.report(path)
        if not going:
            break
    return path
