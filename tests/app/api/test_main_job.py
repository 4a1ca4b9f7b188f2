"""From a file to a schedule, as an integrator would go."""

import os
import subprocess
import sys
from pathlib import Path

import psutil

from app.api.examples import FILES
from tests.support.api import TWO_ORDERS, events, problem, solved

CLIENT = Path(__file__).parents[3] / "examples" / "client.py"


def test_a_schedule_is_made_and_survives_a_restart(new_stack, backend):
    stack = new_stack(**backend)
    server = stack.serve()
    assert stack.get("/readyz") == {"status": "ok"}
    instance = stack.client.post("/v1/instances", content=FILES["text/plain"]).headers["Location"]
    run = stack.get(f"/v1/runs/{stack.submit(None, instance_id=instance.split('/')[-1])}", wait=60)
    assert (run["status"], run["best"]["makespan"], run["lower_bound"], run["optimal"]) == ("succeeded", 90, 90, True)
    schedule = stack.get(f"/v1/runs/{run['id']}/schedule")
    assert stack.client.post(f"{instance}/check", json=schedule).json()["feasible"]

    assert server.stop() == 0
    assert not server.survivors()
    stack.api()
    assert stack.get(f"/v1/runs/{run['id']}") == run
    assert stack.get(f"/v1/schedules/{schedule['id']}") == schedule


def test_the_api_and_its_children_never_load_numba(service):
    run = solved(service, TWO_ORDERS, algorithm="eiwd")
    path = f"/v1/schedules/{run['best_schedule_id']}"
    schedule = service.client.get(path).content
    service.client.post(f"/v1/instances/{run['instance_id']}/check", content=schedule.ljust(100_000)).raise_for_status()
    service.client.post(f"{path}/replan", json={"now": 10}).raise_for_status()

    def has_numba(process):
        return any("llvmlite" in region.path for region in process.memory_maps())

    api = psutil.Process(service.commands[0].pid)
    children = [child for child in api.children() if "anyio.to_process" in child.cmdline()]
    assert children
    assert not any(map(has_numba, [api, *children]))
    assert any(map(has_numba, api.children(recursive=True)))  # the worker has it, so this way of looking works


def test_while_the_database_is_away_clients_are_told_to_retry(new_stack, own_postgres, redis):
    stack = new_stack(database_url=own_postgres.new_database(), broker_url=redis.url)
    stack.migrate()
    stack.api()
    path = f"/v1/runs/{stack.submit(TWO_ORDERS)}"
    with stack.client.stream("GET", f"{path}/events") as stream:
        own_postgres.stop()
        for answer in (
            stack.client.get(path),
            stack.client.get("/readyz"),
            stack.client.get("/metrics"),
            stack.client.post("/v1/instances", content=FILES["text/plain"].ljust(100_000)),
        ):
            assert "database" in problem(answer, 503)["detail"]
            assert int(answer.headers["Retry-After"]) > 0
        assert stack.get("/healthz") == {"status": "ok"}
        own_postgres.start()
        stack.client.post(f"{path}/cancel")
        assert [event["data"]["status"] for event in events(stream)] == ["queued", "cancelled"]

    redis.stop()
    assert problem(stack.client.get("/readyz"), 503)["detail"] == "The broker cannot be reached."
    with stack.client.stream("GET", f"/v1/runs/{stack.submit(TWO_ORDERS)}/events") as stream:
        assert stack.commands[-1].stop() == 0
        assert [event["data"]["status"] for event in events(stream)] == ["queued"]
    assert "Traceback" not in stack.logs()


def test_the_example_client(service, tmp_path):
    def run_client(table):
        (tmp_path / "orders.csv").write_text(table)
        command = [sys.executable, CLIENT, "orders.csv", "schedule.csv", "time_unit=minute"]
        env = os.environ | {"HEADRACE_URL": service.url, "no_proxy": "*"}
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)

    assert run_client(FILES["text/csv"]).stdout == "Saved schedule.csv: makespan 90\n"
    assert len((tmp_path / "schedule.csv").read_text().splitlines()) == 5
    refused = run_client(FILES["text/csv"].replace("45", "soon"))
    assert refused.returncode == 1
    assert "row 3" in refused.stderr
