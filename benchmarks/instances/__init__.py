"""What the benchmarks solve: published instances, and seeded generators."""
