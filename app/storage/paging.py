"""Lists, newest first. A cursor is the last id of a page, so rows that come or go shift nothing."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from sqlalchemy import Select

from app.faults import Fault, InvalidInput
from app.storage.columns import is_id
from app.storage.database import Database

Item = TypeVar("Item")


@dataclass(frozen=True)
class Page(Generic[Item]):
    items: list[Item]
    next_cursor: str | None


def read_page(
    db: Database, query: Select[Any], record: Callable[..., Item], limit: int, cursor: str | None
) -> Page[Item]:
    id = query.selected_columns.id
    if cursor is not None:
        if not is_id(cursor):
            raise InvalidInput(Fault(message="is not the next_cursor of a list", path="cursor", value=cursor[:80]))
        query = query.where(id < cursor)
    with db.connect() as connection:
        rows = connection.execute(query.order_by(id.desc()).limit(limit + 1)).all()
    return Page([record(*row) for row in rows[:limit]], rows[limit - 1].id if len(rows) > limit else None)
