"""The one schedule of a plan, from which every page, chart and export takes its times and loads."""

from collections.abc import Sequence

from edfa.model.fleet_trip import fleet_trip
from edfa.model.instance import Instance
from edfa.model.solution import Solution
from edfa.model.trip import Trip, scheduled_trip


def trips_of(instance: Instance, solution: Solution) -> list[Trip]:
    """A trip for each route, in their order."""
    return [trip_of(instance, *driven) for driven in zip(solution.driven_by, solution.routes, strict=True)]


def trip_of(instance: Instance, vehicle: int, route: Sequence[int]) -> Trip:
    return (fleet_trip if instance.rules else scheduled_trip)(instance, instance.vehicle(vehicle), route)
