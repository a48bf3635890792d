"""Small days for real fleets, and their optimum by trying everything."""

import math
from functools import cache
from itertools import combinations, permutations

import numpy as np

import edfa
from edfa.model.plan.costs import account_of
from edfa.model.plan.objective import Objective, default_objective
from edfa.model.plan.route_checks import trip_violations
from edfa.model.plan.scheduler import schedule
from edfa.model.problem.rules import FleetRules, Needs
from edfa.model.problem.vehicles import Break, Vehicle


def on_a_line(stops, vehicles, depots=(0,), **rules):
    """`stops` and `vehicles` are dicts of what is unusual. A stop lies at `x`, and a unit takes a minute."""
    places = [{"x": depots[0]}, *stops, *({"x": x} for x in depots[1:])]
    windows = [place.get("windows", [(0, math.inf)]) for place in places]
    needs = [
        Needs(**{key: place[key] for key in place.keys() & Needs._fields})._replace(windows=tuple(own) * (len(own) > 1))
        for place, own in zip(places, windows, strict=True)
    ]
    usual = {"capacity": 10, "shift_start": 0, "shift_end": math.inf}
    fleet = [Vehicle(k, **{"name": f"V{k}"} | usual | own) for k, own in enumerate(vehicles, start=1)]
    return edfa.Instance.from_coordinates(
        "line",
        [(place["x"], 0) for place in places],
        demand=[place.get("demand", 0) for place in places],
        service=[place.get("service", 0) for place in places],
        ready=[own[0][0] for own in windows],
        due=[own[-1][1] for own in windows],
        capacity=10,
        stated_rules=FleetRules(vehicles=tuple(fleet), needs=tuple(needs), other_depots=len(depots) - 1, **rules),
    )


def random_day(seed, customers=None, vehicles=None, share=0.4):
    """Each rule comes up in this share of the days. One day in five breaks the triangle inequality."""
    rng = np.random.default_rng(seed)
    customers, fleet_size = customers or int(rng.integers(3, 8)), vehicles or int(rng.integers(1, 4))
    names = "loads pickups windows soft skills set priorities prizes depots open shifts limits breaks costs"
    rules = {name for name in names.split() if rng.random() < share}

    def sometimes(rule, value, otherwise):
        return value if rule in rules and rng.random() < 0.6 else otherwise

    def number(low, high):
        return float(rng.integers(low, high))

    depots, kinds = [0, *range(customers + 1, customers + 1 + 2 * ("depots" in rules))], 1 + ("loads" in rules)
    size, needs, spans = customers + len(depots), [], []
    for stop in range(size):
        opens = number(0, 200)
        windows = [(opens, opens + number(10, 160))]
        windows += sometimes("windows", [(windows[0][1] + 40, windows[0][1] + number(50, 120))], [])
        prize = sometimes("prizes", number(10, 120), None)
        own = Needs(
            other_demands=(number(0, 6),) * (kinds - 1),
            pickups=sometimes("pickups", tuple(number(0, 9) for _ in range(kinds)), ()),
            windows=tuple(windows) * (len(windows) > 1),
            skills=sometimes("skills", ("cold",), ()) if rng.random() < 0.5 else (),
            vehicles=sometimes("set", (int(rng.integers(fleet_size)) + 1,), None) if rng.random() < 0.4 else None,
            priority=None if prize else sometimes("priorities", int(rng.integers(2)), None),
            prize=prize,
        )
        needs.append(Needs() if stop in depots else own)
        spans.append((0, 600) if stop in depots else (opens, windows[-1][1]))
    fleet = []
    for place in range(1, fleet_size + 1):
        start, opens = int(rng.choice(depots)), number(60, 180)
        vehicle = Vehicle(
            place,
            f"V{place}",
            number(10, 30),
            *sometimes("shifts", (number(0, 80), number(220, 400)), (0.0, math.inf)),
            other_capacities=(number(8, 20),) * (kinds - 1),
            start=start,
            end=sometimes("open", None, sometimes("depots", int(rng.choice(depots)), start)),
            max_duration=sometimes("limits", number(100, 260), math.inf),
            max_distance=sometimes("limits", number(80, 180), math.inf),
            max_stops=sometimes("limits", number(2, 6), math.inf),
            rest=sometimes("breaks", Break(number(10, 40), opens, opens + number(0, 70)), None),
            skills=sometimes("skills", ("cold",), ()),
            fixed_cost=sometimes("costs", number(10, 80), 0.0),
            distance_cost=sometimes("costs", number(1, 4), 0.0),
            hour_cost=sometimes("costs", number(10, 70), 0.0),
        )
        fleet.append(vehicle)
    points = rng.uniform(0, 50, (size, 2))
    distance = time = np.linalg.norm(points[:, None] - points, axis=2)
    if seed % 5 == 4:
        distance, time = (distance * rng.uniform(0.4, 1.8, (size, size)) for _ in range(2))
    is_customer = ~np.isin(np.arange(size), depots)
    soft = {"late_cost": number(1, 4), "max_late": float(rng.choice([25, math.inf]))} if "soft" in rules else {}
    return edfa.Instance(
        name=f"day{seed}",
        coordinates=points,
        distance=distance,
        travel_time=time,
        demand=rng.integers(0, 9, size) * is_customer,
        ready=[opens for opens, _ in spans],
        due=[closes for _, closes in spans],
        service=rng.integers(0, 15, size) * is_customer,
        capacity=30,
        stated_rules=FleetRules(
            vehicles=tuple(fleet),
            needs=tuple(needs),
            load_names=("kg", "m³")[:kinds],
            other_depots=len(depots) - 1,
            priorities=("high", "low"),
            **soft,
        ),
    )


def best_rank(instance):
    """By enumeration: each vehicle's best order of every set of stops, then every way to share them out."""
    objective, everyone = Objective.named(default_objective(instance), instance), range(1, instance.customers + 1)

    def rank(trips, unserved):
        distance = sum(trip.distance for trip in trips)
        return objective.fleet_rank(len(trips), distance, account_of(instance, trips, unserved))

    @cache
    def best_trip(number, stops):
        vehicle = instance.vehicle(number)
        if sum(instance.demand[stop] for stop in stops) > vehicle.capacity or len(stops) > vehicle.max_stops:
            return None
        trips = (schedule(instance, vehicle, route) for route in permutations(stops))
        feasible = [trip for trip in trips if not trip_violations(instance, vehicle, trip)]
        return min(feasible, key=lambda trip: rank([trip], []), default=None)

    def plans(number, left):
        if number > instance.max_vehicles:
            yield [], left
            return
        yield from plans(number + 1, left)
        for size in range(1, len(left) + 1):
            for stops in combinations(left, size):
                if trip := best_trip(number, stops):
                    rest = [stop for stop in left if stop not in stops]
                    yield from (([trip, *trips], unserved) for trips, unserved in plans(number + 1, rest))

    return min(rank(*plan) for plan in plans(1, list(everyone)))
