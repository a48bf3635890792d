"""The one schedule of a plan, from which every page, chart and export takes its times and loads."""

from collections.abc import Sequence

from edfa.model.plan.scheduler import fleet_trip
from edfa.model.plan.solution import Solution
from edfa.model.plan.trip import Trip, scheduled_trip
from edfa.model.problem.instance import Instance


def trips_of(instance: Instance, solution: Solution) -> list[Trip]:
    """A trip for each route, in their order."""
    return [trip_of(instance, *driven) for driven in zip(solution.driven_by, solution.routes, strict=True)]


def trip_of(instance: Instance, vehicle: int, route: Sequence[int]) -> Trip:
    return (fleet_trip if instance.rules else scheduled_trip)(instance, instance.vehicle(vehicle), route)
