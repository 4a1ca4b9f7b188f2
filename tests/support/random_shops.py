"""Seeded shops that mix every feature, and the way between the oracle's placements and the solver's schedules."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from app.limits import Limits
from app.shop import build_shop
from solver import Schedule
from solver.checker import Tables, Timeline
from tests.support.oracle import WEEKDAYS

LIMITS = Limits()
FAMILIES = ("red", "green", "blue")
STARTS = (
    ("2027-03-27T12:00:00", "Europe/Berlin"),
    ("2027-10-30T14:30:00", "Europe/Berlin"),
    ("2027-11-06T18:00:00", "America/New_York"),
    ("2027-10-02T16:00:00", "Australia/Lord_Howe"),
    ("2027-01-08T08:00:00", "UTC"),
)


def random_shop(random, operations=8):
    return build_shop(_Maker(random).instance(operations), LIMITS)


class _Maker:
    """Each feature is off in about half of the shops, so that few features meet as well as many."""

    def __init__(self, random):
        self.random = random
        features = "dates calendars downtime setups options lag after fixed release due zero halves not_before"
        self.features = {feature for feature in features.split() if random.random() < 0.6}
        self.machines = ["saw", "mill", "oven"][: random.randint(1, 3)]
        self.start, self.zone = random.choice(STARTS)

    def sometimes(self, feature, chance=0.5):
        return feature in self.features and self.random.random() < chance

    def amount(self, least, most):
        return self.random.randint(least, most) + 0.5 * self.sometimes("halves")

    def time(self, least, most):
        hours = self.amount(least, most)
        if not self.sometimes("dates", 0.3):
            return hours
        zero = datetime.fromisoformat(self.start).replace(tzinfo=ZoneInfo(self.zone))
        return (zero.astimezone(UTC) + timedelta(hours=hours)).isoformat()

    def instance(self, operations):
        instance = {"machines": [self.machine(name) for name in self.machines], "jobs": []}
        if self.features & {"dates", "calendars"}:
            instance |= {"time_unit": "hour", "start": self.start, "time_zone": self.zone}
        if "calendars" in self.features:
            instance["calendars"] = [self.calendar(name) for name in "ab"]
        if self.sometimes("not_before"):
            instance["not_before"] = self.time(-3, 6)
        longest = max(3, operations // 5)
        while operations:
            length = self.random.randint(1, min(longest, operations))
            instance["jobs"].append(self.job(len(instance["jobs"]), length))
            operations -= length
        self.fix(instance["jobs"])
        self.random.shuffle(instance["jobs"])
        return instance

    def calendar(self, name):
        clocks = ["00:00", "06:00", "08:30", "12:00", "14:00", "22:00"]
        shifts = [
            {
                "days": self.random.sample(WEEKDAYS, self.random.randint(3, 7)),
                "from": self.random.choice(clocks),
                "to": self.random.choice([*clocks, "24:00"]),
            }
            for _ in range(self.random.randint(1, 3))
        ]
        day = datetime.fromisoformat(self.start).date() + timedelta(days=self.random.randint(-1, 3))
        return {"id": name, "shifts": shifts, "closed": [str(day)] * self.random.randint(0, 1)}

    def machine(self, name):
        machine = {"id": name, "downtime": [], "setups": []}
        if self.sometimes("calendars", 0.7):
            machine["calendar"] = self.random.choice("ab")
        while self.sometimes("downtime"):
            start = self.amount(-3, 20)
            machine["downtime"].append({"start": start, "end": start + self.amount(1, 6)})
        if self.sometimes("setups", 0.7):
            machine["default_setup"] = self.amount(0, 3)
        for old in FAMILIES:
            for new in FAMILIES:
                if self.sometimes("setups", 0.25):
                    machine["setups"].append({"from": old, "to": new, "duration": self.amount(0, 9)})
        return machine

    def job(self, number, length):
        job = {"id": f"J{number}", "operations": [self.operation() for _ in range(length)]}
        if self.sometimes("release"):
            job["release"] = self.time(-4, 10)
        if self.sometimes("due", 0.8):
            job |= {"due": self.time(-2, 25), "weight": self.random.choice([1, 1, 0, 0.25, 3])}
        if number and self.sometimes("after", 0.4):
            job["after"] = [f"J{self.random.randrange(number)}" for _ in range(self.random.randint(1, 2))]
        return job

    def operation(self):
        count = self.random.randint(1, len(self.machines)) if self.sometimes("options") else 1
        options = [
            {"machine": machine, "duration": 0 if self.sometimes("zero", 0.2) else self.amount(1, 7)}
            for machine in self.random.sample(self.machines, count)
        ]
        operation = options[0] if count == 1 else {"options": options}
        if self.sometimes("setups", 0.85):
            operation["family"] = self.random.choice(FAMILIES)
        if self.sometimes("lag", 0.4):
            operation["lag"] = self.amount(0, 5)
        return operation

    def fix(self, jobs):
        """Facts heed no duration, option or calendar. They may be long past, or still to come."""
        time, complete = self.amount(-12, 2), set()
        for job in jobs:
            if not complete.issuperset(job.get("after", ())):
                continue
            for operation in job["operations"]:
                if not self.sometimes("fixed", 0.35):
                    break
                end = time + self.amount(0, 3)
                operation["fixed"] = {"machine": self.random.choice(self.machines), "start": time, "end": end}
                time = end + self.amount(0, 1)
            else:
                complete.add(job["id"])


def placement_of(shop, schedule):
    rows = zip(shop.operation_index, schedule.machine, schedule.start, schedule.end, strict=True)
    return {key: (shop.machine_ids[machine], shop.number(start), shop.number(end)) for key, machine, start, end in rows}


def schedule_of(shop, placement, due_date_factor=None):
    rows = [placement[key] for key in shop.operation_index]
    machine, start, end = np.array([(shop.machine_index[on], shop.steps(a), shop.steps(b)) for on, a, b in rows]).T
    line = Timeline(Tables(shop.problem(due_date_factor)), machine, start, end)
    return Schedule(machine, start, end, line.setup.astype(np.int64), line.tables.objectives(line.end))


def posted(placement):
    """A placement as the body of a check."""
    names = ("job", "operation", "machine", "start", "end")
    return {"operations": [dict(zip(names, key + row, strict=True)) for key, row in placement.items()]}


def random_changes(random, shop, placement):
    """A replan's body. Its actuals may contradict the plan, and each other."""
    now = random.randint(0, int(2 * max(0, *(end for _, _, end in placement.values())))) / 2
    changes = {"now": now, "downtime": [], "actuals": []}
    if random.random() < 0.5:
        changes["freeze_until"] = now + random.randint(0, 12)
    while random.random() < 0.5:
        start = now + random.randint(-8, 8) / 2
        stop = {"start": start, "end": start + random.randint(1, 12) / 2}
        changes["downtime"].append({"machine": random.choice(shop.machine_ids), **stop})
    for (job, operation), (machine, start, end) in placement.items():
        if start < now and random.random() < 0.15:
            start = min(now, start + random.randint(-1, 2) / 2)
            end = random.choice([None, max(start, end + random.randint(-2, 6) / 2)])
            changes["actuals"].append(
                {"job": job, "operation": operation, "machine": machine, "start": start, "end": end}
            )
    if shop.job_count > 1 and random.random() < 0.3:
        changes["remove_jobs"] = [random.choice(shop.jobs)["id"]]
    if random.random() < 0.3:
        changes["add_jobs"] = [{"due": now + 5, "operations": [{"machine": shop.machine_ids[0], "duration": 2}]}]
    return changes
