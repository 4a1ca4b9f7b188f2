"""The border between an instance, with its ids, units and time zone, and the solver's indices and integers."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Context, Decimal
from functools import cache, cached_property, reduce
from itertools import accumulate

from pydantic_core import from_json, to_json

import solver
from app.faults import Fault, InvalidInput
from app.shop.bulk import collector_paused
from app.shop.fields import Json, Number
from app.shop.timing.calendars import ShiftCalendar
from app.shop.timing.clock import Clock, plain

_EXACT = Context(prec=80)


def options_of(operation: Json) -> Sequence[Json]:
    """The machines of a definition's operation, each with its duration."""
    return operation.get("options") or (operation,)


class Shop:
    """A valid instance. Make one with `build_shop` or `load_shop`, and do not change its definition."""

    def __init__(self, definition: Json, warnings: Sequence[str] = ()) -> None:
        self.definition = definition
        """Normalised: every id is written out, every machine listed, and every value rounded."""
        self.warnings = list(warnings)
        self.name: str | None = definition.get("name")
        self.clock = Clock.of(definition)
        self.jobs: list[Json] = definition["jobs"]
        self.operations: list[Json] = [operation for job in self.jobs for operation in job["operations"]]
        self.first_operation = [0, *accumulate(len(job["operations"]) for job in self.jobs)]
        """For each job the index of its first operation, and at the end their number."""
        self.job_index: dict[str, int] = {job["id"]: index for index, job in enumerate(self.jobs)}
        self.machine_ids: list[str] = [machine["id"] for machine in definition["machines"]]
        self.machine_index = {machine: index for index, machine in enumerate(self.machine_ids)}
        self.job_count = len(self.jobs)
        self.machine_count = len(self.machine_ids)
        self.operation_count = len(self.operations)

    @property
    def definition_json(self) -> bytes:
        """What `load_shop` takes."""
        return to_json(self.definition)

    @cached_property
    def operation_index(self) -> dict[tuple[str, str], int]:
        """From the ids of a job and its operation to the operation's place in a schedule's arrays, in that order."""
        keys = ((job["id"], operation["id"]) for job in self.jobs for operation in job["operations"])
        return {key: index for index, key in enumerate(keys)}

    def job_of(self, operation: int) -> int:
        return bisect_right(self.first_operation, operation) - 1

    def label(self, operation: int) -> str:
        """How a message names an operation."""
        return f"operation {self.operations[operation]['id']!r} of job {self.jobs[self.job_of(operation)]['id']!r}"

    @cached_property
    def calendars(self) -> dict[str, ShiftCalendar]:
        """Those that some machine follows."""
        followed = {machine.get("calendar") for machine in self.definition["machines"]}
        listed = self.definition.get("calendars", ())
        return {each["id"]: ShiftCalendar(each, self.clock) for each in listed if each["id"] in followed}

    @cached_property
    def step(self) -> int:
        """The ticks in one of the solver's time steps: as many as the data allow, which sharpens its bounds."""
        if self.calendars or "not_before" in self.definition:
            return 1  # Shifts may begin at any tick, and so may the operations of the plan that a replan keeps to.
        return math.gcd(self.clock.ticks_per_unit, *self._all_ticks())

    @property
    def steps_per_unit(self) -> int:
        return self.clock.ticks_per_unit // self.step

    def number(self, steps: int) -> Number:
        """A time or a duration of the solver's, in the instance's unit."""
        return self.clock.number(int(steps) * self.step)

    def timestamp(self, steps: int) -> str | None:
        """None unless the instance has a `start`."""
        return self.clock.timestamp(int(steps) * self.step)

    def when(self, steps: int) -> Number | str:
        """How a message names a time."""
        return self.timestamp(steps) or self.number(steps)

    def steps(self, value: Number | str, *, end_of_day: bool = False) -> int:
        """A time or a duration of the definition's, for the solver."""
        return self.clock.ticks(value, end_of_day=end_of_day) // self.step

    def objective_to_solver(self, objective: solver.Objective, value: float) -> float:
        # Rounding undoes the error of the product: 4.35 * 20 is just under 87.
        return value if objective == "tardy_jobs" else round(value * self.steps_per_unit, 6)

    def objective_from_solver(self, objective: solver.Objective, value: float) -> Number:
        """An objective's value or lower bound, in the instance's unit."""
        return plain(float(value) / (1 if objective == "tardy_jobs" else self.steps_per_unit))

    def objectives_from_solver(self, values: Mapping[solver.Objective, float]) -> dict[solver.Objective, Number]:
        return {objective: self.objective_from_solver(objective, value) for objective, value in values.items()}

    def due_dates(self, due_date_factor: float | None = None) -> list[int | None]:
        """For each job, in the solver's steps. Raises InvalidInput if the factor puts one out of range."""
        dates: list[int | None] = []
        latest = min(2**53, self.clock.bounds[1] / self.step)
        for job in self.jobs:
            if "due" in job:
                dates.append(self.steps(job["due"], end_of_day=True))
            elif due_date_factor is None:
                dates.append(None)
            else:
                due = self.steps(job.get("release", 0)) + _allowance(job, due_date_factor) * self.steps_per_unit
                if due > latest:
                    message = "puts the job's due date too far off"
                    raise InvalidInput(
                        Fault(message=message, path="due_date_factor", job=job["id"], value=due_date_factor)
                    )
                dates.append(due)
        return dates

    @collector_paused()
    def problem(self, due_date_factor: float | None = None) -> solver.Problem:
        if due_date_factor is None:
            return self._problem
        dates = self.due_dates(due_date_factor)
        jobs = [replace(job, due=due) for job, due in zip(self._problem.jobs, dates, strict=True)]
        return replace(self._problem, jobs=jobs)

    @cached_property
    @collector_paused()
    def _problem(self) -> solver.Problem:
        steps, machine_index = cache(self.steps), self.machine_index
        families: dict[str, int] = {}

        def family(name: str) -> int:
            return families.setdefault(name, len(families))

        def operation(spec: Json) -> solver.Operation:
            fixed = spec.get("fixed")
            return solver.Operation(
                [solver.Option(machine_index[way["machine"]], steps(way["duration"])) for way in options_of(spec)],
                family(spec["family"]) if "family" in spec else None,
                steps(spec.get("lag", 0)),
                fixed and solver.Fixed(machine_index[fixed["machine"]], steps(fixed["start"]), steps(fixed["end"])),
            )

        def job(spec: Json, due: int | None) -> solver.Job:
            route = [operation(each) for each in spec["operations"]]
            after = [self.job_index[other] for other in spec.get("after", ())]
            return solver.Job(route, steps(spec.get("release", 0)), due, spec.get("weight", 1), after)

        def machine(spec: Json) -> solver.Machine:
            return solver.Machine(
                self.calendars.get(spec.get("calendar", "")),
                [(steps(stop["start"]), steps(stop["end"], end_of_day=True)) for stop in spec.get("downtime", ())],
                steps(spec.get("default_setup", 0)),
                {(family(row["from"]), family(row["to"])): steps(row["duration"]) for row in spec.get("setups", ())},
            )

        return solver.Problem(
            list(map(job, self.jobs, self.due_dates())),
            list(map(machine, self.definition["machines"])),
            steps(self.definition.get("not_before", 0)),
        )

    def _all_ticks(self) -> Iterator[int]:
        machines = self.definition["machines"]
        stops = [stop for machine in machines for stop in machine.get("downtime", ())]
        fixed = [operation["fixed"] for operation in self.operations if "fixed" in operation]
        values = {way["duration"] for operation in self.operations for way in options_of(operation)}
        values |= {operation.get("lag", 0) for operation in self.operations}
        values |= {job.get("release", 0) for job in self.jobs}
        values |= {machine.get("default_setup", 0) for machine in machines}
        values |= {row["duration"] for machine in machines for row in machine.get("setups", ())}
        values |= {span["start"] for span in stops + fixed} | {span["end"] for span in fixed}
        ends = {job.get("due", 0) for job in self.jobs} | {stop["end"] for stop in stops}
        yield from map(self.clock.ticks, values)
        yield from (self.clock.ticks(end, end_of_day=True) for end in ends)


def _allowance(job: Json, factor: float) -> int:
    """Whole units from release to due date, in exact arithmetic on the decimals that the definition shows."""
    shortest = [min([way["duration"] for way in options_of(operation)]) for operation in job["operations"]]
    work = reduce(_EXACT.add, [each if isinstance(each, int) else Decimal(str(each)) for each in shortest])
    return math.floor(_EXACT.multiply(Decimal(str(factor)), work))


@collector_paused()
def load_shop(definition_json: bytes) -> Shop:
    """A shop from its stored definition, which is trusted."""
    return Shop(from_json(definition_json))
