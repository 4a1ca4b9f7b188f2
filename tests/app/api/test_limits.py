"""Input past the limits, sent to an API that has little memory."""

import gzip
import http.client
import itertools
import json
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from tests.support.api import TWO_ORDERS, problem, random_shop, upload
from tests.support.stack import Stack
from tests.support.waiting import PATIENCE, wait_until

MIB = 2**20
SPARE_MEMORY = 400 * MIB


def children(command):
    return psutil.Process(command.pid).children()


@pytest.fixture(scope="module")
def capped(tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("only Linux can cap the memory of another process")
    with Stack(tmp_path_factory.mktemp("capped")) as stack:
        stack.migrate()
        api = psutil.Process(stack.api().pid)
        cap = api.memory_info().data + SPARE_MEMORY
        for process in (api, *api.children()):  # later children inherit it
            process.rlimit(psutil.RLIMIT_DATA, (cap, cap))
        yield stack
        assert upload(stack, random_shop(100, 20))


@pytest.mark.parametrize("path", ["/v1/instances", "/v1/runs"])
def test_an_endless_body_is_cut_off(capped, path):
    answer = capped.client.post(path, content=itertools.repeat(b" " * MIB))
    assert "HEADRACE_MAX_BODY_BYTES" in problem(answer, 413)["detail"]


def test_an_endless_body_that_no_route_reads_is_cut_off(capped):
    problem(capped.client.post("/nowhere", content=itertools.repeat(b" " * MIB)), 404)


def test_a_claimed_length_is_refused_before_the_body_comes(capped):
    connection = http.client.HTTPConnection("127.0.0.1", capped.port, timeout=PATIENCE)
    connection.request("POST", "/v1/instances", headers={"Content-Length": str(10**12)})
    with connection.getresponse() as answer:
        assert json.load(answer)["status"] == 413


def test_a_client_that_reads_only_after_sending_still_gets_its_answer(keyed):
    connection = http.client.HTTPConnection("127.0.0.1", keyed.port, timeout=PATIENCE)
    connection.request("POST", "/v1/instances", b" " * 8 * MIB, {"X-API-Key": "first-secret"})
    with connection.getresponse() as answer:
        assert json.load(answer)["status"] == 413


def test_the_limit_holds_to_the_byte_and_after_unpacking(keyed):
    body = json.dumps(TWO_ORDERS).encode().ljust(MIB)
    assert keyed.client.post("/v1/instances", content=body).status_code == 201
    problem(keyed.client.post("/v1/instances", content=body + b" "), 413)
    packed = gzip.compress(body + b" ")
    problem(keyed.client.post("/v1/instances", content=packed, headers={"Content-Encoding": "gzip"}), 413)


@pytest.mark.parametrize("path", ["/v1/instances", "/v1/runs"])
@pytest.mark.parametrize("depth", [40, 5_000_000])
def test_deep_nesting_is_refused(capped, path, depth):
    answer = capped.client.post(path, content=b'{"jobs":' + b"[" * depth + b"]" * depth + b"}")
    assert "HEADRACE_MAX_JSON_DEPTH" in problem(answer, 422)["detail"]


def test_a_header_that_claims_a_billion_jobs_is_refused(capped):
    problem(capped.client.post("/v1/instances", content=b"1000000000 1000\n0 5\n"), 422)


def test_an_inline_instance_is_held_to_the_limits(keyed):
    answer = keyed.client.post("/v1/runs", json={"instance": random_shop(51, 20)})
    assert "HEADRACE_MAX_OPERATIONS" in problem(answer, 422)["detail"]


def test_a_body_that_would_not_fit_in_memory_is_refused(capped):
    answer = capped.client.post("/v1/runs", content=b"[" + b"{}," * 20 * MIB + b"{}]")
    assert answer.status_code in (413, 422), answer.text


def test_a_child_that_is_killed_is_replaced(capped):
    upload(capped, random_shop(100, 20))
    killed = children(capped.commands[-1])
    for child in killed:
        child.kill()
    wait_until(lambda: not any(child.is_running() for child in killed), "the API to notice")
    assert upload(capped, random_shop(100, 20))


def test_large_uploads_are_worked_on_by_a_child_that_dies_with_the_api(new_stack, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))  # the API is killed with a body on disk
    stack = new_stack(api_child_processes=1)  # so that none can start after the others were stopped
    stack.migrate()
    api = stack.api()
    small = upload(stack)
    upload(stack, random_shop(100, 20))
    for child in children(api):
        child.suspend()
    body = json.dumps(random_shop(2000, 50))
    with ThreadPoolExecutor() as pool:
        large = pool.submit(stack.client.post, "/v1/instances", content=body)
        wait_until(lambda: [file for file in tmp_path.glob("*/body") if file.stat().st_size == len(body)], "the body")
        for _ in range(20):
            assert stack.get(f"/v1/instances/{small}/definition")["name"] == "two-orders"
        assert not large.done()
        api.signal_all(signal.SIGCONT)
        api.process.kill()
        wait_until(lambda: not api.survivors(), "the children to exit")
