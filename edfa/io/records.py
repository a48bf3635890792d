"""Best-known results. Only reports and charts read them, never a solver.

The literature has two conventions, and a result is set beside a record of its own only: fewest vehicles and then
distance in double precision, or DIMACS's distance alone with each leg cut to one decimal.
"""

import csv
from functools import cache
from typing import NamedTuple

from edfa.io.bundle import SAMPLES
from edfa.model.problem.instance import Instance


class BestKnown(NamedTuple):
    vehicles: int | None  # None in a record for distance alone
    distance: float

    def __str__(self) -> str:
        fleet = "" if self.vehicles is None else f"{self.vehicles} vehicles, "
        return f"{fleet}distance {self.distance:.2f}"


class _Row(NamedTuple):
    record: BestKnown
    digest: str  # the start of that of the instance, rounded as the convention has it


def best_known(instance: Instance, objective: str = "vehicles") -> BestKnown | None:
    """A different problem under the same name has none, and neither has the same one rounded in another way."""
    row = _rows(by_distance=objective == "distance").get(instance.name.upper())
    return row.record if row and instance.digest.startswith(row.digest) else None


def is_published_problem(instance: Instance) -> bool:
    return best_known(instance) is not None


def records_by_name(objective: str = "vehicles", rounding: str = "none") -> dict[str, BestKnown]:
    """For results that come without their instances."""
    by_distance = objective == "distance"
    if rounding != ("tenths" if by_distance else "none"):
        return {}
    return {name: row.record for name, row in _rows(by_distance).items()}


@cache
def _rows(by_distance: bool) -> dict[str, _Row]:
    with (SAMPLES / ("best_known_dimacs.csv" if by_distance else "best_known.csv")).open(newline="") as file:
        return {
            row["name"]: _Row(
                BestKnown(None if by_distance else int(row["vehicles"]), float(row["distance"])), row["digest"]
            )
            for row in csv.DictReader(file)
        }
