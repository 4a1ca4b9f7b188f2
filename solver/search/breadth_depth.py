"""Scheme 5, the combined local search: breadth, then depth from the best that breadth found."""

from solver.graph.path import Aim, Path
from solver.search import tabu
from solver.search.exact import ExactSearch
from solver.search.lane import Lane


def breadth_depth(lane: Lane, path: Path, aim: Aim, depth: int) -> Path:
    parameters, exact = lane.parameters, ExactSearch(lane, aim)
    # Heads and tails judge moves far faster, but only exact timing shows a front each schedule on the way.
    by_tails = tabu.suits(lane.space.graph, aim) and len(lane.axes) == 1

    def descend(start: Path, steps: int) -> Path:
        return tabu.search_tabu(lane, start, aim, steps) if by_tails else exact.tabu(start, steps)

    best = path
    for _ in range(parameters.breadth):
        if not lane.stop.is_set():
            best = min(best, descend(exact.neighbour(path), parameters.descent), key=aim.cost)
    return min(best, descend(best, depth), key=aim.cost)
