"""The IWD loop, its rivers, and what its threads share."""
