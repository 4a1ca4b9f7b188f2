"""From the POST of ft06, with its optimum as the target, to the last byte of its schedule."""

from statistics import median
from time import perf_counter, sleep

from benchmarks.harness import service
from benchmarks.instances import published
from benchmarks.load.cluster import WORKERS, Cluster
from tests.support.stack import Stack

TITLE = "From POST to schedule on a warm service"
RUNS = 50


def round_trip(stack: Stack, request: dict) -> float:
    sleep(0.1)  # Each run finds the service idle.
    began = perf_counter()
    run = service.ended(stack, service.post(stack, "/v1/runs", request))
    schedule = stack.get(f"/v1/runs/{run['id']}/schedule")
    seconds = perf_counter() - began
    if schedule["objectives"]["makespan"] != request["target"]:
        raise RuntimeError(f"The run missed its target: {schedule['objectives']}")
    service.checked_schedule(stack, run)
    return seconds


def measure(cluster: Cluster, share: float) -> list[dict]:
    case = published.named("ft06")
    request = {"instance": case.shop.definition, "target": case.best_known}
    warm_up = 2 * WORKERS
    times = [1000 * round_trip(cluster.stack, request) for _ in range(warm_up + round(RUNS * share))][warm_up:]
    return [{"instance": case.name, "runs": len(times), "median, ms": median(times), "most, ms": max(times)}]
