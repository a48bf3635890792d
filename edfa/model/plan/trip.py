"""One vehicle's day: when it is where, and with what on board."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import Vehicle

BREAK = "(break)"  # in place of a stop's id, in a schedule


class Visit(NamedTuple):
    """A vehicle at a stop. Clock times are minutes after midnight."""

    stop: int  # its number in the instance; 0 is the depot
    id: str  # its id in the user's file
    arrival: float
    start: float  # of service
    departure: float
    load: float  # on board when the vehicle leaves
    other_loads: tuple[float, ...] = ()  # where there are several kinds
    late: float = 0.0  # by how much service starts after a soft window has closed

    @property
    def loads(self) -> tuple[float, ...]:
        return self.load, *self.other_loads

    @property
    def wait(self) -> float:
        return self.start - self.arrival


class Rest(NamedTuple):
    """A driver's break, as it is taken."""

    start: float
    end: float
    # The index of the visit at whose place it is taken, before or after the service there. For a break on the road,
    # this is the visit that the vehicle has left.
    visit: int


class Trip(NamedTuple):
    """One vehicle's day. The first visit is its depot, and so is the last if it returns."""

    vehicle: str  # its name
    number: int  # its place in the fleet, from 1
    visits: list[Visit]
    distance: float
    driver: str = ""
    rest: Rest | None = None
    returns: bool = True
    rests_on_the_road: bool = False  # the break interrupts a drive, and the next arrival is later by its length

    @property
    def calls(self) -> list[Visit]:
        """Its visits to customers."""
        return self.visits[1:-1] if self.returns else self.visits[1:]

    @property
    def agenda(self) -> list[Visit]:
        """Its visits in order, with its break as one more, whose id is BREAK. No two overlap in time."""
        if self.rest is None:
            return self.visits
        start, end, index = self.rest
        before, (visit, *after) = self.visits[:index], self.visits[index:]
        if start >= visit.departure:
            arrival = start if self.rests_on_the_road else visit.departure
            rest = visit._replace(id=BREAK, arrival=arrival, start=start, departure=end, late=0.0)
            return [*before, visit, rest, *after]
        rest = before[-1]._replace(
            stop=visit.stop, id=BREAK, arrival=visit.arrival, start=start, departure=end, late=0.0
        )
        return [*before, rest, visit._replace(arrival=end), *after]

    @property
    def driven_before_rest(self) -> float:
        """How long it has driven since its last stop when it halts for its break."""
        legs = pairwise(self.agenda) if self.rest else ()
        return next((visit.arrival - before.departure for before, visit in legs if visit.id == BREAK), 0.0)

    @property
    def stops(self) -> list[str]:
        """The ids of its customers, in the order of their visits."""
        return [visit.id for visit in self.calls]

    @property
    def places(self) -> list[int]:
        """The numbers of all that it visits, the depots too."""
        return [visit.stop for visit in self.visits]

    @property
    def load(self) -> float:
        """What it carries on leaving the depot."""
        return self.visits[0].load

    @property
    def departure(self) -> float:
        """When it leaves the depot."""
        return self.visits[0].departure

    @property
    def end(self) -> float:
        """When it is back, or has served its last stop if it does not return. A break after that counts too."""
        end = self.visits[-1].arrival if self.returns else self.visits[-1].departure
        return max(end, self.rest.end) if self.rest else end

    @property
    def duration(self) -> float:
        """From leaving to ending, with any waiting and its break."""
        return self.end - self.departure


def break_place(trip: Trip) -> str:
    """Return the words that follow a mention of the trip's break. A break at a stop needs none."""
    return " on the road" if trip.rests_on_the_road else ""


def earliest_trip(instance: Instance, vehicle: Vehicle, route: Sequence[int]) -> Trip:
    """Leave as the shift starts, and serve each stop as early as it allows. If that is late, any other way is."""
    load = sum(instance.demand.item(stop) for stop in route)
    clock = vehicle.shift_start + instance.service.item(0)
    visits = [Visit(0, instance.ids[0], vehicle.shift_start, vehicle.shift_start, clock, load)]
    here, distance = 0, 0.0
    for stop in [*route, 0]:
        distance += instance.distance.item(here, stop)
        arrival = clock + instance.travel_time.item(here, stop)
        start = clock = max(arrival, instance.ready.item(stop))
        if stop:
            clock += instance.service.item(stop)
            load -= instance.demand.item(stop)
        visits.append(Visit(stop, instance.ids[stop], arrival, start, clock, max(load, 0.0)))
        here = stop
    return Trip(vehicle.name, vehicle.number, visits, distance)


def scheduled_trip(instance: Instance, vehicle: Vehicle, route: Sequence[int]) -> Trip:
    """The times that every page and export shows.

    With clock times the vehicle leaves later to spare its driver the waiting, but not so late that it ends later or
    that a stop loses its margin. On a benchmark it leaves as the depot opens, as in the literature.
    """
    trip = earliest_trip(instance, vehicle, route)
    if not instance.units.clock:
        return trip
    latest_starts = [max(instance.due.item(visit.stop), visit.start) for visit in trip.visits]
    margins = [instance.margin if visit.stop else 0.0 for visit in trip.visits]
    delay = _longest_delay(trip.visits, [start - margin for start, margin in zip(latest_starts, margins, strict=True)])
    visits = []
    for visit, latest_start in zip(trip.visits, latest_starts, strict=True):
        arrival = min(visit.arrival + delay, latest_start)  # only rounding could pass it
        start = max(arrival, visit.start)
        delay = start - visit.start  # what the wait here did not absorb
        visits.append(visit._replace(arrival=arrival, start=start, departure=visit.departure + delay))
    return trip._replace(visits=visits)


def _longest_delay(visits: Sequence[Visit], latest_arrivals: Sequence[float]) -> float:
    """The forward time slack of Savelsbergh (1992), but no more than the waiting that it takes the place of."""
    waited, slack = 0.0, math.inf
    for visit, latest_arrival in zip(visits, latest_arrivals, strict=True):
        slack = min(slack, waited + max(latest_arrival - visit.arrival, 0.0))
        waited += visit.wait
    return min(slack, waited)
