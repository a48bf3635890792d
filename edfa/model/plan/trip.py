"""One vehicle's day: when it is where, and with what on board."""

from itertools import pairwise
from typing import NamedTuple

BREAK = "(break)"  # A schedule has this in place of a stop's id for the driver's break.


class Visit(NamedTuple):
    """A vehicle at a stop. Clock times are minutes after midnight."""

    stop: int  # The stop's number in the instance. The depot is 0.
    id: str  # The stop's id in the user's file.
    arrival: float
    start: float  # When the service starts.
    departure: float
    load: float  # What is on board when the vehicle leaves.
    other_loads: tuple[float, ...] = ()  # The same for the second kind of load, the third, and so on.
    late: float = 0.0  # How long after the window has closed the service starts.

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

    vehicle: str  # The vehicle's name.
    number: int  # The vehicle's place in the fleet, from 1.
    visits: list[Visit]
    distance: float
    driver: str = ""
    rest: Rest | None = None
    returns: bool = True
    rests_on_the_road: bool = False  # The break interrupts a drive, and so delays the next arrival.

    @property
    def calls(self) -> list[Visit]:
        """The visits to customers, without the depots."""
        return self.visits[1:-1] if self.returns else self.visits[1:]

    @property
    def agenda(self) -> list[Visit]:
        """The visits in order, with the break as one more visit whose id is BREAK. No two overlap in time."""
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
        """How long the vehicle has driven since its last stop when it halts for the break."""
        legs = pairwise(self.agenda) if self.rest else ()
        return next((visit.arrival - before.departure for before, visit in legs if visit.id == BREAK), 0.0)

    @property
    def stops(self) -> list[str]:
        """The ids of the customers, in the order of their visits."""
        return [visit.id for visit in self.calls]

    @property
    def places(self) -> list[int]:
        """The numbers of all visited stops, with the depots."""
        return [visit.stop for visit in self.visits]

    @property
    def load(self) -> float:
        """What the vehicle carries on leaving the depot."""
        return self.visits[0].load

    @property
    def departure(self) -> float:
        """When the vehicle leaves the depot."""
        return self.visits[0].departure

    @property
    def end(self) -> float:
        """When the vehicle is back or, if it does not return, has served its last stop. A later break counts too."""
        end = self.visits[-1].arrival if self.returns else self.visits[-1].departure
        return max(end, self.rest.end) if self.rest else end

    @property
    def duration(self) -> float:
        """The time from the departure to the end, with any waiting and the break."""
        return self.end - self.departure


def break_place(trip: Trip) -> str:
    """Return the words that follow a mention of the trip's break. A break at a stop needs none."""
    return " on the road" if trip.rests_on_the_road else ""
