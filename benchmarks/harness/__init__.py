"""What the benchmarks share: options, saved rows, tables and plots."""
