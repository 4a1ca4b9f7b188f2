"""The `headrace` command. Its modules import little until a command runs, so that `--help` answers at once."""
