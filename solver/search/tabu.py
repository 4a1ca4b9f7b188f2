"""Tabu search for the makespan or the greatest tardiness of a plain shop."""

import numpy as np

from solver.graph.build import Graph
from solver.graph.path import Aim, Path
from solver.kernels.arrays import FAR, MAKESPAN, MAX_TARDINESS, Ints, blank_sequences
from solver.kernels.tabu import BEST, ENTRIES, LEAST_TAIL, MOVES, STUCK, TABLE_BITS, Tabu, heads_and_tails, tabu_search
from solver.search.lane import Lane

_MACHINE_TENURE = 4


def suits(graph: Graph, aim: Aim) -> bool:
    return graph.rules.plain and aim.only in (MAKESPAN, MAX_TARDINESS)


def move_cost(graph: Graph) -> float:
    """In operations timed."""
    return (graph.size + 200) * (3 if graph.flexible else 1)


def sentinel_times(graph: Graph, aim: Aim) -> tuple[Ints, Ints]:
    """Finishes and tails, with those of the sentinels set so that the longest path is the objective."""
    tail = np.zeros_like(graph.rules.ready)
    if aim.only == MAX_TARDINESS:
        # A quarter of FAR keeps sums of heads and tails in range.
        tail[graph.size :] = -FAR // 4
        tail[graph.size + graph.machine_count :] = -graph.goals.due.clip(max=FAR // 4)
    return graph.rules.ready.copy(), tail


def blank_tabu(operations: int, nodes: int, machines: int, tenure: int) -> Tabu:
    return Tabu(
        finish=np.zeros(nodes, np.int64),
        tail=np.zeros(nodes, np.int64),
        entries=np.zeros(nodes, np.uint32),
        arc_expiry=np.zeros(2**TABLE_BITS, np.int64),
        machine_expiry=np.zeros(operations, np.int64),
        tenure=tenure,
        machine_tenure=_MACHINE_TENURE,
        path=np.zeros(operations, np.uint32),
        block=np.zeros(operations, np.uint32),
        cursor=np.zeros(machines, np.uint32),
        choice=np.zeros(5, np.int64),
        best_order=np.zeros(operations, np.uint32),
        best_option=np.zeros(operations, np.uint32),
        tally=np.zeros(6, np.int64),
    )


def _whole_shop(graph: Graph, aim: Aim, tenure: int) -> Tabu:
    n, first_job = graph.size, graph.size + graph.machine_count
    tabu = blank_tabu(n, len(graph.rules.ready), graph.machine_count, tenure)
    tabu.finish[:], tabu.tail[:] = sentinel_times(graph, aim)
    # A job that is free no later than any machine cannot begin a path longer than the machines' own.
    late_jobs = first_job + np.flatnonzero(tabu.finish[first_job:] > tabu.finish[n:first_job].min())
    entries = np.concatenate([np.arange(n, first_job), late_jobs])
    tabu.entries[: len(entries)] = entries
    tabu.tally[[BEST, ENTRIES, LEAST_TAIL]] = FAR, len(entries), tabu.tail[first_job:].min()
    return tabu


def search_tabu(lane: Lane, path: Path, aim: Aim, moves: int) -> Path:
    graph = lane.space.graph
    tabu, seq = _whole_shop(graph, aim, lane.parameters.tenure), blank_sequences(graph.size, len(graph.rules.ready))
    seq.order[:], seq.option[:] = path.order, path.option
    heads_and_tails(graph.routes, seq, tabu.finish, tabu.tail)
    enough, tally = int(aim.weights @ lane.enough), tabu.tally
    for steps, _ in lane.slices(moves, move_cost(graph)):
        made, best = int(tally[MOVES]), int(tally[BEST])
        tabu_search(graph.routes, seq, tabu, lane.dice, made + steps, enough)
        lane.moves += int(tally[MOVES]) - made
        if tally[BEST] < best:
            path = lane.space.evaluate(tabu.best_order, tabu.best_option)
            lane.report(path)
        if tally[STUCK] or tally[BEST] <= enough:
            break
    return path
