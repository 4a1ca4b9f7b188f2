"""Instances, runs, their plans and schedules, and the metrics' tallies."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

ID = sa.String(30)
TIMESTAMP = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.create_table(
        "instances",
        sa.Column("id", ID, primary_key=True),
        sa.Column("name", sa.Text),
        sa.Column("created_at", TIMESTAMP, nullable=False, index=True),
        sa.Column("job_count", sa.Integer, nullable=False),
        sa.Column("machine_count", sa.Integer, nullable=False),
        sa.Column("operation_count", sa.Integer, nullable=False),
        sa.Column("time_unit", sa.Text),
        sa.Column("start", sa.Text),
        sa.Column("time_zone", sa.Text),
        sa.Column("has_due_dates", sa.Boolean, nullable=False),
        sa.Column("warnings", sa.JSON, nullable=False),
        sa.Column("reading", sa.JSON),
        sa.Column("idempotency_key", sa.Text, unique=True),
        sa.Column("request_digest", sa.Text),
        sa.Column("definition", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "runs",
        sa.Column("id", ID, primary_key=True),
        sa.Column("instance_id", ID, sa.ForeignKey("instances.id", ondelete="CASCADE"), nullable=False),
        sa.Column("instance_name", sa.Text),
        sa.Column("status", sa.Text, nullable=False),
        sa.Column("revision", sa.BigInteger, nullable=False),
        sa.Column("options", sa.JSON, nullable=False),
        sa.Column("start_from", ID),
        sa.Column("replan_of", ID),
        sa.Column("idempotency_key", sa.Text, unique=True),
        sa.Column("request_digest", sa.Text),
        sa.Column("created_at", TIMESTAMP, nullable=False),
        sa.Column("started_at", TIMESTAMP),
        sa.Column("finished_at", TIMESTAMP, index=True),
        sa.Column("claim", sa.Integer, nullable=False),
        sa.Column("attempts", sa.Integer, nullable=False),
        sa.Column("worker", sa.Text),
        sa.Column("lease_until", sa.Double),
        sa.Column("cancel_requested", sa.Boolean, nullable=False),
        sa.Column("solve_seconds", sa.Double, nullable=False),
        sa.Column("progress", sa.Double, nullable=False),
        sa.Column("iterations", sa.BigInteger, nullable=False),
        sa.Column("seed", sa.BigInteger),
        sa.Column("threads", sa.Integer),
        sa.Column("schedule_id", ID),
        sa.Column("best", sa.JSON),
        sa.Column("front_size", sa.Integer, nullable=False),
        sa.Column("lower_bound", sa.Double),
        sa.Column("optimal", sa.Boolean, nullable=False),
        sa.Column("moved", sa.Integer),
        sa.Column("history", sa.JSON, nullable=False),
        sa.Column("stop_reason", sa.Text),
        sa.Column("error", sa.Text),
        sa.Column("webhook_url", sa.Text),
        sa.Column("webhook_status", sa.Text),
        sa.Column("webhook_attempts", sa.Integer, nullable=False),
        sa.Column("webhook_due", sa.Double),
        sa.Column("webhook_error", sa.Text),
        sa.Column("webhook_delivered_at", TIMESTAMP),
    )
    op.create_index("ix_runs_status", "runs", ["status", "id"])
    op.create_index("ix_runs_instance_id", "runs", ["instance_id", "id"])
    _index_where_set("runs", "webhook_due")
    op.create_table(
        "plans",
        sa.Column("run_id", ID, sa.ForeignKey("runs.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("arrays", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "schedules",
        sa.Column("id", ID, primary_key=True),
        sa.Column("run_id", ID, sa.ForeignKey("runs.id", ondelete="CASCADE"), nullable=False),
        sa.Column("objectives", sa.JSON, nullable=False),
        sa.Column("solver_objectives", sa.JSON, nullable=False),
        sa.Column("superseded_at", sa.Double),
        sa.Column("arrays", sa.LargeBinary, nullable=False),
    )
    op.create_index("ix_schedules_run_id", "schedules", ["run_id", "superseded_at"])
    _index_where_set("schedules", "superseded_at")
    op.create_table(
        "tallies",
        sa.Column("metric", sa.Text, primary_key=True),
        sa.Column("bucket", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("events", sa.BigInteger, nullable=False),
        sa.Column("total", sa.Double, nullable=False),
    )


def downgrade() -> None:
    for table in ("tallies", "schedules", "plans", "runs", "instances"):
        op.drop_table(table)


def _index_where_set(table: str, column: str) -> None:
    is_set = sa.text(f"{column} IS NOT NULL")
    op.create_index(f"ix_{table}_{column}", table, [column], postgresql_where=is_set, sqlite_where=is_set)
