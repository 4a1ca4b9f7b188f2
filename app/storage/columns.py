"""Ids and times that behave alike on Postgres and SQLite."""

import re
import secrets
import time
from datetime import UTC, datetime

from sqlalchemy import DateTime, Dialect, Double, String, TypeDecorator
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.functions import FunctionElement

_ID = re.compile(r"[a-z]{3}_[0-9a-f]{26}")


def new_id(prefix: str) -> str:
    """An id that sorts by age, which gives lists their order and the queue its fairness."""
    return f"{prefix}_{time.time_ns() // 1000:014x}{secrets.token_hex(6)}"


def is_id(text: str) -> bool:
    return _ID.fullmatch(text) is not None


class Id(TypeDecorator[str]):
    """Text that is no id matches no row, where Postgres would refuse some of it (a NUL) with an error."""

    impl = String(30)
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> str | None:
        return value if value is None or is_id(value) else ""


class Timestamp(TypeDecorator[datetime]):
    """Always read back in UTC: SQLite forgets the zone, and Postgres answers in the server's."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is None:
            return None
        return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


class DatabaseClock(FunctionElement[float]):
    """Unix time as the database has it. Deadlines use it, so that the workers' clocks need not agree."""

    type = Double()
    inherit_cache = True


@compiles(DatabaseClock, "postgresql")
def _postgres_clock(*_: object, **__: object) -> str:
    return "date_part('epoch', statement_timestamp())"


@compiles(DatabaseClock, "sqlite")
def _sqlite_clock(*_: object, **__: object) -> str:
    return "((julianday('now') - 2440587.5) * 86400)"
