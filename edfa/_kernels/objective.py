"""`model.objective` for kernels, which cannot call Python."""

from edfa._kernels.jit import inline


@inline
def rank(vehicles: int, distance: float, free_vehicles: int) -> tuple[int, float]:
    """The lower, the better."""
    return max(vehicles, free_vehicles), distance
