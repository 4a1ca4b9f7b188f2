import csv
import io
import json
import zipfile
from datetime import datetime
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from app.formats.results.axis import marks
from app.formats.writing import write_front_csv, write_schedule
from app.limits import Limits
from app.shop import ScheduleView, build_shop, describe
from solver import Schedule

SVG = "{http://www.w3.org/2000/svg}"
AWKWARD = [
    "=1+1",
    "@SUM(A1)",
    "-2+3",
    " +cmd",
    "0010",
    'a,"b"\nc',
    "</text><script>alert(1)</script>&amp;",
    "<r><t>x</t></r>",
    "<r>&</r>",
    "https://example.invalid/",
    "{=A1}",
    "a/b:c*[d]?\\",
    "'quoted'",
    "History",
    "jobs",
    "JOBS",
    "bell\x07\uffff",
    "_x0041_",
    "😀" * 40,
    "x" * 40,
    "x" * 41,
]


def view_of(raw, starts):
    """The schedule in which each operation, on its only machine, starts at the given time and does not pause."""
    shop = build_shop(raw, Limits())
    machines = np.array([shop.machine_index[operation["machine"]] for operation in shop.operations])
    start = np.array([shop.steps(time) for time in starts])
    end = start + [shop.steps(operation["duration"]) for operation in shop.operations]
    return describe(shop, Schedule(machines, start, end, np.zeros_like(start), {"makespan": end.max()}), None)


def named(names):
    jobs = [{"id": name, "operations": [{"id": name, "name": name, "machine": name, "duration": 1}]} for name in names]
    return view_of({"name": names[0], "jobs": jobs}, [0] * len(names))


@pytest.fixture
def view():
    route = [{"machine": "saw", "duration": 30}, {"machine": "mill", "duration": 90}]
    jobs = [
        {"id": "A", "due": 100, "operations": route},
        {"id": "B", "operations": [{"machine": "saw", "duration": 7.5}]},
    ]
    clock = {"time_unit": "minute", "start": "2027-03-28T01:00:00", "time_zone": "Europe/Berlin"}
    return view_of(clock | {"jobs": jobs}, [7.5, 37.5, 0])


def rows_of(document):
    return list(csv.DictReader(io.StringIO(document.content.decode(), newline="")))


def sheets_of(view):
    content = write_schedule(view, "xlsx").content
    archive = zipfile.ZipFile(io.BytesIO(content))
    for name in archive.namelist():
        tags = {element.tag.rpartition("}")[2] for element in ElementTree.fromstring(archive.read(name)).iter()}
        assert not tags & {"f", "hyperlink"}
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    grids = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    return {name: [dict(zip(grid[0], row, strict=True)) for row in grid[1:]] for name, grid in grids.items()}


def test_json_reads_back(view):
    assert ScheduleView(**json.loads(write_schedule(view, "json").content)) == view


def test_csv_has_a_row_for_each_operation(view):
    rows = rows_of(write_schedule(view, "csv"))
    assert [(row["job"], row["machine"], row["start"], row["end"]) for row in rows] == [
        ("A", "saw", "7.5", "37.5"),
        ("A", "mill", "37.5", "127.5"),
        ("B", "saw", "0", "7.5"),
    ]
    assert rows[1]["end_at"] == "2027-03-28T04:07:30+02:00"


def test_csv_holds_no_formula():
    jobs = [row["job"] for row in rows_of(write_schedule(named(AWKWARD), "csv"))]
    assert jobs == [f"'{name}" for name in AWKWARD[:4]] + AWKWARD[4:]


def test_a_front_as_csv():
    points = [SimpleNamespace(schedule_id="a", objectives={"makespan": 55, "mean_flow_time": 40.5})]
    assert rows_of(write_front_csv(points)) == [{"schedule_id": "a", "makespan": "55", "mean_flow_time": "40.5"}]


def test_the_workbook_has_a_dispatch_list_for_each_machine(view):
    sheets = sheets_of(view)
    assert list(sheets) == ["Operations", "Jobs", "Machines", "Summary", "saw", "mill"]
    assert [row["Job"] for row in sheets["saw"]] == ["B", "A"]
    assert sheets["mill"][0]["End"] == datetime.fromisoformat("2027-03-28T04:07:30")
    assert [row["Tardiness (minutes)"] for row in sheets["Jobs"]] == [27.5, 0]


def test_text_stays_text_in_the_workbook():
    names = [name for name in AWKWARD if "\uffff" not in name]
    sheets = sheets_of(named(AWKWARD))
    assert [row["Job"] for row in sheets["Operations"] if not row["Job"].startswith("bell")] == names
    assert len(sheets) == 4 + len(AWKWARD)
    assert all(len(name.encode("utf-16-le")) <= 62 for name in sheets)


def test_a_long_sheet_has_each_row_once():
    view = view_of({"jobs": [{"operations": [{"machine": "m", "duration": 1}] * 4100}]}, range(4100))
    assert [row["Start"] for row in sheets_of(view)["m"]] == list(range(4100))


def test_many_machines_share_one_dispatch_sheet():
    sheets = sheets_of(named([f"m{at}" for at in range(101)]))
    assert (list(sheets)[4:], len(sheets["Dispatch"])) == (["Dispatch"], 101)


def test_the_chart_draws_each_operation_to_scale(view):
    chart = ElementTree.fromstring(write_schedule(view, "svg").content)
    groups = [group for group in chart.iter(f"{SVG}g") if group.find(f"{SVG}title") is not None]
    cut, mill, other = ({key: float(group[1].get(key)) for key in ("x", "y", "width")} for group in groups)
    assert mill["width"] == pytest.approx(3 * cut["width"], abs=0.3)
    assert mill["x"] == pytest.approx(cut["x"] + cut["width"], abs=0.2)
    assert cut["y"] == other["y"] < mill["y"]
    assert "late by 27.5" in groups[1][0].text


def test_text_stays_text_in_the_chart():
    chart = ElementTree.fromstring(write_schedule(named(AWKWARD), "svg").content)
    tags = {element.tag.removeprefix(SVG) for element in chart.iter()}
    assert tags == {"svg", "title", "defs", "pattern", "circle", "rect", "path", "text", "g"}
    assert AWKWARD[6] in [text.text for text in chart.iter(f"{SVG}text")]


def test_the_axis_follows_a_clock_change(view):
    hours = [(time, label) for time, label, _ in marks(view, 0, 600)]
    assert hours[:3] == [(0, "01:00"), (60, "03:00"), (120, "04:00")]


@pytest.mark.parametrize("duration", [0, 0.001, 1, 10**5, 10**9])
@pytest.mark.parametrize("clock", [{}, {"time_unit": "second", "start": "1850-01-01T00:00:00"}])
def test_a_schedule_of_any_length_can_be_written(duration, clock):
    view = view_of(clock | {"jobs": [{"operations": [{"machine": "m", "duration": duration}]}]}, [0])
    assert ElementTree.fromstring(write_schedule(view, "svg").content).tag == f"{SVG}svg"
    assert sheets_of(view)["m"][0]["Job"] == "0"
