"""EDFA+ beside VROOM on seeded inputs in VROOM's format, with shifts, breaks, skills and open routes.

Our plans are judged by VROOM's rules, and both solvers' plans by its measure, with code that reads only the input.
"""

import argparse
import json
import math
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

import edfa
from edfa._kernels.clock import clock
from edfa.model.plan.trip import Trip

Item = dict[str, Any]
Routes = dict[int, list[int]]  # the ids of the jobs, by the id of the vehicle

_HOUR = 3600
_ALWAYS = [[0, math.inf]]
_ROUNDING = 1e-4  # seconds; our times are in minutes


class Score(NamedTuple):
    """VROOM's measure. The lower score is the better one."""

    lost_priority: int
    lost_jobs: int
    cost: int


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=2, help="of CPU time for EDFA+; VROOM stops by itself")
    options = parser.parse_args()
    clock.now = time.process_time  # type: ignore[method-assign]  # budgets in CPU time ignore other load
    valid, pairs, peer_seconds = 0, [], []
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(options.first_seed, options.first_seed + options.count):
            problem, path = make_input(seed), Path(folder) / f"{seed}.json"
            path.write_text(json.dumps(problem))
            trips = edfa.solve(edfa.load(path), seconds=options.seconds).trips
            faults = plan_faults(problem, trips)
            ours = score(problem, {int(trip.vehicle): list(map(int, trip.stops)) for trip in trips})
            began = time.process_time()
            theirs = _vrooms_score(problem, path)
            peer_seconds.append(time.process_time() - began)
            valid += not faults
            pairs += [] if faults else [(ours, theirs)]
            verdict = "INVALID" if faults else "worse" if ours > theirs else "better" if ours < theirs else "equal"
            print(f"{seed:4} {len(problem['jobs']):3} jobs {(*ours,)!s:20} {(*theirs,)!s:20} {verdict}", *faults)
    gaps = [ours.cost / theirs.cost - 1 for ours, theirs in pairs if ours[:2] == theirs[:2]]
    print(f"\n{valid} of {options.count} plans keep VROOM's rules.")
    print(f"{sum(ours <= theirs for ours, theirs in pairs)} are no worse than VROOM's, ", end="")
    print(f"and {sum(ours < theirs for ours, theirs in pairs)} are better.")
    if gaps:
        print(f"On the {len(gaps)} where both serve as much, our cost differs by {fmean(gaps):+.2%} on average.")
    print(f"VROOM took {fmean(peer_seconds):.1f} s on average, and at most {max(peer_seconds):.1f} s.")


def make_input(seed: int) -> Item:
    """Make a day of 15 to 80 jobs. Some days have costs, priorities or distances, and some have too few vehicles."""
    rng = np.random.default_rng(seed)
    size, depots = int(rng.integers(15, 81)), int(rng.integers(1, 4))
    has_costs, has_priorities, has_distances, has_setups = rng.random(4) < (0.4, 0.4, 0.5, 0.3)

    def whole(low: float, high: float) -> int:
        return int(rng.integers(round(low), round(high) + 1))

    def job(number: int) -> Item:
        place = whole(0, depots + size - 1) if rng.random() < 0.15 else depots + number - 1
        item: Item = {"id": number, "location_index": place, "service": whole(120, 1200)}
        item["pickup" if rng.random() < 0.2 else "delivery"] = [whole(1, 9)]
        if rng.random() < 0.6:
            opens = whole(7 * _HOUR, 14 * _HOUR)
            closes = opens + whole(_HOUR / 2, 3 * _HOUR)
            item["time_windows"] = [[opens, closes], [closes + _HOUR, closes + 2 * _HOUR]][: 1 + (rng.random() < 0.2)]
        item |= {"skills": [whole(1, 2)]} if rng.random() < 0.25 else {}
        item |= {"priority": whole(0, 100)} if has_priorities and rng.random() < 0.6 else {}
        return item | ({"setup": whole(60, 600)} if has_setups else {})

    def vehicle(number: int) -> Item:
        item: Item = {"id": number, "start_index": whole(0, depots - 1), "capacity": [whole(35, 70)]}
        item |= {"end_index": item["start_index"]} if rng.random() < 0.65 else {}
        item["skills"] = [skill for skill in (1, 2) if rng.random() < 0.6]
        start = whole(6 * _HOUR, 10 * _HOUR)
        item |= {"time_window": [start, start + whole(6 * _HOUR, 9 * _HOUR)]} if rng.random() < 0.9 else {}
        if rng.random() < 0.8:
            opens = start + whole(2.5 * _HOUR, 4 * _HOUR)
            window = {"time_windows": [[opens, opens + whole(600, _HOUR)]]} if rng.random() < 0.9 else {}
            item["breaks"] = [{"id": 1, "service": whole(900, 2700), **window}]
        if has_costs:
            item["costs"] = {"fixed": whole(0, 5000), "per_hour": whole(1800, 5400)}
            item["costs"] |= {"per_km": whole(10, 90)} if has_distances else {}
        return item

    points = rng.uniform(0, whole(15_000, 45_000), (depots + size, 2))
    metres = np.linalg.norm(points[:, None] - points, axis=2) * rng.uniform(1.15, 1.4, (len(points), len(points)))
    matrices = {"durations": metres / rng.uniform(10, 13, metres.shape)} | (
        {"distances": metres} if has_distances else {}
    )
    return {
        "vehicles": [vehicle(number) for number in range(1, max(round(size / rng.uniform(7, 14)), 2) + 1)],
        "jobs": [job(number) for number in range(1, size + 1)],
        "matrices": {"car": {name: matrix.round().astype(int).tolist() for name, matrix in matrices.items()}},
    }


def score(problem: Item, routes: Routes) -> Score:
    """VROOM rounds the cost of each route to a whole number."""
    jobs, vehicles, matrices = _by_id(problem["jobs"]), _by_id(problem["vehicles"]), problem["matrices"]["car"]
    cost = 0
    for number, route in routes.items():
        vehicle = vehicles[number]
        prices = {"fixed": 0, "per_hour": _HOUR, "per_km": 0} | vehicle.get("costs", {})
        places = [vehicle["start_index"], *(jobs[one]["location_index"] for one in route)]
        legs = list(pairwise(places + ([vehicle["end_index"]] if "end_index" in vehicle else [])))
        seconds = sum(matrices["durations"][first][second] for first, second in legs)
        metres = sum(matrices["distances"][first][second] for first, second in legs) if prices["per_km"] else 0
        cost += prices["fixed"] + int(prices["per_hour"] * seconds / _HOUR + prices["per_km"] * metres / 1000 + 0.5)
    lost = jobs.keys() - {one for route in routes.values() for one in route}
    return Score(sum(jobs[one].get("priority", 0) for one in lost), len(lost), cost)


def plan_faults(problem: Item, trips: list[Trip]) -> list[str]:
    """Return the rules of VROOM that the plan breaks, at the times that it states."""
    jobs, vehicles = _by_id(problem["jobs"]), _by_id(problem["vehicles"])
    used = [name for trip in trips for name in (f"vehicle {trip.vehicle}", *trip.stops)]
    faults = ["A job or a vehicle is used twice."] if len(set(used)) < len(used) else []
    for trip in trips:
        vehicle, served = vehicles[int(trip.vehicle)], [jobs[int(name)] for name in trip.stops]
        found = _load_faults(vehicle, served) + _time_faults(problem["matrices"]["car"], vehicle, served, trip)
        found += ["lacks a skill"] * any(set(job.get("skills", [])) - set(vehicle["skills"]) for job in served)
        faults += [f"Vehicle {trip.vehicle} {fault}." for fault in found]
    return faults


def _load_faults(vehicle: Item, jobs: list[Item]) -> list[str]:
    deliveries, pickups = (np.array([job.get(key, [0])[0] for job in jobs]) for key in ("delivery", "pickup"))
    fullest = deliveries.sum() + max(np.cumsum(pickups - deliveries).max(), 0)
    return ["is overloaded"] if fullest > vehicle["capacity"][0] else []


def _time_faults(matrices: Item, vehicle: Item, jobs: list[Item], trip: Trip) -> list[str]:
    """The break must lie whole between two tasks, and leave enough time for the drive between them."""
    faults, here = [], vehicle["start_index"]
    shift_start, shift_end = vehicle.get("time_window", _ALWAYS[0])
    rest = trip.rest and (trip.rest.start * 60, trip.rest.end * 60)
    for rule in vehicle.get("breaks", []):
        if not (rest and _is_within(rest[0], rule) and rest[1] - rest[0] > rule["service"] - _ROUNDING):
            faults.append("misses its break")
    free, has_rested = trip.departure * 60, not rest
    faults += ["leaves too early"] * (free < shift_start - _ROUNDING)
    tasks = [(job, job["location_index"], visit.start * 60) for job, visit in zip(jobs, trip.calls, strict=True)]
    for job, place, start in [*tasks, ({}, vehicle.get("end_index"), trip.end * 60)]:
        needed = 0 if place is None else matrices["durations"][here][place]
        if rest and not has_rested and free - _ROUNDING < rest[0] and rest[1] < start + _ROUNDING:
            needed, has_rested = needed + rest[1] - rest[0], True
        if start < free + needed - _ROUNDING or not _is_within(start, job):
            faults.append(f"cannot be at place {place} at {start:.0f}")
        free, here = start + job.get("service", 0) + (job.get("setup", 0) if place != here else 0), place
    return faults + ["works during its break"] * (not has_rested) + ["ends too late"] * (free > shift_end + _ROUNDING)


def _is_within(start: float, item: Item) -> bool:
    return any(opens - _ROUNDING < start < closes + _ROUNDING for opens, closes in item.get("time_windows", _ALWAYS))


def _by_id(items: list[Item]) -> dict[int, Item]:
    return {item["id"]: item for item in items}


def _vrooms_score(problem: Item, path: Path) -> Score:
    """VROOM reads the file itself, and searches at its deepest level. Its own cost must confirm our measure."""
    import vroom

    answer = vroom.Input.from_json(path).solve(exploration_level=5, nb_threads=1).to_dict()
    routes = {
        one["vehicle"]: [step["id"] for step in one["steps"] if step["type"] == "job"] for one in answer["routes"]
    }
    found = score(problem, routes)
    if found.cost != answer["summary"]["cost"]:
        raise SystemExit(f"VROOM states the cost {answer['summary']['cost']} for {path.name}, but we measure {found}.")
    return found


if __name__ == "__main__":
    main()
