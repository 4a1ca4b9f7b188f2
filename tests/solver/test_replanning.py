"""Among equally good schedules, the one that moves least."""

from dataclasses import replace
from random import Random

import numpy as np

from solver import UNPLANNED, Machine, Plan, Problem
from tests.support.job_shops import solved, square_shop


def plan_of(*rows):
    return Plan(*np.array(rows).T)


def test_work_is_not_pulled_forward_for_nothing():
    problem = Problem.from_routes([[(0, 10)], [(1, 2)], [(1, 3)]])
    best = solved(problem, 2, stay_near=plan_of((0, 0), (1, 8), (1, 4))).best
    assert best.start.tolist() == [0, 8, 4]


def test_work_is_pulled_forward_where_that_gains():
    problem = Problem.from_routes([[(0, 10)], [(1, 2)], [(1, 3)]])
    best = solved(problem, 2, stay_near=plan_of((0, 5), (1, 9), (1, 4))).best
    assert best.start.tolist() == [0, 7, 4]


def test_work_is_held_over_closed_time():
    problem = Problem.from_routes([[(0, 20)], [(1, 4)]])
    problem = replace(problem, machines=[Machine(), Machine(downtime=[(10, 15)])])
    best = solved(problem, 2, stay_near=plan_of((0, 0), (1, 8))).best
    assert (best.start[1], best.end[1]) == (8, 17)


def test_a_gain_in_one_part_of_the_shop_leaves_the_other_part_alone():
    """Two shops side by side: the longer has a poor plan, and the shorter one that does not matter."""
    longer, shorter = square_shop(Random(1), 8, 6), square_shop(Random(2), 4, 3)
    routes = [[(op.options[0].machine, op.options[0].duration) for op in job.operations] for job in longer.jobs]
    routes += [
        [(6 + op.options[0].machine, 1 + op.options[0].duration // 9) for op in job.operations] for job in shorter.jobs
    ]
    problem = Problem.from_routes(routes)
    old = solved(problem, 1, algorithm="oiwd").best
    new = solved(problem, 20, parameters={"depth": 2000, "pool_size": 3}, stay_near=old).best
    assert new.objectives["makespan"] < old.objectives["makespan"]
    assert (new.start[48:] == old.start[48:]).all()


def test_a_rush_order_fills_a_gap_and_moves_nothing():
    problem = Problem.from_routes([[(0, 4), (1, 4)], [(1, 3)]])
    best = solved(problem, 2, stay_near=plan_of((0, 0), (1, 4), (UNPLANNED, 0))).best
    assert best.start.tolist() == [0, 4, 0]
