"""A shop to schedule. Times are integers in any one unit; jobs, machines and families are indices."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

Span = tuple[int, int]
"""From the first time up to, but without, the second."""

Calendar = Callable[[int, int], Sequence[Span]]
"""Given `since` and `until`, the sorted, disjoint spans between them in which a machine works.

It is a function so that it has no horizon: the solver asks for as much as it needs.
"""


class Option(NamedTuple):
    """One way to do an operation. With a duration of 0 it takes no machine and waits for none."""

    machine: int
    duration: int


class Fixed(NamedTuple):
    """Where and when an operation has run, or must."""

    machine: int
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Operation:
    options: Sequence[Option]
    """The machines that can do it, each at most once."""
    family: int | None = None
    """What its machine must be set up for."""
    lag: int = 0
    """Real time after its end before the job, or the jobs that come after it, may go on."""
    fixed: Fixed | None = None
    """Fixed operations lead their job, and all free work on their machine follows them."""


@dataclass(frozen=True, slots=True)
class Job:
    operations: Sequence[Operation]
    """The route, in order."""
    release: int = 0
    due: int | None = None
    weight: float = 1
    """What a unit of its tardiness counts in `total_tardiness`, to six decimals."""
    after: Sequence[int] = ()
    """The jobs that must be complete before it starts."""


@dataclass(frozen=True, slots=True)
class Machine:
    calendar: Calendar | None = None
    """None is always open. Machines that share a calendar should share the object."""
    downtime: Sequence[Span] = ()
    """In any order, and free to overlap. Work pauses over it."""
    default_setup: int = 0
    """Working time between two operations whose families are both known and differ."""
    setups: Mapping[tuple[int, int], int] = field(default_factory=dict)
    """Working time from one family to another; it wins over `default_setup`."""


@dataclass(frozen=True, slots=True)
class Problem:
    jobs: Sequence[Job]
    machines: Sequence[Machine]
    not_before: int = 0
    """No free operation starts earlier."""

    @classmethod
    def from_routes(cls, routes: Sequence[Sequence[tuple[int, int]]]) -> "Problem":
        """A textbook job shop: for each job, its (machine, duration) pairs in order."""
        jobs = [Job([Operation([Option(*step)]) for step in route]) for route in routes]
        machine_count = 1 + max((machine for route in routes for machine, _ in route), default=-1)
        return cls(jobs, [Machine()] * machine_count)

    @property
    def operation_count(self) -> int:
        return sum(len(job.operations) for job in self.jobs)
