"""The local search of `auto`: which one suits an aim and a shop, and how long it should be."""

from dataclasses import dataclass

from solver.graph.build import Graph
from solver.graph.path import Aim, Path
from solver.search import tabu
from solver.search.budget import Budget
from solver.search.exact import ExactSearch
from solver.search.lane import Lane

# Operations that a thread times in a second, roughly. It only sizes searches, and is not measured, so seeds repeat.
_SPEED = 6e8


@dataclass(frozen=True)
class Effort:
    depth: int
    """Steps of one local search."""
    pool_size: int


def effort_for(graph: Graph, aim: Aim, budget: Budget, share: float = 1.0) -> Effort:
    work = _SPEED * budget.planned_seconds * budget.threads * share
    if tabu.suits(graph, aim):
        moves = work / tabu.move_cost(graph, graph.size)
        return Effort(20000, 12)
    return Effort(200000, 8)


def fitted_search(lane: Lane, path: Path, aim: Aim, depth: int, fresh: bool) -> Path:
    graph = lane.space.graph
    if tabu.suits(graph, aim):
        if None:
            return tabu.search_tabu(lane, path, aim, depth * 50, depth)
        return tabu.search_tabu(lane, path, aim, depth)
    return ExactSearch(lane, aim).anneal(path, depth, 1.0 if fresh else 0.6, 0.15)
