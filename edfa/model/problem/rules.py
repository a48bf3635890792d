"""An instance's rules: its vehicles, and what each stop asks of them."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from edfa.model.errors import InstanceError
from edfa.model.problem.vehicles import Vehicle

MAX_VEHICLES = 6000
MAX_LOAD_KINDS = 8
MAX_WINDOWS = 8  # For one stop.
LARGEST = 1e18  # No number may be larger, so that no sum or price overflows.

_LATER_FIELDS = ("driving_hour_cost=0.0", "always_rests=False", "setup=0.0", "site=None", "priority_points=()")

Window = tuple[float, float]


class Rule(Enum):
    """A rule that goes beyond the plain problem. An algorithm lists those that it keeps in `supported_rules`."""

    VEHICLE_SIZES = "vehicles of different sizes"
    KINDS_OF_LOAD = "several kinds of load"
    SHIFTS = "different shifts"
    DEPOTS = "several depots"
    OPEN_ROUTES = "routes that do not return"
    MAX_DURATION = "limits on a route's duration"
    MAX_DISTANCE = "limits on a route's distance"
    MAX_STOPS = "limits on a route's stops"
    BREAKS = "breaks"
    BREAKS_ALWAYS_TAKEN = "breaks that are always taken"
    DRIVING_TIME_COSTS = "costs for driving time"
    VEHICLE_COSTS = "vehicles' costs"
    PICKUPS = "pickups"
    SEVERAL_WINDOWS = "several windows for a stop"
    SKILLS = "skills"
    SET_VEHICLES = "stops that require a certain vehicle"
    PRIORITIES = "priorities"
    PRIORITY_POINTS = "priorities that add up"
    SETUP_TIMES = "setup times"
    PRIZES = "prizes"
    SOFT_WINDOWS = "soft windows"
    BALANCED_HOURS = "balanced hours"


class Needs(NamedTuple):
    """What one stop asks for, beside the demand, the window and the service time in the instance's arrays."""

    other_demands: tuple[float, ...] = ()  # Deliveries of the second kind of load, the third, and so on.
    pickups: tuple[float, ...] = ()  # The load of each kind that is collected here, and carried to the route's end.
    windows: tuple[Window, ...] = ()  # If the stop has several windows, they are here in their order.
    skills: tuple[str, ...] = ()
    vehicles: tuple[int, ...] | None = None  # The numbers of the only vehicles that may serve the stop.
    priority: int | None = None  # An index of `FleetRules.priorities`.
    prize: float | None = None  # The cost of not serving the stop.
    setup: float = 0.0  # This time is added to the service, unless the vehicle comes from the same site.
    site: int | None = None  # A number that all stops and depots at one place share.

    @property
    def is_required(self) -> bool:
        return self.priority is None and self.prize is None

    def setup_after(self, previous: "Needs") -> float:
        return 0.0 if self.site is not None and self.site == previous.site else self.setup

    def admits(self, vehicle: Vehicle) -> bool:
        """Return whether the vehicle may serve the stop. The searches use this, and the checker has its own test."""
        return set(self.skills) <= set(vehicle.skills) and (self.vehicles is None or vehicle.number in self.vehicles)


@dataclass(frozen=True, kw_only=True)
class FleetRules:
    """An instance's vehicles, the needs of its stops, and the rules that hold for all of them."""

    vehicles: tuple[Vehicle, ...]
    needs: tuple[Needs, ...]  # One for each entry of the instance's arrays.
    load_names: tuple[str, ...] = ("",)
    other_depots: int = 0  # These depots follow the customers in the instance's arrays.
    priorities: tuple[str, ...] = ()  # The user's words for them, with the most important first.
    late_cost: float | None = None  # The cost of each unit of lateness. It makes the customers' closing times soft.
    max_late: float = math.inf
    balance: bool = False  # Whether the vehicles' hours are evened out.
    # What a stop of each priority is worth. With these, the best plan serves the most points, and then the most stops.
    priority_points: tuple[int, ...] = ()

    @cached_property
    def has_names(self) -> bool:
        """Whether any vehicle is called by more than a number."""
        return not all(vehicle.title.isdigit() for vehicle in self.vehicles)

    @cached_property
    def prices_vehicles(self) -> bool:
        return self.prices_driving or any(one.fixed_cost or one.distance_cost or one.hour_cost for one in self.vehicles)

    @cached_property
    def prices_driving(self) -> bool:
        return any(vehicle.driving_hour_cost for vehicle in self.vehicles)

    @cached_property
    def has_costs(self) -> bool:
        """Whether anything has a price. Where only prizes or lateness have a price, a unit of distance costs 1."""
        return self.prices_vehicles or self.late_cost is not None or any(one.prize is not None for one in self.needs)

    @property
    def lateness_allowed(self) -> float:
        return 0.0 if self.late_cost is None else self.max_late

    @cached_property
    def kinds(self) -> list[list[Vehicle]]:
        """The vehicles in groups. Within a group, any vehicle can drive another's route at the same cost."""
        reserved_for: dict[int, list[int]] = {vehicle.number: [] for vehicle in self.vehicles}
        for group, numbers in enumerate(dict.fromkeys(one.vehicles for one in self.needs)):
            for number in numbers or ():
                reserved_for[number].append(group)
        groups: dict[object, list[Vehicle]] = {}
        for vehicle in self.vehicles:
            groups.setdefault((vehicle.anonymous(), *reserved_for[vehicle.number]), []).append(vehicle)
        return list(groups.values())

    @cached_property
    def kind_of(self) -> dict[int, int]:
        """For each vehicle's number, the index of its group in `kinds`."""
        return {vehicle.number: kind for kind, group in enumerate(self.kinds) for vehicle in group}

    def tier(self, stop: int) -> int | None:
        """Return 0 for a required stop, 1 for the highest priority, and so on. Return None for a stop with a prize."""
        needs = self.needs[stop]
        if needs.prize is not None:
            return None
        return 0 if needs.priority is None else needs.priority + 1

    @cached_property
    def tier_weights(self) -> list[int]:
        """What it weighs to leave out a stop of each tier. The plan whose unserved stops weigh least is the best.

        Without points, each tier is a digit in a base that no count of stops reaches.
        """
        base, points = len(self.needs), self.priority_points
        if not points:
            return [base**power for power in range(len(self.priorities), -1, -1)]
        return [(max(points) * base + 1) * base, *(one * base + 1 for one in points)]

    def fingerprint(self) -> str:
        """Return text that is the same for equal rules, whatever the vehicles are called.

        Stored experiments find an instance by it, so the fields that were added later appear only where they are used.
        """
        text = repr(replace(self, vehicles=tuple(vehicle.anonymous() for vehicle in self.vehicles)))
        for unused in _LATER_FIELDS:
            text = text.replace(f", {unused},", ",").replace(f", {unused})", ")")
        return text

    def special_rules(self) -> list[Rule]:
        """Return the rules that an algorithm for the plain problem would get wrong."""
        vehicles, needs = self.vehicles, self.needs
        present = {
            Rule.VEHICLE_SIZES: len({one.capacities for one in vehicles}) > 1,
            Rule.KINDS_OF_LOAD: len(self.load_names) > 1,
            Rule.SHIFTS: len({(one.shift_start, one.shift_end) for one in vehicles}) > 1,
            Rule.DEPOTS: any(one.start or one.end for one in vehicles),
            Rule.OPEN_ROUTES: any(one.end is None for one in vehicles),
            Rule.MAX_DURATION: any(one.max_duration < math.inf for one in vehicles),
            Rule.MAX_DISTANCE: any(one.max_distance < math.inf for one in vehicles),
            Rule.MAX_STOPS: any(one.max_stops < math.inf for one in vehicles),
            Rule.BREAKS: any(one.rest for one in vehicles),
            Rule.BREAKS_ALWAYS_TAKEN: any(one.rest and one.always_rests for one in vehicles),
            Rule.DRIVING_TIME_COSTS: self.prices_driving,
            Rule.VEHICLE_COSTS: any(one.fixed_cost or one.hour_cost for one in vehicles)
            or len({one.distance_cost for one in vehicles}) > 1,
            Rule.PICKUPS: any(any(one.pickups) for one in needs),
            Rule.SEVERAL_WINDOWS: any(one.windows for one in needs),
            Rule.SKILLS: any(one.skills for one in needs),
            Rule.SET_VEHICLES: any(one.vehicles is not None for one in needs),
            Rule.PRIORITIES: any(one.priority is not None for one in needs),
            Rule.PRIORITY_POINTS: bool(self.priority_points),
            Rule.SETUP_TIMES: any(one.setup for one in needs),
            Rule.PRIZES: any(one.prize is not None for one in needs),
            Rule.SOFT_WINDOWS: self.late_cost is not None,
            Rule.BALANCED_HOURS: self.balance,
        }
        return [rule for rule in Rule if present[rule]]

    def for_stops(self, kept: Sequence[int]) -> "FleetRules":
        """Return the rules for an instance that has only the kept stops. All depots must be among those."""
        new_number = {old: new for new, old in enumerate(kept)}
        vehicles = [
            one._replace(start=new_number[one.start], end=None if one.end is None else new_number[one.end])
            for one in self.vehicles
        ]
        return replace(self, vehicles=tuple(vehicles), needs=tuple(self.needs[stop] for stop in kept))

    def validate(self, ids: Sequence[str]) -> None:
        """Raise `InstanceError` for an impossible value. Kernels check no bounds, so every index is checked here."""
        if not 0 < len(self.vehicles) <= MAX_VEHICLES:
            raise InstanceError(f"The fleet must have from 1 to {MAX_VEHICLES:,} vehicles, not {len(self.vehicles):,}.")
        if not 0 < len(self.load_names) <= MAX_LOAD_KINDS:
            raise InstanceError(f"There are {len(self.load_names)} kinds of load, and the limit is {MAX_LOAD_KINDS}.")
        if len(self.needs) != len(ids) or not 0 <= self.other_depots < len(ids) - 1:
            raise InstanceError("The fleet's rules do not fit the number of stops.")
        if not _are_amounts(self.late_cost or 0) or not self.max_late >= 0:
            raise InstanceError("The cost of lateness, and the most that is allowed, must be 0 or more.")
        if len(self.priority_points) not in (0, len(self.priorities)) or not _are_amounts(*self.priority_points):
            raise InstanceError(f"If priorities have points, each needs a number from 0 to {LARGEST:g}.")
        repeated, times = Counter(vehicle.name for vehicle in self.vehicles).most_common(1)[0]
        if times > 1:
            raise InstanceError(f"There are {times} vehicles called {repeated}.")
        depots = {0, *range(len(ids) - self.other_depots, len(ids))}
        for number, vehicle in enumerate(self.vehicles, start=1):
            if fault := self._vehicle_fault(vehicle, number, depots):
                raise InstanceError(f"Vehicle {vehicle.name}: {fault}.")
        for name, needs in zip(ids, self.needs, strict=True):
            if fault := self._stop_fault(needs):
                raise InstanceError(f"Stop {name}: {fault}.")

    def _vehicle_fault(self, vehicle: Vehicle, number: int, depots: set[int]) -> str | None:
        limits = (*vehicle.capacities, vehicle.max_duration, vehicle.max_distance, vehicle.max_stops)
        if vehicle.number != number or len(vehicle.capacities) != len(self.load_names):
            return "it needs its place in the fleet as its number, and a capacity for each kind of load"
        if vehicle.start not in depots or (vehicle.end is not None and vehicle.end not in depots):
            return "it must start and end at a depot"
        if not all(limit >= 0 for limit in limits):
            return "its capacities and limits must be 0 or more"
        if not _are_amounts(vehicle.fixed_cost, vehicle.distance_cost, vehicle.hour_cost, vehicle.driving_hour_cost):
            return f"its costs must be numbers from 0 to {LARGEST:g}"
        if not _is_window(vehicle.shift_start, vehicle.shift_end):
            return "its shift ends before it starts"
        if vehicle.rest and not (_are_amounts(vehicle.rest.minutes) and _is_window(*vehicle.rest[1:])):
            return "its break needs a length, and a window that opens before it closes"
        return None

    def _stop_fault(self, needs: Needs) -> str | None:
        kinds = len(self.load_names)
        if len(needs.other_demands) not in (0, kinds - 1) or len(needs.pickups) not in (0, kinds):
            return "it needs an amount for each kind of load"
        if not _are_amounts(*needs.other_demands, *needs.pickups, needs.prize or 0, needs.setup):
            return f"its loads, its setup time and its prize must be numbers from 0 to {LARGEST:g}"
        if len(needs.windows) > MAX_WINDOWS:
            return f"it has {len(needs.windows)} windows, and the limit is {MAX_WINDOWS}"
        ends = [end for window in needs.windows for end in window]
        if ends != sorted(ends) or not all(_is_window(*window) for window in needs.windows):
            return "its windows must follow each other"
        if not all(1 <= number <= len(self.vehicles) for number in needs.vehicles or ()):
            return "its vehicle is not in the fleet"
        if needs.priority is not None and not 0 <= needs.priority < len(self.priorities):
            return "its priority is not known"
        return None


def alike_vehicles(capacities: Sequence[float], opening: float, size: int) -> tuple[Vehicle, ...]:
    """Return a fleet of equal vehicles, which are called by their numbers and work the depot's hours."""
    first, *others = capacities
    numbers = range(1, min(size, MAX_VEHICLES) + 1)
    return tuple(Vehicle(number, str(number), first, opening, math.inf, tuple(others)) for number in numbers)


def _are_amounts(*values: float) -> bool:
    return all(0 <= value <= LARGEST for value in values)


def _is_window(opens: float, closes: float) -> bool:
    return abs(opens) <= LARGEST and opens <= closes
