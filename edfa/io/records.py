"""Looks up the best-known results of benchmark instances. Only reports and charts read them, never a solver.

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
    digest: str  # The start of the instance's digest, with distances rounded by the record's convention.


def best_known(instance: Instance, objective: str = "vehicles") -> BestKnown | None:
    """Return the instance's record. Return None if its numbers or its rounding differ from the published problem."""
    row = _rows(by_distance=objective == "distance").get(instance.name.upper())
    return row.record if row and instance.digest.startswith(row.digest) else None


def records_by_name(objective: str = "vehicles", rounding: str = "none") -> dict[str, BestKnown]:
    """Return the records by the names of their instances, for results that come without their instances."""
    by_distance = objective == "distance"
    if rounding != ("tenths" if by_distance else "none"):
        return {}
    return {name: row.record for name, row in _rows(by_distance).items()}


@cache
def _rows(by_distance: bool) -> dict[str, _Row]:
    rows = {}
    with (SAMPLES / ("best_known_dimacs.csv" if by_distance else "best_known.csv")).open(newline="") as file:
        for row in csv.DictReader(file):
            record = BestKnown(None if by_distance else int(row["vehicles"]), float(row["distance"]))
            rows[row["name"]] = _Row(record, row["digest"])
    return rows
