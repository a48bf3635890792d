"""The kernels of the paper by Osaba, Carballedo, Yang and Diaz: Eq. 4 in `firefly`, and Algorithm 2 in `operator`."""
