"""A schedule as an Excel workbook: its operations, jobs and machines, and a dispatch list for each machine."""

import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from operator import attrgetter
from typing import Any, NamedTuple

import xlsxwriter

from app.formats.results.sheet_rows import Kind, cell_writer, rows_xml
from app.shop.schedule import OperationView, ScheduleView

MOST_MACHINE_SHEETS = 100
ROWS_AT_ONCE = 2000
NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\\x00-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
SHEET_NAME_LENGTH = 31


class Column(NamedTuple):
    header: str
    value: Callable[[Any], str | float | None]
    kind: Kind = "text"


def schedule_workbook(view: ScheduleView) -> bytes:
    unit = f" ({view.time_unit}s)" if view.time_unit else ""
    jobs = {job.id: job for job in view.jobs}

    def text(header: str, field: str) -> Column:
        return Column(header, attrgetter(field))

    def length(header: str, field: str) -> Column:
        return Column(header + unit, attrgetter(field), "number")

    def time(header: str, field: str) -> Column:
        return Column(header, attrgetter(f"{field}_at"), "moment") if view.start else length(header, field)

    due = time("Due", "due")
    what = [text("Job", "job"), text("Operation", "operation"), text("Name", "name")]
    when = [time("Start", "start"), time("End", "end"), length("Setup", "setup"), length("Work", "work")]
    notes = [
        text("Family", "family"),
        due._replace(value=lambda operation: due.value(jobs[operation.job])),
        Column("Fixed", lambda operation: "yes" if operation.fixed else None),
    ]
    machine = text("Machine", "machine")
    offsets = [length("Start", "start"), length("End", "end")] if view.start else []
    waits = [length("Wait", "wait"), text("Waited for", "waited_for")]

    book = _Book()
    book.add("Operations", [*what, machine, *when, *notes, *waits, *offsets], view.operations)
    job_times = [time("Release", "release"), time("Completion", "completion"), due, length("Tardiness", "tardiness")]
    book.add("Jobs", [text("Job", "id"), text("Name", "name"), *job_times, text("Weight", "weight")], view.jobs)
    loads = [length("Work", "work"), length("Setup", "setup"), length("Available", "available")]
    counted = [text("Machine", "id"), text("Operations", "operation_count")]
    book.add("Machines", [*counted, *loads, Column("Load", attrgetter("load"), "share")], view.machines)
    book.add("Summary", [Column("Figure", lambda row: row[0]), Column("Value", lambda row: row[1])], _summary(view))

    queues: dict[str, list[OperationView]] = {each.id: [] for each in view.machines if each.operation_count}
    for operation in sorted(view.operations, key=attrgetter("start", "end")):
        queues.setdefault(operation.machine, []).append(operation)
    dispatch = [machine, *what, *when, *notes]
    if len(queues) > MOST_MACHINE_SHEETS:
        book.add("Dispatch", dispatch, [operation for queue in queues.values() for operation in queue])
    else:
        for name, queue in queues.items():
            book.add(name, dispatch, queue)
    return book.close()


def _summary(view: ScheduleView) -> list[tuple[str, object]]:
    fields = ("name", "start", "time_zone", "time_unit", "bottleneck", "id", "run_id", "instance_id")
    figures: list[tuple[str, object]] = [*view.objectives.items(), *((key, getattr(view, key)) for key in fields)]
    return [(name, value) for name, value in figures if value is not None]


class _Book:
    """XlsxWriter makes a workbook of headers alone, and the rows are put into a copy of it."""

    def __init__(self) -> None:
        self.file = io.BytesIO()
        self.book = xlsxwriter.Workbook(self.file, {"in_memory": True})
        self.tables: dict[str, tuple[Sequence[Column], Sequence[object]]] = {}
        self.names = {"history"}  # Excel keeps this name for itself.
        self.heading = self.book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF2"})
        self.formats = {
            "moment": self.book.add_format({"num_format": "yyyy-mm-dd hh:mm", "align": "left"}),
            "share": self.book.add_format({"num_format": "0%"}),
        }

    def add(self, name: str, columns: Sequence[Column], rows: Sequence[object]) -> None:
        sheet = self.book.add_worksheet(self._sheet_name(name))
        self.tables[f"xl/worksheets/sheet{len(self.tables) + 1}.xml"] = columns, rows
        for at, column in enumerate(columns):
            sheet.set_column(at, at, _width(column, rows[:200]), self.formats.get(column.kind))
            sheet.write_string(0, at, column.header, self.heading)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows), len(columns) - 1)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_header("&L&A&R&P / &N")
        sheet.ignore_errors({"number_stored_as_text": "A1:Z1048576"})

    def close(self) -> bytes:
        self.book.close()
        frame, whole = zipfile.ZipFile(self.file), io.BytesIO()
        with zipfile.ZipFile(whole, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name in frame.namelist():
                with archive.open(name, "w") as part:
                    content = frame.read(name)
                    part.writelines(self._filled(content, *self.tables[name]) if name in self.tables else [content])
        return whole.getvalue()

    def _filled(self, sheet: bytes, columns: Sequence[Column], rows: Sequence[object]) -> Iterator[bytes]:
        head, end, tail = sheet.partition(b"</sheetData>")
        yield re.sub(rb'(<dimension ref="A1:[A-Z])1"', rb'\g<1>%d"' % (len(rows) + 1), head)
        styles = {kind: style.xf_index for kind, style in self.formats.items()}
        writers = [(cell_writer(column.kind, styles.get(column.kind) or 0), column.value) for column in columns]
        for at in range(0, len(rows), ROWS_AT_ONCE):
            some = rows[at : at + ROWS_AT_ONCE]
            yield "".join(rows_xml([map(write, map(value, some)) for write, value in writers], at + 2)).encode()
        yield end + tail

    def _sheet_name(self, wanted: str) -> str:
        plain = NOT_IN_SHEET_NAMES.sub("-", wanted).strip("' ") or "Machine"
        endings = (f" ({number})" if number > 1 else "" for number in count(1))
        names = (_cut(plain, SHEET_NAME_LENGTH - len(ending)).rstrip("' ") + ending for ending in endings)
        name = next(name for name in names if name.casefold() not in self.names)
        self.names.add(name.casefold())
        return name


def _cut(text: str, length: int) -> str:
    """Excel counts in UTF-16."""
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore")


def _width(column: Column, rows: Iterable[object]) -> int:
    if column.kind == "moment":
        return 18
    values = (len(value) for row in rows if isinstance(value := column.value(row), str))
    return min(40, max(len(column.header) + 4, max(values, default=0) + 2))
