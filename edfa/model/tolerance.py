"""Decides whether a figure is over its limit, without being misled by the rounding of floating-point sums."""

from typing import Any

TOLERANCE = 1e-11  # A share of the limit, so that it works in any unit.


def exceeds(value: Any, limit: Any) -> Any:
    return value > limit + TOLERANCE * abs(limit)
