"""The parts that `auto` adds to the published method."""

from dataclasses import replace
from itertools import combinations
from random import Random

import numpy as np
import pytest

from solver import Problem, configure
from solver.engine.front import Front
from solver.engine.pair_river import PairRiver
from solver.engine.pool import Pool
from solver.engine.river import Course
from solver.graph.build import build_graph
from solver.graph.path import Aim, axes_of, score
from solver.kernels.arrays import MAKESPAN
from solver.kernels.walk import plain_habit
from solver.search.balance import balanced_rule
from solver.search.breadth_depth import breadth_depth
from solver.search.budget import Budget
from solver.search.windows import Framing, search_windows
from tests.support.job_shops import ragged_shop, solved, square_shop, staged_shop
from tests.support.lanes import lone_lane


class Basin:
    def __init__(self, problem, objective="makespan"):
        self.graph, axes = build_graph(problem), axes_of([objective])
        parameters, front = configure("auto", [objective]), Front(axes, score(self.graph, axes), 100)
        self.aim, self.lane = Aim.at(axes[0]), lone_lane(self.graph, parameters, front)
        front.offer(self.lane.space.walk(plain_habit(1.0), self.lane.dice))
        self.river = PairRiver(self.graph, parameters, self.lane.budget, front, [])

    def flow(self, **course):
        return self.river.flow(self.lane, Course(self.aim, self.aim, **course))


@pytest.mark.parametrize("scale", [1, 10**12])
def test_balance_puts_a_short_first_step_first_and_a_short_last_step_last(scale):
    routes = [[(0, first * scale), (1, second * scale)] for first, second in [(9, 1), (6, 6), (1, 9)]]
    basin = Basin(Problem.from_routes(routes))
    assert balanced_rule(basin.graph, basin.lane.dice).tolist() == [2, 3, 1, 2, 0, 1]
    assert basin.flow(balanced=True).values[MAKESPAN] == 17 * scale


def test_balance_does_not_overflow_on_a_long_queue():
    basin = Basin(Problem.from_routes([[(0, 9), (1, 1)]] * 500 + [[(0, 1), (1, 9)]] * 500))
    with np.errstate(all="raise"):
        rank = balanced_rule(basin.graph, basin.lane.dice)
    assert rank[1000:].mean() < rank[:1000].mean()


@pytest.mark.parametrize("seed", range(3))
def test_balanced_drops_beat_random_ones_where_work_flows_in_stages(seed):
    basin = Basin(staged_shop(Random(seed), 30, 8))
    balanced, random = (
        np.mean([basin.flow(balanced=kind).values[MAKESPAN] for _ in range(8)]) for kind in (True, False)
    )
    assert balanced < 0.95 * random


@pytest.mark.parametrize("objective", ["makespan", "max_tardiness"])
@pytest.mark.parametrize("seed", range(10))
def test_no_window_makes_a_schedule_worse(seed, objective):
    chance = Random(seed)
    basin = Basin(ragged_shop(chance, 80, machines=6, most_options=1 + seed % 2, jobs=10), objective)
    paths = [basin.flow()]
    for _ in range(40):
        paths.append(search_windows(basin.lane, paths[-1], basin.aim, 1, Framing(chance.randint(2, 90), moves=20)))
    costs = [basin.aim.cost(path) for path in paths]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]
    place = np.argsort(paths[-1].order)
    assert (np.diff(place)[np.diff(basin.graph.job) == 0] > 0).all()


def test_a_drop_keeps_nearly_all_pairs_on_which_its_guides_agree():
    basin = Basin(square_shop(Random(1), 10, 10))
    machine = basin.graph.routes.option_machine
    a, b = np.array([pair for pair in combinations(range(100), 2) if machine[pair[0]] == machine[pair[1]]]).T

    def directions(path):
        place = np.argsort(path.order)
        return place[a] < place[b]

    guides = [basin.flow(), basin.flow()]
    one, other, drop = map(directions, [*guides, basin.flow(guides=guides)])
    assert (drop == one)[one == other].mean() > 0.9
    assert 0.2 < (drop == one)[one != other].mean() < 0.8


def test_a_full_pool_drops_a_near_copy_before_its_worst_and_shrinks_from_the_worst():
    basin = Basin(square_shop(Random(1), 10, 10))
    paths, pool = sorted((basin.flow() for _ in range(4)), key=basin.aim.cost), Pool(basin.graph, basin.aim)
    for path in [*paths, replace(paths[0], values=paths[0].values + 1)]:
        pool.add(path, size=4, progress=0)
    assert pool.paths == paths
    pool.add(basin.flow(guides=[paths[3]]), size=1, progress=1)
    assert len(pool.paths) == 1
    assert basin.aim.cost(pool.paths[0]) <= basin.aim.cost(paths[0])


def test_a_depth_of_0_is_fitted_to_the_shop_in_the_published_search_too():
    shop, one_search = square_shop(Random(1), 10, 10), {"searched_drops": 1, "breadth": 0}
    fitted, preset = (solved(shop, 1, algorithm="eiwd", parameters=one_search | more) for more in ({"depth": 0}, {}))
    assert fitted.moves > preset.moves


def test_a_fitted_depth_leaves_time_for_each_cycle_of_a_large_shop():
    objectives, parameters = ["makespan", "mean_flow_time"], {"depth": 0, "drops": 1, "searched_drops": 1, "breadth": 0}
    graph = build_graph(square_shop(Random(1), 50, 20))
    front = Front(axes_of(objectives), score(graph, axes_of(objectives)), 100)
    lane = lone_lane(graph, configure("mojss-iwd", objectives, parameters), front)
    lane.budget = Budget(10, None, 1)
    breadth_depth(lane, lane.space.walk(plain_habit(1.0), lane.dice), score(graph, front.axes))
    assert 0 < lane.moves < 100_000
