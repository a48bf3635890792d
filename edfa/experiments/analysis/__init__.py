"""Computes figures from a table of runs: means, gaps, times to a target, and statistical tests."""
