"""What each part of the load benchmark starts from."""

import psycopg

from benchmarks.instances.generated import job_shop
from tests.support.stack import Stack

WORKERS = 2
LONG_RUN = {"instance": job_shop(30, 20, seed=1), "threads": 2, "seed": 1}


def small_run(number: int) -> dict:
    return {"instance": job_shop(6, 6, seed=number), "time_limit_seconds": 0.02, "threads": 1}


class Cluster:
    """One API process and two workers, each its own command, all with their default settings."""

    def __init__(self, stack: Stack) -> None:
        self.stack = stack
        stack.migrate()
        stack.api()
        self.workers = [stack.worker() for _ in range(WORKERS)]

    def connect(self, **overrides: str) -> psycopg.Connection:
        return psycopg.connect(self.stack.settings["database_url"], autocommit=True, **overrides)
