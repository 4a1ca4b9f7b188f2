"""Deciding which operations of an old plan are facts now, and with what times. All times are ticks."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterator

import solver
from app.shop.intake.feasibility import jobs_in_order
from app.shop.intake.findings import Findings
from app.shop.replanning.hours import Hours
from app.shop.replanning.news import News, Report
from app.shop.shop import Shop
from solver import Fixed
from solver.checker import changeover


class Past:
    """Actuals are certain. So is the work that they follow, though its times are the plan's.

    The rest of what was to start before the cut-off is presumed to have gone as planned, where it still can have.
    """

    def __init__(self, shop: Shop, schedule: solver.Schedule, news: News, findings: Findings) -> None:
        self._shop, self._news, self._findings = shop, news, findings
        problem, step = shop.problem(), shop.step
        self._machines = problem.machines
        self._operations = [operation for job in problem.jobs for operation in job.operations]
        self._known_until = problem.not_before * step
        rows = zip(schedule.machine.tolist(), schedule.start.tolist(), schedule.end.tolist(), strict=True)
        self._planned = [Fixed(machine, start * step, end * step) for machine, start, end in rows]
        self._old_hours, self._new_hours = [], []
        for index, machine in enumerate(problem.machines):
            downtime = [(start * step, end * step) for start, end in machine.downtime]
            self._old_hours.append(Hours(machine.calendar, downtime))
            self._new_hours.append(Hours(machine.calendar, downtime + news.stops(index)))
        self._before = dict(self._precedences())
        """For each operation that stays, those that it directly follows. They come earlier in this dict."""
        self._queues: dict[int, list[tuple[int, int, int]]] = defaultdict(list)

        self.facts: dict[int, Fixed] = {}
        self.freed: list[int] = []
        """What was to be fixed, but cannot have gone as planned."""
        self.paused: list[int] = []
        """Work under way that new downtime gives a later end."""
        for operation, report in news.reports.items():
            self._fix(operation, self._reported(operation, report))
        self._fix_what_actuals_follow()
        findings.settle()
        for operation in self._presumed():
            if (fact := self._as_planned(operation)) is None:
                self.freed.append(operation)
                continue
            self._fix(operation, fact)
            if fact != self._planned[operation]:
                self.paused.append(operation)

    def _precedences(self) -> Iterator[tuple[int, list[int]]]:
        shop, removed, first = self._shop, self._news.removed, self._shop.first_operation
        for index in jobs_in_order(shop):
            job = shop.jobs[index]
            if job["id"] not in removed:
                awaited = (shop.job_index[other] for other in job.get("after", ()) if other not in removed)
                yield first[index], [first[other + 1] - 1 for other in awaited]
                yield from ((operation, [operation - 1]) for operation in range(first[index] + 1, first[index + 1]))

    def _was_to_start(self, operation: int) -> bool:
        return self._planned[operation].start < self._news.frozen_until or bool(self._operations[operation].fixed)

    def _fix(self, operation: int, fact: Fixed) -> None:
        self.facts[operation] = fact
        if fact.end > fact.start:
            insort(self._queues[fact.machine], (fact.start, fact.end, operation))

    def _reported(self, operation: int, report: Report) -> Fixed:
        planned, now = self._planned[operation], self._news.now
        machine = planned.machine if report.machine is None else report.machine
        durations = dict(self._operations[operation].options)
        work = durations.get(machine, durations.get(planned.machine, min(durations.values()))) * self._shop.step
        if report.end is None:
            return Fixed(machine, report.start, max(self._new_hours[machine].finish(report.start, work), now))
        if report.end <= now:
            return Fixed(machine, report.start, report.end)
        # An end still to come is a forecast. It stands if it leaves room for the work despite the new downtime.
        expected = self._old_hours[machine].worked(report.start, report.end)
        if not self._in_new_downtime(machine, report.end - 1):
            expected = min(expected, work)
        return Fixed(machine, report.start, self._prolonged(Fixed(machine, report.start, report.end), expected))

    def _fix_what_actuals_follow(self) -> None:
        followed_by: dict[int, list[int]] = defaultdict(list)
        reasons = dict(self._news.reports)
        implied = []
        for operation in reversed(self._before):
            if operation not in reasons:
                continue
            if operation not in self.facts:
                implied.append(operation)
            for other in self._before[operation]:
                reasons.setdefault(other, reasons[operation])
                followed_by[other].append(operation)
        for operation in reversed(implied):
            planned = self._planned[operation]
            starts = (self._start(other) for other in followed_by[operation])
            early = [start for start, was in starts if start < was]
            fact = planned._replace(end=min([planned.end, *early]))
            begun = self._was_to_start(operation) and (fact.end > fact.start or fact == planned)
            place, label = reasons[operation].place, self._shop.label(operation)
            if not begun or self._follows_too_soon(operation) or self._collides(fact):
                message = f"follows {label}, which cannot have run as planned: give an actual for that one too"
                self._findings.refuse(place, message)
            elif fact != planned:
                self._findings.warn(place, f"starts before {label} was to end, so that one is taken to have ended then")
            self._fix(operation, fact)

    def _start(self, operation: int) -> tuple[int, int]:
        """When it starts as far as is known, and when it was planned to."""
        planned = self._planned[operation]
        return self.facts.get(operation, planned).start, planned.start

    def _presumed(self) -> list[int]:
        """In the order of their starts, but none before an operation that it follows."""
        turn: dict[int, int] = {}
        for operation, before in self._before.items():
            if operation not in self.facts and self._was_to_start(operation):
                turn[operation] = max(
                    [self._planned[operation].start, *(turn[each] for each in before if each in turn)]
                )
        return sorted(turn, key=turn.__getitem__)

    def _as_planned(self, operation: int) -> Fixed | None:
        """The operation as a fact; None if that is impossible."""
        fact = self._planned[operation]
        if any(other not in self.facts for other in self._before[operation]) or self._follows_too_soon(operation):
            return None
        was_fixed = self._operations[operation].fixed is not None
        known_begun = was_fixed and fact.start <= self._known_until and fact.start < self._news.now
        known_done = known_begun and fact.end <= self._known_until
        if fact.machine in self._news.downtime and fact.end > fact.start and not known_done:
            end = self._prolonged(fact, self._old_hours[fact.machine].worked(fact.start, fact.end))
            begun = known_begun or (fact.start < self._news.now and not self._in_new_downtime(fact.machine, fact.start))
            if end > fact.end and not begun:
                return None
            fact = fact._replace(end=end)
        if self._collides(fact) or (fact.start >= self._news.now and self._lost_its_setup(operation)):
            return None
        return fact

    def _prolonged(self, fact: Fixed, work: int) -> int:
        """Its end, once it has had so much working time around the new downtime."""
        hours = self._new_hours[fact.machine]
        return hours.finish(fact.end, max(work - hours.worked(fact.start, fact.end), 0))

    def _in_new_downtime(self, machine: int, time: int) -> bool:
        return self._new_hours[machine].worked(time, time + 1) < self._old_hours[machine].worked(time, time + 1)

    def _follows_too_soon(self, operation: int) -> bool:
        """Whether something that it follows now ends too late for its planned start."""
        start, step = self._planned[operation].start, self._shop.step
        return any(
            self.facts[other].end > max(self._planned[other].end, start - self._operations[other].lag * step)
            for other in self._before[operation]
        )

    def _last_before(self, machine: int, time: int) -> tuple[int, int, int] | None:
        queue = self._queues[machine]
        position = bisect_left(queue, (time,))
        return queue[position - 1] if position else None

    def _collides(self, fact: Fixed) -> bool:
        last = self._last_before(fact.machine, fact.end)
        return fact.end > fact.start and last is not None and last[1] > fact.start

    def _lost_its_setup(self, operation: int) -> bool:
        machine, start, end = self._planned[operation]
        last = self._last_before(machine, start)
        if last is None or start == end:
            return False
        _, free_at, previous = last
        setup = changeover(self._machines[machine], self._operations[previous], self._operations[operation])
        room = self._new_hours[machine].worked(free_at, start)
        if room >= setup * self._shop.step:
            return False
        # A fixed operation may never have had the room.
        was = self._planned[previous]
        return not self._operations[operation].fixed or room < self._old_hours[machine].worked(was.end, start)
