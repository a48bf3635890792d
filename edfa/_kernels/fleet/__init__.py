"""EDFA+ for real fleets. These kernels are compiled when such an instance is first solved."""
