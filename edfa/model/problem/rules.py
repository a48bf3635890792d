"""What a real fleet adds to the plain problem: its vehicles, and what each stop asks of them."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from edfa.model.errors import InstanceError
from edfa.model.problem.vehicles import Vehicle

MAX_VEHICLES = 6000
MAX_LOAD_KINDS = 8
MAX_WINDOWS = 8  # of one stop
LARGEST = 1e18  # so that no sum or price overflows

_LATER_FIELDS = ("driving_hour_cost=0.0", "always_rests=False", "setup=0.0", "site=None", "priority_points=()")

Window = tuple[float, float]


class Needs(NamedTuple):
    """Of one stop. A stop with neither a priority nor a prize is required."""

    other_demands: tuple[float, ...] = ()  # of the second kind of load, and so on
    pickups: tuple[float, ...] = ()  # of each kind: collected here, and carried to the end
    windows: tuple[Window, ...] = ()  # in their order, if there are several
    skills: tuple[str, ...] = ()
    vehicles: tuple[int, ...] | None = None  # the numbers of the only ones that may serve it
    priority: int | None = None  # an index of `FleetRules.priorities`
    prize: float | None = None  # the cost of not serving it
    setup: float = 0.0  # makes its service longer, unless the vehicle comes from a stop or a depot at the same site
    site: int | None = None  # any number that those at one place share

    @property
    def is_required(self) -> bool:
        return self.priority is None and self.prize is None

    def setup_after(self, previous: "Needs") -> float:
        return 0.0 if self.site is not None and self.site == previous.site else self.setup

    def admits(self, vehicle: Vehicle) -> bool:
        """For the searches. The checker has a test of its own."""
        return set(self.skills) <= set(vehicle.skills) and (self.vehicles is None or vehicle.number in self.vehicles)


@dataclass(frozen=True, kw_only=True)
class FleetRules:
    vehicles: tuple[Vehicle, ...]  # a hard limit
    needs: tuple[Needs, ...]  # for each entry of the instance's arrays
    load_names: tuple[str, ...] = ("",)
    other_depots: int = 0  # they follow the customers in the instance's arrays
    priorities: tuple[str, ...] = ()  # as the user calls them, the most important first
    late_cost: float | None = None  # for each unit of time; it makes the customers' closing times soft
    max_late: float = math.inf
    balance: bool = False  # even out the vehicles' hours
    # What a stop of each priority is worth. With these, the best plan serves the most points, and then the most stops.
    priority_points: tuple[int, ...] = ()

    @cached_property
    def prices_vehicles(self) -> bool:
        return self.prices_driving or any(one.fixed_cost or one.distance_cost or one.hour_cost for one in self.vehicles)

    @cached_property
    def prices_driving(self) -> bool:
        return any(vehicle.driving_hour_cost for vehicle in self.vehicles)

    @cached_property
    def has_costs(self) -> bool:
        """Where only prizes or lateness have one, a unit of distance costs 1."""
        return self.prices_vehicles or self.late_cost is not None or any(one.prize is not None for one in self.needs)

    @property
    def lateness_allowed(self) -> float:
        return 0.0 if self.late_cost is None else self.max_late

    @cached_property
    def kinds(self) -> list[list[Vehicle]]:
        """The vehicles, in groups within which any can drive another's route at the same cost."""
        reserved_for: dict[int, list[int]] = {vehicle.number: [] for vehicle in self.vehicles}
        for group, numbers in enumerate(dict.fromkeys(one.vehicles for one in self.needs)):
            for number in numbers or ():
                reserved_for[number].append(group)
        groups: dict[object, list[Vehicle]] = {}
        for vehicle in self.vehicles:
            groups.setdefault((vehicle.anonymous(), *reserved_for[vehicle.number]), []).append(vehicle)
        return list(groups.values())

    def tier(self, stop: int) -> int | None:
        """0 for a required stop, then 1 for the highest priority, and so on. None for a stop with a prize."""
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

    def features(self) -> list[str]:
        """By name, all that an algorithm for the plain problem would get wrong."""
        vehicles, needs = self.vehicles, self.needs
        present = {
            "vehicles of different sizes": len({one.capacities for one in vehicles}) > 1,
            "several kinds of load": len(self.load_names) > 1,
            "different shifts": len({(one.shift_start, one.shift_end) for one in vehicles}) > 1,
            "several depots": any(one.start or one.end for one in vehicles),
            "routes that do not return": any(one.end is None for one in vehicles),
            "limits on a route's duration": any(one.max_duration < math.inf for one in vehicles),
            "limits on a route's distance": any(one.max_distance < math.inf for one in vehicles),
            "limits on a route's stops": any(one.max_stops < math.inf for one in vehicles),
            "breaks": any(one.rest for one in vehicles),
            "breaks that are always taken": any(one.rest and one.always_rests for one in vehicles),
            "costs for driving time": self.prices_driving,
            "vehicles' costs": any(one.fixed_cost or one.hour_cost for one in vehicles)
            or len({one.distance_cost for one in vehicles}) > 1,
            "pickups": any(any(one.pickups) for one in needs),
            "several windows for a stop": any(one.windows for one in needs),
            "skills": any(one.skills for one in needs),
            "stops with a set vehicle": any(one.vehicles is not None for one in needs),
            "priorities": any(one.priority is not None for one in needs),
            "priorities that add up": bool(self.priority_points),
            "setup times": any(one.setup for one in needs),
            "prizes": any(one.prize is not None for one in needs),
            "soft windows": self.late_cost is not None,
            "balanced hours": self.balance,
        }
        return [name for name, is_present in present.items() if is_present]

    def for_stops(self, kept: Sequence[int]) -> "FleetRules":
        """For an instance that has only these stops, among which are all depots."""
        new_number = {old: new for new, old in enumerate(kept)}
        vehicles = [
            one._replace(start=new_number[one.start], end=None if one.end is None else new_number[one.end])
            for one in self.vehicles
        ]
        return replace(self, vehicles=tuple(vehicles), needs=tuple(self.needs[stop] for stop in kept))

    def validate(self, ids: Sequence[str]) -> None:
        """Kernels check no bounds, so every number that they index with is checked here."""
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
    first, *others = capacities
    numbers = range(1, min(size, MAX_VEHICLES) + 1)
    return tuple(Vehicle(number, str(number), first, opening, math.inf, tuple(others)) for number in numbers)


def _are_amounts(*values: float) -> bool:
    return all(0 <= value <= LARGEST for value in values)


def _is_window(opens: float, closes: float) -> bool:
    return abs(opens) <= LARGEST and opens <= closes
