"""Writes a result for other programs: as one JSON object, or its routes as a `.sol` file."""

import json

from edfa.model.explain.paths import credit_of
from edfa.model.plan.solution import Solution
from edfa.model.plan.trip import Trip
from edfa.model.problem.instance import Instance, file_numbers
from edfa.search.result import SearchResult, changes_of


def summary_json(result: SearchResult) -> str:
    """Return the result as JSON, in which stops are named by their ids."""
    instance, best, trips = result.instance, result.best, result.trips
    summary = {
        "instance": instance.name,
        "algorithm": result.algorithm,
        "objective": result.objective,
        "seed": result.seed,
        "vehicles": best.vehicles,
        "distance": best.distance,
        "cost": best.cost,
        "routes": [trip.stops for trip in trips],
        "trips": [_trip(trip) for trip in trips],
        "unserved": [{"stop": stop, "reason": reason} for stop, reason in result.unserved.items()],
        "tight": [{"stop": stop, "minutes": minutes} for stop, minutes in result.tight.items()],
        "warnings": result.warnings,
        "generations": result.history[-1].number,
        "seconds": round(result.seconds, 3),
        "stop_reason": result.stop_reason,
        "distance_rule": instance.units.rule,
        "times_from": instance.units.basis,
        "within_fleet": result.within_fleet,
        "left_out": list(instance.left_out),
    }
    if credit := credit_of(instance):
        summary["credit"] = credit
    if instance.units.date:
        summary["date"] = instance.units.date
    if (changes := changes_of(result)) is not None:
        summary["changes"] = [{"stop": stop, "from": old, "to": new} for stop, old, new in changes.transfers]
        summary["print_again"] = changes.vehicles
    return json.dumps(summary) + "\n"


def _trip(trip: Trip) -> dict[str, object]:
    """Describe a trip with its times as plain numbers. Clock times are minutes after midnight."""
    facts: dict[str, object] = {"vehicle": trip.vehicle, "stops": trip.stops, "driver": trip.driver}
    facts |= {"from": trip.visits[0].id, "to": trip.visits[-1].id if trip.returns else None}
    facts |= {"departure": trip.departure, "end": trip.end, "distance": trip.distance}
    facts["starts"] = [visit.start for visit in trip.calls]
    facts["break"] = trip.rest and {"start": trip.rest.start, "end": trip.rest.end}
    return facts | {"break_on_the_road": trip.rests_on_the_road}


def sol_text(instance: Instance, solution: Solution) -> str:
    """Customers are numbered 1..n in the order of the instance's file, even if some were left out.

    A real fleet has a line for each vehicle, and its depots are numbered before the customers, as in PyVRP.
    """
    numbers = file_numbers(instance)
    routes = [" ".join(str(numbers[stop]) for stop in route) for route in solution.routes]
    driven = {} if instance.is_plain else {vehicle.number: "" for vehicle in instance.rules.vehicles}
    driven |= zip(solution.driven_by, routes, strict=True)
    lines = [f"Route #{number}: {route}".rstrip() for number, route in driven.items()]
    return "\n".join([*lines, f"Cost: {solution.cost:.4f}", ""])
