"""The inner loops of the searches, which numba compiles. They are called kernels, and `jit` explains their rules."""
