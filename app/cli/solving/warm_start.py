"""An earlier schedule's JSON as a plan to begin with, matched by the ids of jobs and operations."""

import numpy as np
from pydantic import BaseModel

import solver
from app.faults import Fault, InvalidInput
from app.formats.text import decode
from app.limits import Limits
from app.shop import Shop, parse_json, validated
from app.shop.fields import Id, Time
from app.shop.instance import TimeUnit
from app.shop.timing.clock import UNIT_SECONDS
from solver.model.schedule import UNPLANNED


class Placement(BaseModel):
    job: Id
    operation: Id
    machine: Id
    start: Time
    start_at: str | None = None


class EarlierSchedule(BaseModel):
    time_unit: TimeUnit | None = None
    operations: list[Placement]


def read_plan(data: bytes, shop: Shop, limits: Limits) -> solver.Plan:
    earlier = validated(EarlierSchedule, parse_json(decode(data, None, []).encode(), limits))
    scale = (
        UNIT_SECONDS[earlier.time_unit] / UNIT_SECONDS[shop.clock.unit] if earlier.time_unit and shop.clock.unit else 1
    )
    machines = np.full(shop.operation_count, UNPLANNED, np.int64)
    starts = np.zeros(shop.operation_count, np.int64)
    for at, placed in enumerate(earlier.operations):
        index = shop.operation_index.get((placed.job, placed.operation))
        if index is None or placed.machine not in shop.machine_index:
            continue
        time = placed.start_at if placed.start_at and shop.clock.origin is not None else placed.start
        try:
            starts[index] = shop.steps(time if isinstance(time, str) else time * scale)
        except (ValueError, OverflowError) as error:
            raise InvalidInput(Fault(path=f"operations[{at}].start", message=str(error), value=time)) from None
        machines[index] = shop.machine_index[placed.machine]
    if (machines == UNPLANNED).all():
        raise InvalidInput(Fault(message="None of its operations is in this instance."))
    return solver.Plan(machines, starts)
