"""When a figure counts as over its limit."""

from typing import Any

TOLERANCE = 1e-11  # relative: forgives the rounding of a sum, in any unit, and nothing else


def exceeds(value: Any, limit: Any) -> Any:
    return value > limit + TOLERANCE * abs(limit)
