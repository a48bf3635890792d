"""Works out what follows from a day: its instance, each vehicle's trip, the broken rules and the unserved stops."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise, takewhile
from typing import Any, NamedTuple

from edfa.model.explain.unserved_text import left_out_reasons, reason_text
from edfa.model.plan.costs import account_of
from edfa.model.plan.margin import tight_stops
from edfa.model.plan.route_checks import trip_violations
from edfa.model.plan.scheduler import schedule
from edfa.model.plan.trip import Rest, Trip, Visit
from edfa.model.plan.unserved import impossible_stops
from edfa.model.plan.violations import Violation
from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import vehicle_text
from edfa.planning.day import Day, Duty, Past, PlanError
from edfa.planning.fleet import fleet_of_day
from edfa.planning.problem import problem_of
from edfa.planning.reading import instance_of, network_of


class Figures(NamedTuple):
    """The totals that head a plan."""

    served: int
    stops: int  # All orders that are not cancelled.
    vehicles: int
    duration: float  # The sum over all routes.
    distance: float
    cost: float | None  # None if nothing has a price.
    broken_rules: int


class Situation:
    """A day with all that follows from it. Stops and vehicles are given by their numbers in `instance`.

    Raises:
        InputError: If the day's file cannot be read as it stands.
    """

    def __init__(self, day: Day) -> None:
        fleet = fleet_of_day(day)
        self.instance, self.keys, self._known_trips = problem_of(day, fleet)
        self.day, self.rules = day, self.instance.rules
        self.stops = {key: stop for stop, key in enumerate(self.keys) if stop}
        self.duties = dict(enumerate(fleet.duties, start=1))
        self.removed, self.names = fleet.removed, fleet.names
        self.routes: dict[int, list[int]] = {}
        self.owners: dict[int, int] = {}
        for number, duty in self.duties.items():
            known = (self.stops[key] for key in dict.fromkeys(duty.stops) if key in self.stops)
            self.routes[number] = [stop for stop in known if stop not in self.owners]
            self.owners |= dict.fromkeys(self.routes[number], number)

    def stop(self, key: int) -> int:
        if key not in self.stops:
            raise PlanError("That stop is no longer part of the day.")
        return self.stops[key]

    def number(self, name: str) -> int:
        for vehicle in self.rules.vehicles:
            if vehicle.name == name:
                return vehicle.number
        raise PlanError("That vehicle is no longer part of the fleet.")

    def name(self, number: int) -> str:
        """Return what a sentence calls the vehicle."""
        return vehicle_text(self.instance.vehicle(number).name)

    def with_routes(self, step: str, routes: dict[int, list[int]], **changes: Any) -> Day:
        """Return the day with these routes in place of those vehicles' own."""
        duties = {
            number: self.duties[number]._replace(stops=tuple(self.keys[stop] for stop in route))
            for number, route in routes.items()
        }
        return self.with_duties(step, duties, **changes)

    def with_duties(self, step: str, duties: dict[int, Duty], **changes: Any) -> Day:
        named = {self.instance.vehicle(number).name: duty for number, duty in (self.duties | duties).items()}
        extra_vehicles = tuple(self.names.get(like, like) for like in self.day.extra_vehicles)
        return self.day.after(step, duties=named, extra_vehicles=extra_vehicles, **changes)

    def done(self, number: int) -> list[int]:
        """Return the first stops of the vehicle's route, which it has served or is on its way to."""
        past = self.duties[number].past
        return list(takewhile(lambda stop: self.keys[stop] in past.visits, self.routes[number])) if past else []

    def why_fixed(self, number: int) -> str | None:
        """Return words that say why the vehicle's route cannot change, or None if it can."""
        duty = self.duties[number]
        if duty.is_out:
            return "is taken out"
        if duty.past and duty.past.is_homeward:
            return "has left its last stop"
        return "is locked" if duty.is_locked else None

    def has_goods(self, stop: int) -> bool:
        return any(self.instance.deliveries[stop])

    def lacks_goods(self, number: int, stop: int) -> bool:
        """Return whether the vehicle has left without the stop's goods, or another vehicle has left with them."""
        required_holder = number if self.duties[number].past else None
        return self.holders.get(self.keys[stop]) != required_holder and self.has_goods(stop)

    @cached_property
    def holders(self) -> dict[int, int]:
        """By a stop's key, the vehicle that left with its goods. The goods of all other stops are at the depot."""
        pasts = [(duty.past, number) for number, duty in self.duties.items() if duty.past]
        last_first = sorted(pasts, key=lambda pair: -pair[0].departure)
        return {key: number for past, number in last_first for key in past.aboard}

    def drive(self, number: int, route: Sequence[int], departure: float | None = None) -> Trip:
        """Schedule a route that begins with the stops that are `done`. A `departure` binds a vehicle yet to leave."""
        vehicle, duty = self.instance.vehicle(number), self.duties[number]
        begun = self.begun(number)
        if begun is None and departure is not None:
            begun = self._trip_so_far(number, Past(departure, {}, (), frozenset(), False))
        if duty.is_out:  # Its day ends at its last stop, and so without any break that came after that.
            vehicle = vehicle._replace(end=None, always_rests=False)
            if begun and begun.rest and begun.rest.start >= begun.visits[-1].departure:
                begun = begun._replace(rest=None)
        return schedule(self.instance, vehicle, route, begun, duty.break_slot)

    def begun(self, number: int) -> Trip | None:
        past = self.duties[number].past
        return past and self._trip_so_far(number, past)

    def _trip_so_far(self, number: int, past: Past) -> Trip:
        instance, vehicle = self.instance, self.instance.vehicle(number)
        loading = past.departure - instance.service.item(vehicle.start)
        visits = [Visit(vehicle.start, instance.ids[vehicle.start], loading, loading, past.departure, 0.0)]
        for stop in self.done(number):
            arrival, start, departure, late = past.visits[self.keys[stop]]
            visits.append(Visit(stop, instance.ids[stop], arrival, start, departure, 0.0, late=late))
        distance = sum(instance.distance.item(first.stop, second.stop) for first, second in pairwise(visits))
        rest, on_the_road = None, False
        if past.rest:
            start, end = past.rest
            rest = Rest(start, end, max((k for k, visit in enumerate(visits) if visit.arrival <= start), default=0))
            on_the_road = (self.duties[number].break_slot or 0) < 0
            if on_the_road and rest.visit == len(visits) - 1:
                # The drive home is not part of the past, so it is scheduled again together with its break.
                rest, on_the_road = None if past.is_homeward else rest, False
        return Trip(vehicle.name, number, visits, distance, rest=rest, rests_on_the_road=on_the_road)

    @cached_property
    def trips(self) -> dict[int, Trip]:
        """The trip of each vehicle that drives. An edit changes few routes, so the other trips are reused."""
        trips = {}
        for number, route in self.routes.items():
            if route:
                known = self._known_trips.get(number)
                if known is None or known[0] != (self.duties[number], route):
                    known = self._known_trips[number] = ((self.duties[number], route), self.drive(number, route))
                trips[number] = known[1]
        return trips

    @cached_property
    def drawn(self) -> Instance:
        """The instance with the shapes of its roads. Those change with every move, and so are kept apart."""
        source = self.day.source
        return self.instance.with_origin(roads=network_of(source)) if source.roads else self.instance

    def faults(self, trip: Trip) -> list[Violation]:
        if trip.rests_on_the_road and (past := self.duties[trip.number].past) and past.rest:
            trip = trip._replace(rests_on_the_road=False)  # A past drive is not judged by travel times that may change.
        return trip_violations(self.instance, self.instance.vehicle(trip.number), trip)

    @cached_property
    def unserved(self) -> dict[int, str]:
        """For each stop that is on no route, the reason."""
        stops = [stop for stop in self.stops.values() if stop not in self.owners]
        found = impossible_stops(self.instance) if stops else {}
        impossible = {stop: reason_text(self.instance, unserved) for stop, unserved in found.items()}
        return {stop: self._why_no_goods(stop) or impossible.get(stop) or self._last_reason(stop) for stop in stops}

    def no_search_can_serve(self, stop: int) -> bool:
        """Return whether no search can serve the stop as the day stands."""
        return bool(self._why_no_goods(stop)) or stop in impossible_stops(self.instance)

    def _why_no_goods(self, stop: int) -> str | None:
        """Say why no vehicle that can still take the stop has its goods, if that is so."""
        if not self.holders or not self.has_goods(stop):
            return None
        advice = "Move the stop by hand to a vehicle that can fetch them."
        if (holder := self.holders.get(self.keys[stop])) is not None:
            cause = self.why_fixed(holder)
            return cause and f"The goods are on {self.name(holder)}, which {cause}. {advice}"
        if all(duty.past or duty.is_out for duty in self.duties.values()):
            return f"The goods are at the depot, and every vehicle has left. {advice}"
        return None

    def _last_reason(self, stop: int) -> str:
        holder = self.holders.get(self.keys[stop]) if self.has_goods(stop) else None
        reason = self.day.reasons.get(self.keys[stop], "No vehicle has been given this stop yet.")
        return reason if holder is None else f"The goods are on {self.name(holder)}. {reason}"

    @cached_property
    def left_out(self) -> dict[str, str]:
        """By their ids, the orders that never became stops, each with the reason."""
        return left_out_reasons(instance_of(self.day.source))

    @cached_property
    def tight(self) -> dict[int, float]:
        """The time to spare at each tight stop that is still ahead."""
        done = {stop for number in self.trips for stop in self.done(number)}
        spares = tight_stops(self.instance, self.trips.values())
        return {stop: spare for stop, spare in spares.items() if stop not in done}

    @cached_property
    def figures(self) -> Figures:
        trips = list(self.trips.values())
        return Figures(
            len(self.owners),
            self.instance.customers + len(self.left_out),
            len(trips),
            sum(trip.duration for trip in trips),
            sum(trip.distance for trip in trips),
            account_of(self.instance, trips, list(self.unserved)).cost if self.instance.has_costs else None,
            sum(len(self.faults(trip)) for trip in trips),
        )
