"""The database, which is the truth about instances, runs and schedules. Each function is one transaction."""
