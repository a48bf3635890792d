"""Round numbers for PyVRP, which takes only integers. A plan that PyVRP finds feasible then passes the checker."""

from typing import Any

import numpy as np

FAR = 2**52  # stands for no limit
_NOISE = 1e-14  # so that 1.1 * 1000 is not rounded up to 1101, which would bar plans that are just in time


def scale(typical: float) -> float:
    """Return the factor that gives a typical value five digits."""
    return 10.0 ** (4 - np.floor(np.log10(typical or 1)))


def up(values: Any, factor: Any) -> Any:
    return np.ceil(np.asarray(values) * factor * (1 - _NOISE)).astype(np.int64)


def down(limits: Any, factor: Any) -> Any:
    return np.floor(np.minimum(np.asarray(limits) * factor * (1 + _NOISE), FAR)).astype(np.int64)
