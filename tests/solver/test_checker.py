from dataclasses import replace

import numpy as np
import pytest

from solver import Fixed, Job, Machine, Operation, Option, Problem, Schedule
from solver.checker import WorkingTime, check


def mornings(since, until):
    return [(day, day + 10) for day in range(since // 20 * 20, until, 20)]


PROBLEM = Problem(
    jobs=[
        Job([Operation([Option(0, 1)], family=0, fixed=Fixed(0, 2, 4))]),
        Job([Operation([Option(0, 6)], family=1, lag=2), Operation([Option(1, 3)])], due=25, weight=2),
        Job([Operation([Option(0, 0), Option(1, 4)])], release=3),
        Job([Operation([Option(1, 1)])], after=[2]),
        Job([Operation([Option(0, 1), Option(1, 1)])]),
    ],
    machines=[Machine(mornings, [(21, 22)], default_setup=9, setups={(0, 1): 2}), Machine()],
    not_before=1,
)
ROWS = [(0, 2, 4), (0, 6, 23), (1, 25, 28), (1, 3, 7), (1, 7, 8), (1, 1, 2)]
OBJECTIVES = {"makespan": 28, "mean_flow_time": 9.2, "total_tardiness": 6, "max_tardiness": 3, "tardy_jobs": 1}


def schedule(rows=ROWS):
    return Schedule(*np.array(rows).T, np.array([0, 2, 0, 0, 0, 0]), OBJECTIVES)


def test_a_feasible_schedule_passes():
    assert check(PROBLEM, schedule()) == []


@pytest.mark.parametrize(
    ("operation", "row", "rule"),
    [
        (0, (0, 1, 4), "fixed"),
        (5, (0, 1, 2), "fixed"),
        (2, (0, 25, 28), "machine"),
        (2, (7, 25, 28), "machine"),
        (3, (1, 2, 6), "release"),
        (5, (1, 0, 1), "release"),
        (2, (1, 24, 27), "precedence"),
        (4, (1, 2, 3), "precedence"),
        (1, (0, 6, 21), "duration"),
        (3, (0, 5, 4), "duration"),
        (5, (1, 4, 5), "overlap"),
        (1, (0, 5, 21), "setup"),
        (5, (0, 30, 41), "closed"),
        (5, (0, 29, 31), "closed"),
    ],
)
def test_each_rule_is_known(operation, row, rule):
    rows = [*ROWS[:operation], row, *ROWS[operation + 1 :]]
    assert [each.rule for each in check(PROBLEM, schedule(rows)) if each.rule != "objective"] == [rule]


def test_an_operation_without_duration_needs_no_open_or_idle_machine():
    rows = [*ROWS[:3], (0, 15, 15), (1, 15, 16), ROWS[5]]
    assert [each.objective for each in check(PROBLEM, schedule(rows))] == ["mean_flow_time"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"setup": np.zeros(6, int)}, "operation 1 states a setup of 0.0, not 2.0"),
        ({"objectives": OBJECTIVES | {"total_tardiness": 3}}, "total_tardiness is given as 3, but is 6.0"),
        ({"objectives": dict(list(OBJECTIVES.items())[1:])}, "makespan is missing"),
        ({"end": np.zeros(5, int)}, "the schedule does not have one entry for each operation"),
    ],
)
def test_what_a_schedule_states_is_checked(change, message):
    assert list(map(str, check(PROBLEM, replace(schedule(), **change)))) == [message]


def test_a_machines_clock_stands_still_while_it_is_closed():
    hours = WorkingTime(off_shift=[(10, 20)], downtime=[(15, 22), (30, 31)], since=0, until=40)
    assert hours.reading([0, 10, 16, 22, 30.5, 40]).tolist() == [0, 10, 10, 10, 18, 27]
    assert (hours.first_at(10), hours.last_at(10)) == (10, 22)
