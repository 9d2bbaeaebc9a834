"""The benchmark. `python -m benchmarks` runs it; docs/performance.md has its figures."""
