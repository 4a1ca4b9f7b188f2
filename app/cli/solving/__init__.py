"""What `headrace solve` does, apart from its options so that `--help` need not import it."""
