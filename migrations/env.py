"""Alembic runs this on the connection, and inside the transaction, that `app.storage.schema` opened."""

from alembic import context

from app.storage.tables import metadata

context.configure(connection=context.config.attributes["connection"], target_metadata=metadata, render_as_batch=True)
context.run_migrations()
