"""Schedules and fronts as documents. In each of them, users' text stays text: never a formula, never markup."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from pydantic_core import to_json

from app.formats.options import OutputFormat
from app.formats.results.gantt import draw_gantt
from app.formats.results.lists import Point, front_csv, schedule_csv
from app.formats.results.workbook import schedule_workbook
from app.shop import ScheduleView
from app.shop.bulk import collector_paused

CSV = "text/csv; charset=utf-8"
WRITERS: dict[OutputFormat, tuple[Callable[[ScheduleView], bytes], str]] = {
    "json": (to_json, "application/json"),
    "csv": (schedule_csv, CSV),
    "xlsx": (schedule_workbook, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "svg": (draw_gantt, "image/svg+xml"),
}


@dataclass(frozen=True)
class Document:
    content: bytes
    media_type: str
    extension: OutputFormat
    """Without the dot."""


@collector_paused()
def write_schedule(view: ScheduleView, format: OutputFormat) -> Document:
    write, media_type = WRITERS[format]
    return Document(write(view), media_type, format)


def write_front_csv(points: Iterable[Point]) -> Document:
    """A point is anything with a `schedule_id` and `objectives`."""
    return Document(front_csv(points), CSV, "csv")
