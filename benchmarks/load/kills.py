"""Many small runs from many clients, while workers are killed."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor, as_completed
from time import perf_counter

from benchmarks.harness import service
from benchmarks.load.cluster import WORKERS, Cluster, small_run
from tests.support.stack import Stack

TITLE = "Small runs while workers are killed"
RUNS = 1000
CLIENTS = 50
KILLS = 6

# The database itself notes each write that ends a run or changes how it ended.
NOTE_ENDINGS = """
CREATE TABLE endings (run_id text);
CREATE FUNCTION note_ending() RETURNS trigger LANGUAGE plpgsql
    AS 'BEGIN INSERT INTO endings VALUES (NEW.id); RETURN NULL; END';
CREATE TRIGGER note_ending AFTER UPDATE OF status, finished_at ON runs FOR EACH ROW
    WHEN (OLD.finished_at IS NOT NULL OR NEW.finished_at IS NOT NULL) EXECUTE FUNCTION note_ending();
"""


def see_through(stack: Stack, number: int) -> dict:
    """As a client would. A run that has not ended after a minute counts as lost."""
    run = service.post(stack, "/v1/runs", small_run(number))
    run = stack.get(f"/v1/runs/{run['id']}", wait=60)
    if run["status"] == "succeeded":
        service.checked_schedule(stack, run)
    return run


def measure(cluster: Cluster, share: float) -> list[dict]:
    total, kills = round(RUNS * share), 0
    with cluster.connect() as database, ThreadPoolExecutor(CLIENTS) as clients:
        database.execute(NOTE_ENDINGS)
        began = perf_counter()
        futures = [clients.submit(see_through, cluster.stack, number) for number in range(total)]
        for done, _ in enumerate(as_completed(futures)):
            if kills < KILLS and done >= (kills + 1) * total / (KILLS + 1):
                lives, victim = divmod(kills, WORKERS)
                os.kill(cluster.workers[victim].wait_for_workers(lives + 1), signal.SIGKILL)
                kills += 1
        seconds = perf_counter() - began
        twice = database.execute("SELECT run_id FROM endings GROUP BY run_id HAVING count(*) > 1").rowcount
        once = database.execute("SELECT run_id FROM endings GROUP BY run_id HAVING count(*) = 1").rowcount
    runs = [future.result() for future in futures]
    record = {
        "accepted": len(runs),
        "clients": CLIENTS,
        "workers killed": kills,
        "taken over": sum(run["attempts"] > 1 for run in runs),
        "succeeded": sum(run["status"] == "succeeded" for run in runs),
        "lost": sum(not run["finished_at"] for run in runs),
        "ended once": once,
        "ended twice": twice,
        "seconds": seconds,
    }
    return [record]
