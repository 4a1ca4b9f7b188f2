from contextlib import closing

from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from app.storage.database import Database
from app.storage.runs import get_run
from app.storage.schema import is_up_to_date, migrate
from app.storage.tables import metadata
from tests.support.queued_runs import queue_run


def test_the_migrations_give_the_tables(db):
    with db.connect() as connection:
        context = MigrationContext.configure(connection, opts={"compare_server_default": True})
        assert compare_metadata(context, metadata) == []


def test_migrating_again_keeps_the_data(settings):
    with closing(Database(settings)) as db:
        assert not is_up_to_date(db)
        migrate(db)
        run = queue_run(db)
        migrate(db)
        assert is_up_to_date(db)
        assert get_run(db, run.id) == run
