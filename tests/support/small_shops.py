"""Shorthand for the instances that tests write out."""

import pytest

from app.faults import InvalidInput
from app.shop import build_shop
from tests.support.random_shops import LIMITS, schedule_of

MONDAY = {"time_unit": "hour", "start": "2027-01-04T00:00:00"}
DAY_SHIFT = {"id": "days", "shifts": [{"days": ["mon", "tue", "wed", "thu", "fri"], "from": "08:00", "to": "16:00"}]}


def step(machine="a", duration=1, **fields):
    return {"machine": machine, "duration": duration, **fields}


def fixed(machine, start, end, **fields):
    return step(machine, end - start, fixed={"machine": machine, "start": start, "end": end}, **fields)


def job(name, *operations, **fields):
    return {"id": name, "operations": list(operations or [step()]), **fields}


def shop_of(*jobs, limits=LIMITS, **fields):
    return build_shop({"jobs": list(jobs or [job("A")]), **fields}, limits)


def planned(shop, *rows, due_date_factor=None):
    """A schedule from a (machine, start, end) for each operation, in the instance's order."""
    return schedule_of(shop, dict(zip(shop.operation_index, rows, strict=True)), due_date_factor)


def refusal(action, *arguments, **keywords):
    """The one fault that the call is refused for."""
    with pytest.raises(InvalidInput) as caught:
        action(*arguments, **keywords)
    [fault] = caught.value.faults
    return fault
