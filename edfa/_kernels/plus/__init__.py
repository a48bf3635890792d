"""The kernels of EDFA+ for the plain problem. `shared` defines the words that they use.

`walks` anneals by `ruin` and `recreate`. `elimination` empties a route with the help of `ejection`. `attraction` copies
legs by `edge_assembly`, and repairs the result by `descent`.
"""
