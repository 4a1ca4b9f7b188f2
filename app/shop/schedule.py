"""A schedule as people and other systems read it. Numbers are in the instance's unit."""

from dataclasses import dataclass
from functools import partial
from operator import is_
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, with_config

from app.shop.fields import Number
from app.shop.instance import TimeUnit
from solver import Objective

Cause = Literal["job", "machine", "setup", "closed", "release", "not_before", "held"]

_is_none = partial(is_, None)

OptionalText = Annotated[str | None, Field(exclude_if=_is_none)]
Timestamp = Annotated[OptionalText, Field(description="ISO 8601 with its offset; only where the instance has `start`.")]


class _View(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)


# There may be 250,000 of each of these, and a model takes several times the time and memory of a dataclass.
@dataclass(slots=True)
class OperationKey:
    job: str
    operation: str


@with_config(_View.model_config)
@dataclass(slots=True, kw_only=True)
class OperationView:
    job: str
    operation: str
    name: OptionalText = None
    family: OptionalText = None
    machine: str
    start: Number
    end: Number
    start_at: Timestamp = None
    end_at: Timestamp = None
    setup: Number
    """Working time of the changeover before it."""
    setup_start: Annotated[Number | None, Field(exclude_if=_is_none)] = None
    """The latest that the changeover can begin; only where there is one."""
    setup_start_at: Timestamp = None
    work: Number
    """Working time between its start and its end."""
    fixed: bool
    wait: Number
    """Real time from when its job was ready for it until its start."""
    waited_for: Cause | None
    """The last thing that kept it from starting; null if nothing did, or it is fixed.

    `job`: the operation before it or a job that it comes after, with any lag. `machine`: other work. `setup`: the
    changeover. `closed`: time off shift, or downtime. `release` and `not_before`: those times. `held`: it could start
    earlier, but keeps its place in an earlier plan.
    """
    waited_on: OperationKey | None
    """The operation whose end let it go ahead. Following these back traces why an order is late."""


class Waits(_View):
    """Where a job's free operations lost time, from when each was ready until its end."""

    machine: Number
    setup: Number
    closed: Number
    held: Number


class JobView(_View):
    id: str
    name: OptionalText = None
    release: Number
    completion: Number
    due: Number | None
    release_at: Timestamp = None
    completion_at: Timestamp = None
    due_at: Timestamp = None
    tardiness: Number
    """How late it is, unweighted; 0 without a due date."""
    weight: Number
    after: list[str]
    waits: Waits


class ClosedSpan(_View):
    kind: Literal["off_shift", "downtime"]
    """Spans of the two kinds may overlap."""
    start: Number
    end: Number
    start_at: Timestamp = None
    end_at: Timestamp = None


class MachineView(_View):
    id: str
    operation_count: int
    work: Number
    setup: Number
    available: Number
    """Its working time from the schedule's beginning to its end."""
    load: float
    """Work and setups as a share of the available time, from 0 to 1."""
    closed: list[ClosedSpan]
    closed_is_complete: bool
    """False where the schedule is so long that only the first spans are listed."""


class ScheduleView(_View):
    id: OptionalText = None
    run_id: OptionalText = None
    instance_id: OptionalText = None
    name: OptionalText = None
    """The instance's."""
    time_unit: TimeUnit | None = None
    start: Timestamp = None
    time_zone: OptionalText = None
    not_before: Number = 0
    not_before_at: Timestamp = None
    objectives: dict[Objective, Number]
    bottleneck: str | None
    """The machine with the highest load; null if no operation takes time."""
    operations: list[OperationView]
    """Job after job, each in the order of its route."""
    jobs: list[JobView]
    machines: list[MachineView]
