"""The hot loops, compiled by numba. `jit` explains the rules that they follow."""
