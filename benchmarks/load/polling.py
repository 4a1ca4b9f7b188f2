"""How long polls take beside a solve on both cores, with event streams open and many runs stored."""

import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from random import Random
from time import perf_counter, sleep

import numpy as np

from app.storage import tables
from benchmarks.harness import service
from benchmarks.load.cluster import LONG_RUN, Cluster, small_run
from tests.support.stack import Stack

TITLE = "Polling beside a solve"
STORED_RUNS = 100_000
STREAMS = 200
POLLS_A_SECOND = 100
SECONDS = 20


def store_runs(cluster: Cluster, count: int) -> list[str]:
    """Copies a finished run and its schedule within the database, and returns the ids of the copies."""
    run = service.ended(cluster.stack, service.post(cluster.stack, "/v1/runs", small_run(0)))
    run_id, schedule_id = (f"'{prefix}_' || lpad(to_hex(copy), 26, '0')" for prefix in ("run", "sch"))
    copies = [
        (tables.runs, run["id"], {"id": run_id, "schedule_id": schedule_id}),
        (tables.schedules, run["best_schedule_id"], {"id": schedule_id, "run_id": run_id}),
    ]
    with cluster.connect() as database:
        for table, original, changed in copies:
            names = table.columns.keys()
            values = ", ".join(changed.get(name, name) for name in names)
            source = f"{table.name}, generate_series(1, {count}) AS copy WHERE id = %s"
            database.execute(f"INSERT INTO {table.name} ({', '.join(names)}) SELECT {values} FROM {source}", [original])
        database.execute("VACUUM ANALYZE")
        database.execute("CHECKPOINT")
        return [row[0] for row in database.execute("SELECT id FROM runs")]


def open_stream(stack: Stack, run_id: str) -> socket.socket:
    """A bare socket: parsing so many streams would take from the cores that are being measured."""
    stream = socket.create_connection(("127.0.0.1", stack.port))
    stream.sendall(f"GET /v1/runs/{run_id}/events HTTP/1.1\r\nHost: 127.0.0.1:{stack.port}\r\n\r\n".encode())
    if not (answer := stream.recv(65536)).startswith(b"HTTP/1.1 200"):
        raise RuntimeError(f"An event stream was refused: {answer!r}")
    stream.setblocking(False)
    return stream


def new_events(stream: socket.socket) -> int:
    with suppress(BlockingIOError):
        if not (received := stream.recv(2**20)):
            raise RuntimeError("An event stream was closed")
        return received.count(b"data: ")
    return 0


def milliseconds(stack: Stack, path: str) -> float:
    began = perf_counter()
    stack.client.get(path).raise_for_status()
    return 1000 * (perf_counter() - began)


def measure(cluster: Cluster, share: float) -> list[dict]:
    stack, random = cluster.stack, Random(1)
    stored = store_runs(cluster, round(STORED_RUNS * share))
    run = service.post(stack, "/v1/runs", LONG_RUN | {"time_limit_seconds": 600})
    service.first_schedule_seen(stack, run)
    paths = {
        "the run being solved": lambda: f"/v1/runs/{run['id']}",
        "a stored run": lambda: f"/v1/runs/{random.choice(stored)}",
        "the list of running runs": lambda: "/v1/runs?status=running",
    }
    polls, events = {name: [] for name in paths}, 0
    with ExitStack() as opened, ThreadPoolExecutor(50) as clients:
        streams = [opened.enter_context(open_stream(stack, run["id"])) for _ in range(STREAMS)]
        began = perf_counter()
        # Polls leave on time whether or not earlier ones are back, so that a stall counts against all that it delays.
        for tick in range(round(SECONDS * share * POLLS_A_SECOND)):
            sleep(max(0, began + tick / POLLS_A_SECOND - perf_counter()))
            name = random.choice(list(paths))
            polls[name].append(clients.submit(milliseconds, stack, paths[name]()))
            events += sum(map(new_events, streams[tick % 20 :: 20]))
    if stack.get(f"/v1/runs/{run['id']}")["status"] != "running":
        raise RuntimeError("The solve ended before the polls did")
    polls[f"all, beside {events:,} events on {STREAMS} streams"] = [poll for own in polls.values() for poll in own]
    return [summary(name, [poll.result() for poll in own]) for name, own in polls.items()]


def summary(name: str, times: list[float]) -> dict:
    median, p99 = np.percentile(times, [50, 99])
    return {"poll of": name, "polls": len(times), "median, ms": median, "p99, ms": p99, "most, ms": max(times)}
