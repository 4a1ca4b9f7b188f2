"""A replan through HTTP after the busiest machine breaks down, for eight hours, in the middle of an operation."""

from collections import Counter
from time import perf_counter

from benchmarks.harness import service
from benchmarks.harness.options import run_options
from benchmarks.instances import published
from benchmarks.instances.case import Case

REPAIR_MINUTES = 480


def breakdown(schedule: dict) -> dict:
    """It comes a quarter of the way through that machine's queue."""
    ((machine, count),) = Counter(row["machine"] for row in schedule["operations"]).most_common(1)
    queue = sorted((row for row in schedule["operations"] if row["machine"] == machine), key=lambda row: row["start"])
    now = queue[count // 4]["start"] + 1
    return {"machine": machine, "start": now, "end": now + REPAIR_MINUTES}


def past(schedule: dict, now: float) -> set[tuple]:
    """What had begun by then. Work under way may end later than was planned."""
    begun = (row for row in schedule["operations"] if row["start"] < now)
    return {(row["job"], row["operation"], row["machine"], row["start"], min(row["end"], now)) for row in begun}


def measure(case: Case, fields: dict) -> dict:
    with service.embedded() as stack:
        stack.serve()
        request = {"instance_id": service.upload(stack, case), "objectives": ["total_tardiness"], **fields}
        old = service.checked_schedule(stack, service.ended(stack, service.post(stack, "/v1/runs", request)))
        downtime = breakdown(old)
        now = downtime["start"]

        began = perf_counter()
        run = service.post(stack, f"/v1/schedules/{old['id']}/replan", {"now": now, "downtime": [downtime]})
        since_start = service.first_schedule_seen(stack, run)
        since_post = perf_counter() - began
        first = service.checked_schedule(stack, run)
        run = service.ended(stack, run)
        new = service.checked_schedule(stack, run)
    return {
        "shop": case.name,
        "first schedule, s from the start": since_start,
        "s from the POST": since_post,
        "past kept": past(old, now) == past(first, now) == past(new, now),
        "tardiness before": old["objectives"]["total_tardiness"],
        "after": new["objectives"]["total_tardiness"],
        "operations moved": run["moved"],
    }


if __name__ == "__main__":
    options = run_options(__doc__, seconds=5).parse_args()
    service.tabulate("A replan after a breakdown", options, [published.case("shops/machine-shop-200.json")], measure)
