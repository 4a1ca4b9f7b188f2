import gzip
import io
import json

import pytest
import xlsxwriter

from app.api.examples import FILES, SCHEDULES
from tests.support.api import TWO_ORDERS, problem, random_shop, upload

TEXT = FILES["text/plain"].encode()
FORM = b'--edge\r\nContent-Disposition: form-data; name="file"\r\n\r\n%b\r\n--edge--\r\n' % TEXT


def counts(answer):
    assert answer.status_code == 201, answer.text
    return [answer.json()[f"{kind}_count"] for kind in ("job", "machine", "operation")]


@pytest.mark.parametrize("body", [TEXT, FORM, json.dumps(TWO_ORDERS).encode()], ids=["text", "form", "json"])
@pytest.mark.parametrize(
    "content_type",
    [
        "",
        "application/json",
        "application/x-www-form-urlencoded",
        "multipart/form-data",
        "multipart/form-data; boundary=edge",
    ],
)
def test_the_content_decides_and_not_its_type(service, body, content_type):
    answer = service.client.post("/v1/instances", content=body, headers={"Content-Type": content_type})
    assert counts(answer) == [2, 2, 4]
    assert service.get(answer.headers["Location"]) == answer.json()


def test_a_workbook_in_a_form_is_named_after_its_file(service):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([["FA", "machine", "duration", "remark"], ["0010", "saw", 5, "soon"]]):
            sheet.write_row(number, 0, row)
    files = {"file": ("Woche 12.xlsx", file.getvalue())}
    instance = service.client.post("/v1/instances?columns=job:FA&time_unit=minute", files=files).json()
    assert (instance["name"], instance["format"], instance["time_unit"]) == ("Woche 12", "xlsx", "minute")
    assert (instance["columns"]["job"], instance["ignored_columns"]) == ("FA", ["remark"])


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        ({"files": {"upload": TEXT}}, "the one field `file`"),
        ({"files": {"file": TEXT}, "data": {"name": "x"}}, "query string"),
        ({"files": [("file", TEXT), ("file", TEXT)]}, "the one field `file`"),
        ({"content": FORM[:-15]}, "no complete field"),
        ({"content": FORM.replace(b"Disposition:", b"Disposition")}, "broken"),
        ({"content": b""}, "empty"),
        ({"content": TEXT, "params": {"unit": "minute"}}, "unit: is not a parameter"),
        ({"content": TEXT, "params": {"time_unit": "week"}}, "'week'"),
    ],
)
def test_a_bad_upload_is_told_its_cause(service, request_, cause):
    assert cause in problem(service.client.post("/v1/instances", **request_), 422)["detail"]


@pytest.mark.parametrize("padding", [0, 100_000], ids=["in a thread", "in a child process"])
def test_a_fault_has_its_place_job_and_value_and_stores_nothing(service, padding):
    before = service.get("/v1/instances")
    shop = {"jobs": [{"id": "PO-1", "operations": [{"machine": "saw", "duration": -5}]}]}
    answer = service.client.post("/v1/instances", content=json.dumps(shop) + " " * padding)
    [fault] = problem(answer, 422)["errors"]
    assert (fault["path"], fault["job"], fault["value"]) == ("jobs[0].operations[0].duration", "PO-1", -5)
    assert service.get("/v1/instances") == before


def test_a_gzipped_body_is_unpacked(service):
    def post(body, encoding="gzip"):
        return service.client.post("/v1/instances", content=body, headers={"Content-Encoding": encoding})

    assert counts(post(gzip.compress(json.dumps(TWO_ORDERS).encode().rjust(3_000_000)))) == [2, 2, 4]
    problem(post(TEXT), 400)
    problem(post(gzip.compress(TEXT)[:-9]), 400)
    problem(post(gzip.compress(TEXT) * 2), 400)
    problem(post(TEXT, "br"), 415)


@pytest.mark.parametrize("shop", [TWO_ORDERS, random_shop(100, 20)], ids=["small", "large"])
def test_a_definition_posted_again_is_the_same_instance(service, shop):
    definition = service.get(f"/v1/instances/{upload(service, shop)}/definition")
    assert len(definition["jobs"]) == len(shop["jobs"])
    assert service.get(f"/v1/instances/{upload(service, definition)}/definition") == definition


def test_a_table_takes_its_machines_from_a_base(service):
    base = upload(service, TWO_ORDERS | {"machines": [{"id": "saw", "default_setup": 7}]})
    answer = service.client.post("/v1/instances", params={"base": base}, content=FILES["text/csv"])
    assert service.get(f"{answer.headers['Location']}/definition")["machines"][0] == {"id": "saw", "default_setup": 7}
    unknown = service.client.post("/v1/instances?base=gone", content=FILES["text/csv"])
    assert problem(unknown, 404)["errors"][0]["path"] == "base"


def test_check_gives_the_objectives_or_the_violations(service):
    path, schedule = f"/v1/instances/{upload(service)}/check", SCHEDULES["A before B"]
    report = service.client.post(path, content=json.dumps(schedule)).json()
    assert (report["feasible"], report["violations"]) == (True, [])
    assert (report["objectives"]["makespan"], report["objectives"]["total_tardiness"]) == (90, 30)

    *others, last = schedule["operations"]
    report = service.client.post(path, json={"operations": [*others, last | {"start": 70, "end": 85}]}).json()
    assert not report["feasible"]
    assert "mill" in str(report["violations"])
    problem(service.client.post(path, json={"operations": 3}), 422)


def test_pages_hold_each_instance_once_while_others_come_and_go(service):
    made = [upload(service) for _ in range(5)]
    first = service.get("/v1/instances", limit=2)
    upload(service)
    service.client.delete(f"/v1/instances/{made[3]}")
    second = service.get("/v1/instances", limit=3, cursor=first["next_cursor"])
    assert [item["id"] for item in first["items"] + second["items"]] == made[::-1]
    problem(service.client.get("/v1/instances?cursor=next"), 422)
    problem(service.client.get("/v1/instances?limit=0"), 422)


def test_an_instance_is_deleted_with_its_runs_once_they_have_ended(idle):
    run = idle.get(f"/v1/runs/{idle.submit(TWO_ORDERS)}")
    path = f"/v1/instances/{run['instance_id']}"
    assert run["id"] in problem(idle.client.delete(path), 409)["detail"]
    idle.client.post(f"/v1/runs/{run['id']}/cancel")
    assert idle.client.delete(path).status_code == 204
    problem(idle.client.get(path), 404)
    problem(idle.client.get(f"/v1/runs/{run['id']}"), 404)
