"""A result for other programs: as one JSON object, or its routes as a `.sol` file."""

import json

from edfa.model.instance import Instance, file_numbers
from edfa.model.solution import Solution
from edfa.search.result import SearchResult


def summary_json(result: SearchResult) -> str:
    """Stops are named by their ids."""
    instance, best, trips = result.instance, result.best, result.trips
    unserved = [{"stop": stop, "reason": "It was left out before the search."} for stop in instance.left_out]
    unserved += [{"stop": instance.ids[stop], "reason": "No route visits it."} for stop in best.unserved]
    summary = {
        "instance": instance.name,
        "algorithm": result.algorithm,
        "objective": result.objective,
        "seed": result.seed,
        "vehicles": best.vehicles,
        "distance": best.distance,
        "cost": best.cost,
        "routes": [trip.stops for trip in trips],
        "trips": [{"vehicle": trip.vehicle, "stops": trip.stops} for trip in trips],
        "unserved": unserved,
        "warnings": result.warnings,
        "generations": result.history[-1].number,
        "seconds": round(result.seconds, 3),
        "stop_reason": result.stop_reason,
        "distance_rule": instance.units.rule,
        "within_fleet": result.within_fleet,
        "left_out": list(instance.left_out),
    }
    if instance.units.date:
        summary["date"] = instance.units.date
    return json.dumps(summary) + "\n"


def sol_text(instance: Instance, solution: Solution) -> str:
    """Customers are numbered 1..n in the order of the instance's file, even if some were left out."""
    numbers = file_numbers(instance)
    routes = [" ".join(str(numbers[stop]) for stop in route) for route in solution.routes]
    lines = [f"Route #{number}: {route}" for number, route in enumerate(routes, start=1)]
    return "\n".join([*lines, f"Cost: {solution.cost:.4f}", ""])
