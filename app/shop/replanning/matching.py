"""Carrying a schedule over to another instance, to start a search from."""

import numpy as np

from app.shop.shop import Shop
from solver import UNPLANNED, Plan


def match_plan(old_shop: Shop, old_schedule: Plan, new_shop: Shop) -> Plan:
    """Operations are matched by their ids and their job's. One that is new, or whose machine is gone, is unplanned."""
    source = np.array([old_shop.operation_index.get(key, UNPLANNED) for key in new_shop.operation_index])
    renumbered = np.array([new_shop.machine_index.get(name, UNPLANNED) for name in old_shop.machine_ids])
    machine = np.where(source == UNPLANNED, UNPLANNED, renumbered[old_schedule.machine[source]])

    old, new = old_shop.clock, new_shop.clock
    ticks = old_schedule.start[source].astype(np.float64) * old_shop.step
    if old.unit and new.unit:
        ticks = ticks * new.ticks_per_second / old.ticks_per_second
    else:
        ticks = ticks * (new.ticks_per_unit / old.ticks_per_unit)
    if old.origin is not None and new.origin is not None:
        ticks += (old.origin - new.origin) * new.ticks_per_second
    start = np.clip(np.rint(ticks / new_shop.step), -(2**52), 2**52).astype(np.int64)
    return Plan(machine, np.where(machine == UNPLANNED, 0, start))


def count_moved(plan: Plan, schedule: Plan) -> int:
    """How many of the plan's operations have another machine or start in the schedule."""
    differs = (plan.machine != schedule.machine) | (plan.start != schedule.start)
    return int((differs & (plan.machine != UNPLANNED)).sum())
