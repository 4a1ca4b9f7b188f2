"""The local search of `auto`: which one suits an aim and a shop, and how long it should be."""

import math
from dataclasses import dataclass

from solver.graph.build import Graph
from solver.graph.path import Aim, Path
from solver.search import tabu, windows
from solver.search.budget import Budget
from solver.search.exact import ExactSearch, trial_cost
from solver.search.job_order import decoding_cost, search_job_order
from solver.search.lane import Lane

# Operations that a thread times in a second, roughly. It only sizes searches, and is not measured, so seeds repeat.
_SPEED = 6e8
_FEWEST_SEARCHES = 16
_MANY_JOBS = 30
_ENDLESS = 10**12


@dataclass(frozen=True)
class Effort:
    depth: int
    """Steps of one local search."""
    work: float
    """What they cost, in operations timed."""
    pool_size: int
    """1 where the time allows too few searches to breed them: the best path is then searched on and on."""


def effort_for(graph: Graph, aim: Aim, budget: Budget, share: float = 1.0) -> Effort:
    """More time goes in equal parts into longer searches and more of them, and more searches into a larger pool."""
    work, n = _SPEED * budget.planned_seconds * budget.threads * share, graph.size
    if tabu.suits(graph, aim):
        cost = tabu.move_cost(graph, n)
        depth = min(0.5 * math.sqrt(work / (3 if graph.flexible else 1)), 5 * n**2)
        searches = work / cost / max(depth, 10 * n)
    else:
        cost = trial_cost(graph)
        depth = min(3 * math.sqrt(work), 30 * n**2)
        searches = work / cost / max(depth, min(2 * n**2, 3000 * n))
    if searches >= _FEWEST_SEARCHES:
        return Effort(int(depth), depth * cost, min(30, round(0.8 * math.sqrt(searches))))
    if tabu.suits(graph, aim) or budget.repeatable or share < 1:
        depth = work / cost / (_FEWEST_SEARCHES * (4 if budget.repeatable else 1))
        return Effort(max(1, int(depth)), depth * cost, 1)
    # One annealing for each thread, cooled by the clock.
    return Effort(_ENDLESS, work, 1)


def fitted_search(lane: Lane, path: Path, aim: Aim, depth: int, rough: bool) -> Path:
    """`rough` is for a path that no search has shaped yet."""
    graph = lane.space.graph
    if tabu.suits(graph, aim):
        # Windows keep each operation on its machine, so a flexible shop needs the whole search as well.
        if windows.suit(graph) and not (graph.flexible and lane.rng.random() < 0.5):
            return windows.search_windows(lane, path, aim, depth)
        if None:
            return tabu.search_tabu(lane, path, aim, depth * 50, int(depth * 1))
        return tabu.search_tabu(lane, path, aim, depth)
    if rough and len(graph.goals.due) >= _MANY_JOBS:
        share = 0.35
        trials = 1 + int(share * depth * trial_cost(graph) / decoding_cost(graph.size))
        path = min(path, search_job_order(lane, path, aim, trials, share), key=aim.cost)
    hot = 2.0 if rough else 1.0 * lane.rng.uniform(1.0, 1)
    return ExactSearch(lane, aim).anneal(path, depth, hot, min(hot, 0.25))
