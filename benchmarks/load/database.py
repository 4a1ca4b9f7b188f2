"""What runs cost the database, by Postgres's own counters. No client polls meanwhile."""

from collections.abc import Callable
from contextlib import suppress
from time import perf_counter, sleep

import numpy as np
import psutil
import psycopg

from benchmarks.harness import service
from benchmarks.load.cluster import LONG_RUN, WORKERS, Cluster, small_run
from tests.support.waiting import wait_until

TITLE = "Database load"
RUNS = 100
SOLVE_SECONDS = 15
# An idle connection keeps its counts to itself for up to ten seconds.
SETTLE_SECONDS = 11

COUNTERS = ("transactions", "rows written", "WAL bytes", "Postgres CPU, ms")
READ_COUNTERS = """
SELECT xact_commit + xact_rollback, tup_inserted + tup_updated + tup_deleted, pg_current_wal_insert_lsn() - '0/0'
FROM pg_stat_database WHERE datname = %s
"""
COUNT_CONNECTIONS = "SELECT count(*) FROM pg_stat_activity WHERE datname = %s AND backend_type = 'client backend'"


class Meter:
    """Reads from another database of the server, so that its own queries are not counted."""

    def __init__(self, connection: psycopg.Connection, database: str) -> None:
        self._connection = connection
        self._database = database
        self._server = psutil.Process(connection.info.backend_pid).parent()

    def during(self, work: Callable[[], None]) -> tuple[np.ndarray, float]:
        """How much each counter rose, and in how many seconds."""
        before, began = self._read(), perf_counter()
        work()
        sleep(SETTLE_SECONDS)
        return self._read() - before, perf_counter() - began

    def connections(self) -> int:
        return self._connection.execute(COUNT_CONNECTIONS, [self._database]).fetchone()[0]

    def _read(self) -> np.ndarray:
        counters = self._connection.execute(READ_COUNTERS, [self._database]).fetchone()
        return np.array([*counters, 1000 * self._cpu_seconds()], float)

    def _cpu_seconds(self) -> float:
        while True:
            # A child that ends meanwhile passes its time on to the server, so all are read again.
            with suppress(psutil.NoSuchProcess):
                # The first four are its own user and system time, and those of its children that have ended.
                return sum(sum(process.cpu_times()[:4]) for process in [self._server, *self._server.children()])


def carry_out(cluster: Cluster, requests: list[dict]) -> None:
    """The workers' logs tell when the runs are over, where asking the API would add to the load."""

    def ended() -> int:
        return sum(len(worker.logged("The run has ended")) for worker in cluster.workers)

    expected = ended() + len(requests)
    for request in requests:
        service.post(cluster.stack, "/v1/runs", request)
    wait_until(lambda: ended() == expected, "the runs")


def measure(cluster: Cluster, share: float) -> list[dict]:
    runs, solve_seconds = round(RUNS * share), SOLVE_SECONDS * share
    with cluster.connect() as own:
        database = own.info.dbname
    with cluster.connect(dbname="postgres") as connection:
        # It wakes once a minute, and would be charged in full to whichever spell it fell in.
        connection.execute("ALTER SYSTEM SET autovacuum = off")
        connection.execute("SELECT pg_reload_conf()")
        meter = Meter(connection, database)
        meter.during(lambda: carry_out(cluster, [small_run(0)] * 2 * WORKERS))  # Keeps the start-up out of the rest.
        small, small_took = meter.during(lambda: carry_out(cluster, [small_run(number) for number in range(runs)]))
        long, long_took = meter.during(lambda: carry_out(cluster, [LONG_RUN | {"time_limit_seconds": solve_seconds}]))
        idle, idle_took = meter.during(lambda: None)
        connections = meter.connections()
    idle /= idle_took
    per_run = (small - idle * small_took) / runs
    costs = {
        "a small run, from its POST to its end": per_run,
        "a second of solving 600 operations": (long - idle * long_took - per_run) / solve_seconds,
        f"a second of an idle worker ({connections} connections in all)": idle / WORKERS,
    }
    return [{"cost of": name, **dict(zip(COUNTERS, cost.tolist(), strict=True))} for name, cost in costs.items()]
