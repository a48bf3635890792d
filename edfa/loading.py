"""`load`: from a name or a path to an instance."""

import os
from dataclasses import replace
from pathlib import Path

from edfa import samples
from edfa.errors import InstanceError
from edfa.formats.solomon import parse_solomon
from edfa.formats.text import decode, read_bytes
from edfa.instance import Instance


def load(source: str | os.PathLike[str], *, capacity: float | None = None, vehicles: int | None = None) -> Instance:
    """A bundled instance such as "R101" or "R101.25", or the instance in a file."""
    if isinstance(source, str) and samples.is_sample(source):
        instance = samples.sample(source)
    elif not os.path.lexists(source):
        raise InstanceError(f"{source} is neither a file nor a bundled instance such as R101 or C101.25.")
    else:
        instance = parse_solomon(decode(read_bytes(source)), Path(source).stem)
    if capacity is not None:
        instance = replace(instance, capacity=capacity)
    return instance if vehicles is None else replace(instance, max_vehicles=vehicles)
