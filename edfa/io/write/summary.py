"""A result for other programs: as one JSON object, or its routes as a `.sol` file."""

import json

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
    return json.dumps(summary) + "\n"


def sol_text(solution: Solution) -> str:
    """Customers are numbered 1..n in the order of the instance's file, as other tools expect."""
    lines = [f"Route #{number}: {' '.join(map(str, route))}" for number, route in enumerate(solution.routes, 1)]
    return "\n".join([*lines, f"Cost: {solution.cost:.4f}", ""])
