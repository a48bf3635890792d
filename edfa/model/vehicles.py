"""The vehicles. The schedule and the checker take a vehicle's limits from here, not from the instance."""

from typing import NamedTuple


class Vehicle(NamedTuple):
    number: int  # its place in the fleet, from 1
    name: str  # in every message, chart and export
    capacity: float
    shift_start: float  # it may leave later
    shift_end: float
