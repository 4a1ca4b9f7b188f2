"""Each rule of the published method, on a case small enough to work out here."""

from collections import Counter
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from solver import Problem, configure
from solver.engine.edge_river import EdgeRiver
from solver.engine.front import Front
from solver.engine.loop import iterate
from solver.graph.build import build_graph
from solver.graph.path import Aim, axes_of, score
from solver.kernels.arrays import FLOW_TIME, MAKESPAN
from solver.kernels.soil import wear_path
from tests.support.job_shops import solved, square_shop
from tests.support.lanes import lone_lane

# Two jobs of one operation on one machine. Their mean duration is 50, so distances are the durations themselves.
RIVALS = Problem.from_routes([[(0, 20)], [(0, 80)]])
SOURCE = 2
DRAWS = 4000
USUAL = {"a_soil": 1, "local_rate": 0.9, "global_rate": 0.9}


class Basin:
    """One thread's river, driven by hand."""

    def __init__(self, problem, algorithm, objectives=("makespan",), iterations=100, **overrides):
        graph, axes = build_graph(problem), axes_of(objectives)
        parameters = configure(algorithm, objectives, overrides)
        self.front = Front(axes, score(graph, axes), 100)
        self.lane = lone_lane(graph, parameters, self.front, iterations)
        self.river = EdgeRiver(parameters, self.front)
        self.course = self.river.chart(self.lane, 0)

    @property
    def branch(self):
        return self.river.branches[0]

    def flow(self):
        return self.river.flow(self.lane, self.course)

    def soil(self, source, target):
        return self.branch.soil.soil[source * self.branch.soil.options + target]

    def lay(self, source, target, soil):
        edge = source * self.branch.soil.options + target
        self.branch.soil.edge[edge], self.branch.soil.soil[edge] = edge + 1, soil

    def share_going_first(self, op):
        return sum(self.flow().order[0] == op for _ in range(DRAWS)) / DRAWS


def test_candidates_are_the_conflict_set():
    # Job 0 could end first, at 2 on machine 0. Job 1 can start there before that; job 2 cannot, and job 3 is elsewhere.
    problem = Problem.from_routes([[(0, 2)], [(0, 9)], [(0, 1)], [(1, 5)]])
    problem = replace(problem, jobs=[replace(job, release=2 * (j == 2)) for j, job in enumerate(problem.jobs)])
    basin = Basin(problem, "oiwd", learning=False)
    assert {int(basin.flow().order[0]) for _ in range(200)} == {0, 1}


def test_every_path_is_an_active_schedule():
    basin = Basin(square_shop(Random(1), 5, 4), "oiwd", learning=False)
    graph, space = basin.lane.space.graph, basin.lane.space
    for _ in range(50):
        space.load(basin.flow())
        finish, seq = space.times.finish, space.seq
        for op in range(graph.size):
            ready, other = finish[graph.routes.job_prev[op]], seq.machine_prev[op]
            while other < graph.size:
                earliest = max(ready, finish[seq.machine_prev[other]])
                assert earliest + seq.duration[op] > finish[other] - seq.duration[other]
                other = seq.machine_prev[other]


@pytest.mark.parametrize(
    ("soils", "share"),
    [((1, 3), (1 / 1.01) / (1 / 1.01 + 1 / 3.01)), ((-0.02, -0.03), (1 / 0.02) / (1 / 0.02 + 1 / 0.01))],
    ids=["positive", "lifted by the least"],
)
def test_a_drop_chooses_in_inverse_proportion_to_soil(soils, share):
    basin = Basin(RIVALS, "oiwd", learning=False)
    for op, soil in enumerate(soils):
        basin.lay(SOURCE, op, soil)
    assert basin.share_going_first(0) == pytest.approx(share, abs=0.025)


def test_the_local_update():
    basin = Basin(Problem.from_routes([[(0, 50)]]), "oiwd", initial_soil=0.3, initial_velocity=90, **USUAL)
    path = basin.flow()
    velocity = 90 + 1 / (0.01 + 0.3**2)
    moved = 1 / (0.01 + (50 / velocity) ** 2)
    assert velocity == 100
    assert basin.soil(1, 0) == pytest.approx(0.1 * 0.3 - 0.9 * moved)
    assert basin.branch.carried[path] == pytest.approx(moved)


def test_soil_lies_on_the_edge_from_the_last_operation_even_where_no_arc_joins_them():
    # The two operations share neither job nor machine, so the edge from one to the other is a dash edge.
    basin = Basin(Problem.from_routes([[(0, 20)], [(1, 80)]]), "oiwd")
    basin.flow()
    walked = {divmod(int(edge) - 1, 2) for edge in basin.branch.soil.edge if edge}
    assert walked == {(SOURCE, 0), (0, 1)}


def test_the_global_update_lowers_soil_and_stays_finite():
    basin = Basin(RIVALS, "oiwd", **USUAL)
    basin.lay(SOURCE, 0, 10)
    basin.lay(0, 1, 500)
    both = np.array([0, 1], np.uint32)
    wear_path(basin.branch.soil, both, both, 100.0)
    assert basin.soil(SOURCE, 0) == pytest.approx(1.9 * 10 - 0.9 * 100 / 2)
    assert basin.soil(0, 1) == 500, "the published rule would raise it"
    for _ in range(2000):
        wear_path(basin.branch.soil, both, both, 100.0)
    assert basin.soil(SOURCE, 0) == basin.branch.soil.bedrock


@pytest.mark.parametrize("diverse", [False, True])
def test_scheme_1_varies_soil_and_velocity(diverse):
    basin = Basin(RIVALS, "oiwd", diverse_start=diverse, learning=False, a_velocity=0)
    carried = {round(basin.branch.carried[basin.flow()], 6) for _ in range(50)}
    soils = {basin.soil(*edge) for edge in [(SOURCE, 0), (SOURCE, 1), (0, 1), (1, 0)]}
    assert (len(soils), len(carried)) == ((4, 50) if diverse else (1, 1))


@pytest.mark.parametrize(
    ("tau", "phi", "share"),
    [
        (1, 1, (1 / 2.01 / 21) / (1 / 2.01 / 21 + 1 / 1.01 / 81)),
        (2, 1, (1 / 2.01**2 / 21) / (1 / 2.01**2 / 21 + 1 / 1.01**2 / 81)),
        (0, 1, 81 / 102),
        # The mean of r·u / (r·u + v) over even u and v, at r = 81 / 21.
        (0, 0, (1 + 81 / 21 * np.log(102 / 81) - 21 / 81 * np.log(102 / 21)) / 2),
    ],
)
def test_scheme_2_weighs_soil_against_processing_time(tau, phi, share):
    basin = Basin(RIVALS, "oiwd", conditional_probability=True, tau=tau, phi=phi, learning=False)
    basin.lay(SOURCE, 0, 2)
    basin.lay(SOURCE, 1, 1)
    assert basin.share_going_first(0) == pytest.approx(share, abs=0.022)


@pytest.mark.parametrize(("least", "most", "moved"), [(1, 2, 2), (60, 70, 60), (1, 70, 1 / (0.01 + 0.25**2))])
def test_scheme_3_bounds_the_soil_moved(least, most, moved):
    bounds = {"bounded_update": True, "least_soil_change": least, "most_soil_change": most}
    basin = Basin(Problem.from_routes([[(0, 50)]]), "oiwd", **USUAL, **bounds)
    assert basin.branch.carried[basin.flow()] == pytest.approx(moved)
    assert basin.soil(1, 0) == pytest.approx(1000 - 0.9 * moved)


@pytest.mark.parametrize("elite", [False, True])
def test_scheme_4_wears_the_paths_of_several_drops(elite):
    basin = Basin(RIVALS, "oiwd", elite_update=elite, elite_drops=2, local_rate=0)
    drops = {}
    while len(drops) < 2:
        path = basin.flow()
        drops[int(path.order[0])] = path
    for op in drops:
        basin.lay(SOURCE, op, 0)
    basin.river.wear(basin.lane, [drops[0], drops[1]])
    assert (basin.soil(SOURCE, 0) < 0, basin.soil(SOURCE, 1) < 0) == (True, elite)


def test_scheme_5_searches_the_best_drops_and_at_the_end_the_best_schedule():
    basin = Basin(square_shop(Random(1), 8, 8), "eiwd", iterations=2, searched_drops=2, depth=200)
    searched = iterate(basin.river, basin.lane, basin.course)
    best_drop = basin.lane.found[0]
    assert len(searched) == 2
    assert max(path.values[MAKESPAN] for path in searched) < best_drop.values[MAKESPAN]
    last = basin.river.chart(basin.lane, 0.5)
    assert last.closing is basin.front.best()
    assert len(iterate(basin.river, basin.lane, last)) == 3


def test_without_scheme_5_no_move_is_made():
    assert solved(square_shop(Random(1), 8, 8), 3, algorithm="eiwd", parameters={"local_search": False}).moves == 0


def test_mojss_has_a_cycle_for_each_objective_and_searches_by_the_score():
    objectives = ("makespan", "total_tardiness", "mean_flow_time")
    basin = Basin(square_shop(Random(1), 4, 4), "mojss-iwd", objectives)
    courses, soils = [], []
    for progress in (0.1, 0.2, 0.4, 0.7):
        courses.append(basin.river.chart(basin.lane, progress))
        soils.append(id(basin.branch.soil) if len(soils) < 2 else basin.branch.cycle)
    assert [course.aim.only for course in courses] == [0, 0, 1, 2]
    assert soils[0] == soils[1]
    assert soils[2:] == [1, 2]
    path = basin.flow()
    assert courses[0].search_aim.cost(path) == pytest.approx(path.values[0] + path.values[1] + path.values[2] / 4)


@pytest.mark.parametrize("algorithm", ["oiwd", "eiwd"])
def test_soil_makes_good_paths_likelier(algorithm):
    """Over many small shops, drops do better after some iterations than they do on soil that is never worn."""
    aim, totals = Aim.at(FLOW_TIME), Counter()
    for seed in range(20):
        for learning in (False, True):
            problem = square_shop(Random(seed), 5, 4)
            basin = Basin(problem, algorithm, ["mean_flow_time"], learning=learning, local_search=False)
            for _ in range(15):
                iterate(basin.river, basin.lane, basin.course)
            totals[learning] += sum(aim.cost(basin.flow()) for _ in range(20))
    assert totals[True] < 0.98 * totals[False]
