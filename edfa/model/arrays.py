"""Arrays that nobody can change."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


def sealed(values: Floats) -> Floats:
    """Make a new array read-only. An instance takes such an array as it is, which spares a large matrix its copy."""
    values.flags.writeable = False
    return values


def private_copy(values: ArrayLike) -> Floats:
    """Return the values in a read-only array that shares no memory with a writable one."""
    if isinstance(values, np.ndarray) and values.dtype == np.float64:
        flags = values.flags
        if flags.owndata and flags.c_contiguous and not flags.writeable:
            return values
    return sealed(np.array(values, np.float64, order="C"))
