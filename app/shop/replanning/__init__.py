"""From a schedule and what has happened since, to the next instance and where its search begins."""
