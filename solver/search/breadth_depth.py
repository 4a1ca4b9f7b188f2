"""Scheme 5, the combined local search: breadth, then depth from the best that breadth found."""

import math

from solver.graph.path import Aim, Path
from solver.search import tabu
from solver.search.exact import ExactSearch, tabu_step_cost
from solver.search.fitted import effort_for
from solver.search.lane import Lane


def breadth_depth(lane: Lane, path: Path, aim: Aim) -> Path:
    parameters, graph, exact = lane.parameters, lane.space.graph, ExactSearch(lane, aim)
    # Heads and tails judge moves far faster, but only exact timing shows a front each schedule on the way.
    by_tails = tabu.suits(graph, aim) and len(lane.axes) == 1

    def fitted_depth() -> int:
        # Each cycle must have time for its drops' searches, and for the closing one.
        work = effort_for(graph, aim, lane.budget, share=1 / len(lane.axes) / (parameters.searched_drops + 1)).work
        return math.ceil(work / (tabu.move_cost(graph) if by_tails else tabu_step_cost(graph)))

    def descend(start: Path, steps: int) -> Path:
        return tabu.search_tabu(lane, start, aim, steps) if by_tails else exact.tabu(start, steps)

    best = path
    for _ in range(parameters.breadth):
        if not lane.stop.is_set():
            best = min(best, descend(exact.neighbour(path), parameters.descent), key=aim.cost)
    return min(best, descend(best, parameters.depth or fitted_depth()), key=aim.cost)
