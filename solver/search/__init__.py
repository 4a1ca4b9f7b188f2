"""Local searches: each takes a path, and gives the best that it finds from there."""
