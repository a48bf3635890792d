"""The paper's kernels: Eq. 4 is in `firefly`, and Algorithm 2 in `operator`."""
