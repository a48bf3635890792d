"""What is left to decide of a day, as an instance of its own that the solver takes like any other.

Locked routes and all that has happened are not part of it. A vehicle on the road starts from a depot of its own, at
the stop that it is bound for, with what is left of its room and its limits.
"""

import math
from dataclasses import replace

import numpy as np

from edfa.model.arrays import sealed
from edfa.model.plan.given_plan import GivenPlan
from edfa.model.plan.scheduler import free_from, loads_along
from edfa.model.plan.trip import Trip
from edfa.model.problem.instance import Instance
from edfa.model.problem.origin import Origin
from edfa.model.problem.rules import MAX_LOAD_KINDS, Needs
from edfa.model.problem.vehicles import Vehicle
from edfa.planning.situation import Situation


class Remainder:
    """`stops` and `vehicles` list the day's numbers. The remainder's instance numbers them again, from 1."""

    def __init__(self, situation: Situation, unused: frozenset[int] = frozenset()) -> None:
        self._situation, rules = situation, situation.rules
        self.vehicles = [
            number for number in situation.duties if not situation.why_fixed(number) and number not in unused
        ]
        self.open_routes = {one: situation.routes[one][len(situation.done(one)) :] for one in self.vehicles}
        movable = {stop for route in self.open_routes.values() for stop in route}
        self.stops = [stop for stop in situation.stops.values() if stop in movable or stop not in situation.owners]
        self.held = {stop for stop in movable if self._is_held(stop)}
        self._overstretched = {number for number in self.vehicles if self._is_broken_by_held_stops(number)}
        self._begun = {one: begun for one in self.vehicles if (begun := situation.begun(one))}
        # Goods for later stops were on board at the earlier ones, so they have less room than later pickups have.
        # A second capacity for each kind of load, which only deliveries use, says so.
        has_pickups = any(any(needs.pickups) for needs in rules.needs)
        self._splits_loads = bool(self._begun) and has_pickups and 2 * len(rules.load_names) <= MAX_LOAD_KINDS

    @property
    def has_begun(self) -> bool:
        return bool(self._begun)

    @property
    def is_partial(self) -> bool:
        return self.has_begun or bool(self.held) or len(self.stops) < self._situation.instance.customers

    def present_plan(self, instance: Instance) -> GivenPlan:
        """Return the open routes as a plan for `instance`, which is this remainder's, or that without some stops."""
        ids, own = self._situation.instance.ids, {name: stop for stop, name in enumerate(instance.ids)}
        routes = [[own[ids[stop]] for stop in route if ids[stop] in own] for route in self.open_routes.values()]
        return GivenPlan(routes, [str(number + 1) for number in range(len(routes))], by_number=True)

    def instance(self) -> Instance:
        whole, rules = self._situation.instance, self._situation.rules
        lasting = [0, *self.stops, *whole.depots[1:]]
        places = lasting + [begun.visits[-1].stop for begun in self._begun.values()]
        depots = {place: number for number, place in enumerate(lasting)}
        resumes = {number: len(lasting) + index for index, number in enumerate(self._begun)}
        vehicles = []
        for own, number in enumerate(self.vehicles, start=1):
            vehicle = self._rest_of(whole.vehicle(number), self._begun.get(number))
            start = resumes.get(number, depots[vehicle.start])
            end = None if vehicle.end is None else depots[vehicle.end]
            vehicles.append(vehicle._replace(number=own, start=start, end=end))
        numbers = {number: own for own, number in enumerate(self.vehicles, start=1)}
        needs = [Needs(site=rules.needs[0].site), *(self._needs(stop, numbers) for stop in self.stops)]
        points = rules.priority_points
        if points and self.held:  # A required stop is worth more than all those with a priority together.
            points = (max(points) * len(rules.needs) + 1, *points)

        def values(array: np.ndarray, on_the_road: float) -> np.ndarray:
            return np.r_[array[lasting], [on_the_road] * len(resumes)]

        is_whole = places == list(range(len(whole.ids)))  # Then the matrices need no copy.
        return Instance(
            name=whole.name,
            distance=whole.distance if is_whole else sealed(whole.distance[np.ix_(places, places)]),
            travel_time=whole.travel_time if is_whole else sealed(whole.travel_time[np.ix_(places, places)]),
            demand=values(whole.demand, 0.0),
            ready=values(whole.ready, whole.ready.min()),
            due=values(whole.due, math.inf),
            service=values(whole.service, 0.0),
            capacity=whole.capacity,
            coordinates=None if whole.coordinates is None else whole.coordinates[places],
            ids=(*(whole.ids[place] for place in lasting), *(f"\n{number}" for number in resumes)),
            names=tuple(whole.names[place] for place in places),
            units=whole.units,
            margin=whole.margin,
            origin=Origin(table=whole.origin.table),
            stated_rules=replace(
                rules,
                vehicles=tuple(vehicles),
                needs=(*needs, *(Needs(site=rules.needs[place].site) for place in places[len(needs) :])),
                load_names=rules.load_names * (2 if self._splits_loads else 1),
                other_depots=len(places) - len(needs),
                priorities=("required", *rules.priorities) if self.held else rules.priorities,
                priority_points=points,
            ),
        )

    def _is_held(self, stop: int) -> bool:
        """Return whether the stop must stay with its vehicle, because it is pinned or its goods are on board."""
        situation, number = self._situation, self._situation.owners[stop]
        is_aboard = situation.holders.get(situation.keys[stop]) == number and situation.has_goods(stop)
        return is_aboard or situation.keys[stop] in situation.day.pinned

    def _is_broken_by_held_stops(self, number: int) -> bool:
        """If the stops that must stay break a rule, a search would drop some, and see room that is not there."""
        situation, held = self._situation, [stop for stop in self.open_routes[number] if stop in self.held]
        return bool(held and situation.faults(situation.drive(number, situation.done(number) + held)))

    def _may_serve(self, number: int, stop: int) -> bool:
        situation, only = self._situation, self._situation.rules.needs[stop].vehicles
        if number in self._overstretched and situation.owners.get(stop) != number:
            return False
        return (only is None or number in only) and not situation.lacks_goods(number, stop)

    def _needs(self, stop: int, numbers: dict[int, int]) -> Needs:
        situation = self._situation
        needs = situation.rules.needs[stop]
        if self._splits_loads:
            demands, pickups = situation.instance.deliveries[stop], situation.instance.pickups[stop]
            needs = needs._replace(other_demands=(*demands[1:], *demands), pickups=(*pickups, *[0.0] * len(pickups)))
        if stop in self.held:  # A held stop comes before all others, so the required stops now come second.
            return needs._replace(vehicles=(numbers[situation.owners[stop]],), priority=None, prize=None)
        if self.held and needs.prize is None:
            needs = needs._replace(priority=situation.rules.tier(stop))
        if needs.vehicles is None and not (self._begun or situation.holders or self._overstretched):
            return needs
        allowed = [number for number in numbers if self._may_serve(number, stop)]
        is_free = len(allowed) == len(numbers)
        return needs._replace(vehicles=None if is_free else tuple(numbers[number] for number in allowed))

    def _rest_of(self, vehicle: Vehicle, begun: Trip | None) -> Vehicle:
        room = for_goods = np.array(vehicle.capacities, float)
        if begun:
            loads = np.array(loads_along(self._situation.instance, [visit.stop for visit in begun.visits[1:]]))
            for_goods = room - loads.max(axis=0)
            room = room - loads[-1] if self._splits_loads else for_goods
            free = free_from(begun)
            vehicle = vehicle._replace(
                shift_start=free,
                shift_end=max(min(vehicle.shift_end, begun.departure + vehicle.max_duration), free),
                max_duration=math.inf,
                max_distance=max(vehicle.max_distance - begun.distance, 0.0),
                max_stops=max(vehicle.max_stops - len(begun.visits) + 1, 0),
                rest=None if begun.rest else vehicle.rest,
                fixed_cost=0.0,
            )
        first, *others = np.maximum([*room, *for_goods] if self._splits_loads else room, 0.0).tolist()
        return vehicle._replace(capacity=first, other_capacities=tuple(others))
