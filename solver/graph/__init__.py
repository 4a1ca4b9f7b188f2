"""A problem as flat arrays, and the memory in which one thread works on it."""
