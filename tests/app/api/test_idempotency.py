import json
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest

from app.api.examples import FILES
from tests.support.api import TWO_ORDERS, problem, solved


@pytest.fixture
def key():
    return {"Idempotency-Key": str(uuid4())}


def test_a_repeated_upload_is_known_by_its_file_and_query(service, key):
    def post(path, text=FILES["text/plain"]):
        return service.client.post(path, files={"file": text.encode()}, headers=key)  # each has a boundary of its own

    first, again = post("/v1/instances"), post("/v1/instances")
    assert (again.status_code, again.json()) == (201, first.json())
    problem(post("/v1/instances?name=other"), 422)
    problem(post("/v1/instances", "1 1\n0 5\n"), 422)
    problem(service.client.post("/v1/runs", json={"instance": TWO_ORDERS}, headers=key), 422)


def test_a_repeated_run_is_found_whatever_its_layout_and_though_the_queue_is_full(idle, key):
    body = {"seed": 1, "instance": TWO_ORDERS}
    problem(idle.client.post("/v1/runs", json=body | {"seed": -1}, headers=key), 422)  # does not use the key up
    first = idle.client.post("/v1/runs", json=body, headers=key)
    for _ in range(2):
        idle.submit(TWO_ORDERS)
    rewritten = json.dumps({"seed": 1, "target": None, "instance": TWO_ORDERS | {"start": None}}, sort_keys=True)
    again = idle.client.post("/v1/runs", content=rewritten, headers=key)
    assert (again.status_code, again.headers["Location"]) == (202, first.headers["Location"])
    other = idle.client.post("/v1/runs", json=body | {"seed": 2}, headers=key)
    assert "Idempotency-Key" in problem(other, 422)["detail"]


def test_a_repeated_replan_is_one_run(service, key):
    path = f"/v1/schedules/{solved(service)['best_schedule_id']}/replan"
    first, again = (service.client.post(path, json={"now": 10}, headers=key).json() for _ in range(2))
    assert first["id"] == again["id"]
    problem(service.client.post(path, json={"now": 11}, headers=key), 422)


def test_concurrent_retries_create_one_resource(new_stack, backend):
    stack = new_stack(**backend)
    stack.migrate()
    stack.api()
    for path, body in [("/v1/instances", TWO_ORDERS), ("/v1/runs", {"instance": TWO_ORDERS})]:
        with ThreadPoolExecutor(16) as pool:
            request = {"json": body, "headers": {"Idempotency-Key": path}}
            retries = [pool.submit(stack.client.post, path, **request) for _ in range(16)]
        ids = {retry.result().raise_for_status().json()["id"] for retry in retries}
        assert [item["id"] for item in stack.get(path)["items"]] == list(ids)
    assert len(stack.get("/v1/instances")["items"]) == 2
