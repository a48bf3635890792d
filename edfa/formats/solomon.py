"""Solomon's text format, which Gehring and Homberger's instances share."""

import numpy as np

from edfa.errors import InstanceError
from edfa.instance import Instance


def parse_solomon(text: str, name: str) -> Instance:
    fleet: list[float] = []
    ids: list[str] = []
    rows: list[list[float]] = []
    for number, line in enumerate(text.splitlines(), start=1):
        words = line.split()
        try:
            values = [float(word) for word in words]
        except ValueError:
            if rows:
                raise InstanceError(f"Line {number}: expected seven numbers, found {line.strip()[:60]!r}.") from None
            continue
        if len(values) == 7:
            ids.append(words[0])
            rows.append(values[1:])
        elif len(values) == 2 and not rows and values[0].is_integer():
            fleet = values
        elif values:
            raise InstanceError(f"Line {number}: expected seven numbers, found {len(values)}.")
    if not fleet or not rows:
        raise InstanceError("A Solomon file has a line with fleet size and capacity, then seven numbers a stop.")
    table = np.array(rows)
    demand, ready, due, service = table[:, 2:].T
    return Instance.from_coordinates(
        name, table[:, :2], demand=demand, ready=ready, due=due, service=service,
        capacity=fleet[1], max_vehicles=int(fleet[0]), ids=tuple(ids),
    )  # fmt: skip
