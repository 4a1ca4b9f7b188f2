import csv
import io

import pytest

from app.api.examples import REPLANS
from app.api.sending import attachment
from tests.support.api import TWO_ORDERS, problem, random_shop, solved


@pytest.fixture(scope="module")
def run(service):
    return solved(service, TWO_ORDERS | {"name": '../Säge "1"\r\nX-Y: z'}, target=90, time_limit_seconds=7)


@pytest.mark.parametrize(
    ("format", "media_type", "mark"),
    [("csv", "text/csv", b"mill"), ("xlsx", "application/vnd.openxml", b"PK"), ("svg", "image/svg+xml", b"<svg")],
)
def test_both_routes_give_each_format_under_a_safe_name(service, run, format, media_type, mark):
    for path in (f"/v1/runs/{run['id']}/schedule", f"/v1/schedules/{run['best_schedule_id']}"):
        answer = service.client.get(path, params={"format": format})
        assert answer.headers["Content-Type"].startswith(media_type)
        assert f'filename="Sage-1-X-Y-z-{run["best_schedule_id"]}.{format}"' in answer.headers["Content-Disposition"]
        assert mark in answer.content
        problem(service.client.get(path, params={"format": "pdf"}), 422)


@pytest.mark.parametrize(
    ("name", "header"),
    [
        ("week 12.csv", 'attachment; filename="week-12.csv"'),
        ("..\\..\\a;b.csv", 'attachment; filename="a-b.csv"'),
        ("工-1.csv", "attachment; filename=\"1.csv\"; filename*=UTF-8''%E5%B7%A5-1.csv"),
    ],
)
def test_file_names(name, header):
    assert attachment(name) == header


def test_a_large_schedule_arrives_whole_packed_or_not(service):
    run = solved(service, random_shop(400, 20), time_limit_seconds=0.1)
    path = f"/v1/runs/{run['id']}/schedule"
    plain, packed = (service.client.get(path, headers={"Accept-Encoding": way}) for way in ("gzip;q=0", "br, gzip"))
    assert (plain.headers.get("Content-Encoding"), packed.headers["Content-Encoding"]) == (None, "gzip")
    assert plain.content == packed.content
    assert len(plain.json()["operations"]) == 8000
    assert service.client.post(f"/v1/instances/{run['instance_id']}/check", content=plain.content).json()["feasible"]

    assert service.client.get(path, headers={"Accept-Encoding": "identity"}).content == plain.content
    service.client.delete(f"/v1/runs/{run['id']}")
    problem(service.client.get(f"/v1/schedules/{run['best_schedule_id']}"), 404)


def test_a_front_lists_its_schedules_as_json_and_csv(service):
    run = solved(service, objectives=["makespan", "total_tardiness"], max_iterations=20)
    points = service.get(f"/v1/runs/{run['id']}/front")["points"]
    # A first ends at 90 with B 30 late; B first ends at 115 with A 25 late.
    values = [(point["objectives"]["makespan"], point["objectives"]["total_tardiness"]) for point in points]
    assert values == [(90, 30), (115, 25)]
    for point in points:
        assert service.get(f"/v1/schedules/{point['schedule_id']}")["objectives"] == point["objectives"]
    assert service.get(f"/v1/runs/{run['id']}/schedule")["id"] == points[0]["schedule_id"]
    table = service.client.get(f"/v1/runs/{run['id']}/front?format=csv").content.decode("utf-8-sig")
    rows = [(row["schedule_id"], row["makespan"]) for row in csv.DictReader(io.StringIO(table))]
    assert rows == [(points[0]["schedule_id"], "90"), (points[1]["schedule_id"], "115")]


def test_a_replan_keeps_the_past_and_the_old_runs_fields(service, run):
    path = f"/v1/schedules/{run['best_schedule_id']}"
    old = service.get(path)
    answer = service.client.post(f"{path}/replan", json=REPLANS["Breakdown"] | {"max_iterations": 5})
    assert answer.status_code == 202, answer.text
    new = service.get(answer.headers["Location"], wait=60)
    assert [new["request"][name] for name in ("time_limit_seconds", "target", "max_iterations")] == [7, None, 5]
    # The mill is back at 50, and both of its operations move by 20.
    assert (new["replan_of"], new["moved"], new["best"]["makespan"]) == (old["id"], 2, 110)
    first = service.get(f"/v1/runs/{new['id']}/schedule")["operations"][0]
    assert (first["start"], first["end"], first["fixed"]) == (0, 30, True)
    assert service.get(f"/v1/instances/{new['instance_id']}/definition")["not_before"] == 20
    assert service.get(path) == old


@pytest.mark.parametrize(
    ("body", "path"),
    [
        ({}, "now"),
        ({"now": 5, "remove_jobs": ["Z"]}, "remove_jobs[0]"),
        ({"now": 5, "webhook_url": "http://127.0.0.1/"}, "webhook_url"),
    ],
)
def test_a_bad_replan_names_its_field(service, run, body, path):
    answer = service.client.post(f"/v1/schedules/{run['best_schedule_id']}/replan", json=body)
    assert problem(answer, 422)["errors"][0]["path"] == path


def test_a_warm_start_is_no_worse_than_its_schedule(service):
    shop = random_shop(10, 10)
    good = solved(service, shop)
    warm = solved(service, shop, algorithm="oiwd", max_iterations=1, start_from=good["best_schedule_id"])
    assert warm["best"]["makespan"] <= good["best"]["makespan"]


def test_a_replan_may_start_from_another_schedule(service):
    shop = random_shop(10, 10)
    hasty = {"algorithm": "oiwd", "max_iterations": 1}
    poor, good = solved(service, shop, **hasty), solved(service, shop, max_iterations=2)
    path = f"/v1/schedules/{poor['best_schedule_id']}/replan"
    answer = service.client.post(path, json={"now": 0, "start_from": good["best_schedule_id"]})
    new = service.get(answer.headers["Location"], wait=60)
    assert new["best"]["makespan"] <= good["best"]["makespan"] < poor["best"]["makespan"]
    assert (new["request"]["start_from"], new["replan_of"]) == (good["best_schedule_id"], poor["best_schedule_id"])
    assert new["moved"] > 0
    unknown = service.client.post(path, json={"now": 0, "start_from": "sch_0"})
    assert problem(unknown, 404)["errors"][0]["path"] == "start_from"
