"""The service under load, on a Postgres and a Redis of its own, with two workers."""
