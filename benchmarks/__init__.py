"""Measurements of speed, memory and quality. Run one from the top folder: `python -m benchmarks.paper`."""
