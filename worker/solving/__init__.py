"""One attempt at a run: solve it, keep its lease, and check and store what the search finds."""
