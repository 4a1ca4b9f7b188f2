"""Alembic's migrations, which `headrace migrate` applies."""
