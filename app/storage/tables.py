"""The tables. A change here needs a migration in `migrations/versions`."""

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    text,
)

from app.storage.columns import Id, Timestamp

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_name)s",
    }
)


def _index_where_set(column: str) -> Index:
    is_set = text(f"{column} IS NOT NULL")
    return Index(None, column, postgresql_where=is_set, sqlite_where=is_set)


instances = Table(
    "instances",
    metadata,
    Column("id", Id, primary_key=True),
    Column("name", Text),
    Column("created_at", Timestamp, nullable=False, index=True),
    Column("job_count", Integer, nullable=False),
    Column("machine_count", Integer, nullable=False),
    Column("operation_count", Integer, nullable=False),
    Column("time_unit", Text),
    Column("start", Text),
    Column("time_zone", Text),
    Column("has_due_dates", Boolean, nullable=False),
    Column("warnings", JSON, nullable=False),
    Column("reading", JSON(none_as_null=True)),
    Column("idempotency_key", Text, unique=True),
    Column("request_digest", Text),
    # Last, so that SQLite reads the other columns without paging through it.
    Column("definition", LargeBinary, nullable=False),
)

runs = Table(
    "runs",
    metadata,
    Column("id", Id, primary_key=True),
    Column("instance_id", Id, ForeignKey("instances.id", ondelete="CASCADE"), nullable=False),
    Column("instance_name", Text),
    Column("status", Text, nullable=False),
    Column("revision", BigInteger, nullable=False, default=0, onupdate=text("revision + 1")),
    Column("options", JSON, nullable=False),
    Column("start_from", Id),
    Column("replan_of", Id),
    Column("idempotency_key", Text, unique=True),
    Column("request_digest", Text),
    Column("created_at", Timestamp, nullable=False),
    Column("started_at", Timestamp),
    Column("finished_at", Timestamp, index=True),
    # Raised by every claim and never lowered, unlike `attempts`: each write of a worker names it.
    Column("claim", Integer, nullable=False, default=0),
    Column("attempts", Integer, nullable=False, default=0),
    Column("worker", Text),
    Column("lease_until", Double),
    Column("cancel_requested", Boolean, nullable=False, default=False),
    Column("solve_seconds", Double, nullable=False, default=0),
    Column("progress", Double, nullable=False, default=0),
    Column("iterations", BigInteger, nullable=False, default=0),
    Column("seed", BigInteger),
    Column("threads", Integer),
    Column("schedule_id", Id),
    Column("best", JSON(none_as_null=True)),
    Column("front_size", Integer, nullable=False, default=0),
    Column("lower_bound", Double),
    Column("optimal", Boolean, nullable=False, default=False),
    Column("moved", Integer),
    Column("history", JSON, nullable=False, default=[]),
    Column("stop_reason", Text),
    Column("error", Text),
    Column("webhook_url", Text),
    Column("webhook_status", Text),
    Column("webhook_attempts", Integer, nullable=False, default=0),
    Column("webhook_due", Double),
    Column("webhook_error", Text),
    Column("webhook_delivered_at", Timestamp),
    Index(None, "status", "id"),
    Index(None, "instance_id", "id"),
    _index_where_set("webhook_due"),
)

# A copy of what a run starts from, so that the schedule it names may be deleted meanwhile.
plans = Table(
    "plans",
    metadata,
    Column("run_id", Id, ForeignKey("runs.id", ondelete="CASCADE"), primary_key=True),
    Column("arrays", LargeBinary, nullable=False),
)

schedules = Table(
    "schedules",
    metadata,
    Column("id", Id, primary_key=True),
    Column("run_id", Id, ForeignKey("runs.id", ondelete="CASCADE"), nullable=False),
    Column("objectives", JSON, nullable=False),
    Column("solver_objectives", JSON, nullable=False),
    Column("superseded_at", Double),
    Column("arrays", LargeBinary, nullable=False),
    Index(None, "run_id", "superseded_at"),
    _index_where_set("superseded_at"),
)

# The metrics' counters. They are kept apart from the runs so that deleting a run lowers none.
tallies = Table(
    "tallies",
    metadata,
    Column("metric", Text, primary_key=True),
    Column("bucket", Integer, primary_key=True, autoincrement=False),
    Column("events", BigInteger, nullable=False),
    Column("total", Double, nullable=False),
)
