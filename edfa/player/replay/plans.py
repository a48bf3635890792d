"""Checks and schedules a replay's plans, and packs them in the form in which the player reads them."""

import base64
from functools import cache
from typing import Any

import numpy as np

from edfa.model.errors import InfeasibleError
from edfa.model.explain.violation_text import violation_text
from edfa.model.plan.batch import check_batch
from edfa.model.plan.objective import Objective, Rank
from edfa.model.plan.route_checks import trip_violations
from edfa.model.plan.scheduler import schedule
from edfa.model.plan.solution import rank_of
from edfa.model.plan.trip import Trip
from edfa.model.problem.instance import Instance
from edfa.search.swarm import DistinctPlans

Json = dict[str, Any]


def plain_plans(instance: Instance, objective: Objective, plans: DistinctPlans) -> Json:
    batch, opens = plans.batch(), float(instance.ready[0])
    checked, vehicles = check_batch(instance, batch), batch.vehicles.tolist()
    distances = checked.distances.tolist()
    return {
        "vehicles": vehicles,
        "distances": distances,
        "ranks": _ranking([objective.rank(*figures) for figures in zip(vehicles, distances, strict=True)]),
        "stops": _base64(batch.stops, "<u2"),
        "routeSizes": _base64(batch.route_sizes, "<u2"),
        "arrivals": _base64(checked.arrivals - opens, "<f4"),
        "departures": _base64(checked.departures - opens, "<f4"),
        "ends": _base64(checked.ends - opens, "<f4"),
        "fleet": None,
    }


def fleet_plans(instance: Instance, objective: Objective, distinct: DistinctPlans) -> Json:
    """A plan's unserved customers follow its routes, so that each has an entry for every customer."""

    @cache
    def checked(number: int, route: tuple[int, ...]) -> Trip:
        trip = schedule(instance, instance.vehicle(number), route)
        if faults := trip_violations(instance, instance.vehicle(number), trip):
            raise InfeasibleError(violation_text(instance, faults[0]))
        return trip

    plans, opens = distinct.of_fleet, float(instance.ready[0])
    trips, stops, times = [], [], []
    for plan in plans:
        own = [checked(number, tuple(route)) for number, route in zip(plan.driven_by, plan.routes, strict=True)]
        calls = [visit for trip in own for visit in trip.calls]
        trips += own
        stops.append([*(visit.stop for visit in calls), *plan.unserved])
        times += [*((visit.arrival, visit.start) for visit in calls), *[(opens, opens)] * len(plan.unserved)]
        if sorted(stops[-1]) != list(range(1, instance.customers + 1)):
            raise InfeasibleError("A plan visits a customer twice.")
    arrivals, starts = (np.array(times) - opens).T
    rests = [(trip.rest.start, trip.rest.end) if trip.rest else (opens, opens) for trip in trips]
    return {
        "vehicles": [plan.vehicles for plan in plans],
        "distances": [plan.distance for plan in plans],
        "ranks": _ranking([rank_of(plan, objective) for plan in plans]),
        "stops": _base64(stops, "<u2"),
        "routeSizes": _base64([len(trip.calls) for trip in trips], "<u2"),
        "arrivals": _base64(arrivals, "<f4"),
        "departures": _base64([trip.departure - opens for trip in trips], "<f4"),
        "ends": _base64([trip.end - opens for trip in trips], "<f4"),
        "fleet": {
            "vehicles": [{"name": one.name, "start": one.start, "end": one.end} for one in instance.rules.vehicles],
            "costs": [plan.cost for plan in plans] if instance.has_costs else None,
            "unserved": [len(plan.unserved) for plan in plans],
            "drivers": _base64([trip.number for trip in trips], "<u2"),
            "starts": _base64(starts, "<f4"),
            "rests": _base64(np.array(rests) - opens, "<f4"),
            "drivenBeforeRests": _base64([trip.driven_before_rest for trip in trips], "<f4"),
        },
    }


def _ranking(ranks: list[Rank]) -> list[int]:
    """Return each plan's place in the ranking, so that the player needs no objective. Equal plans share a place."""
    places = {rank: place for place, rank in enumerate(sorted(set(ranks)))}
    return [places[rank] for rank in ranks]


def _base64(values: Any, dtype: str) -> str:
    return base64.b64encode(np.asarray(values).astype(dtype).tobytes()).decode()
