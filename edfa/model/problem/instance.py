"""The vehicle routing problem with time windows."""

import hashlib
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from edfa.model.arrays import Floats, private_copy, sealed
from edfa.model.errors import InputError, InstanceError
from edfa.model.problem import geometry
from edfa.model.problem.origin import Origin
from edfa.model.problem.rules import LARGEST, FleetRules, Needs, Window, alike_vehicles
from edfa.model.problem.units import Basis, Units
from edfa.model.problem.vehicles import Vehicle

MAX_CUSTOMERS = 6000


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Instance:
    """One routing problem. It keeps read-only copies of the arrays that it is given, and never changes.

    Entry 0 of every array is the depot, and entries 1 to n are the customers. Any further depots follow them.

    Attributes:
        name: What results and files call the instance.
        distance: A matrix, indexed [from, to]. It may be asymmetric and break the triangle inequality.
        travel_time: A matrix of the same shape, which may be the same array.
        demand: The amount that is delivered to each stop. `deliveries` has every kind of load.
        ready: When each stop's first window opens. A vehicle that comes sooner waits.
        due: When each stop's last window closes, or infinity. Service must start by then. At a depot, this is the
            latest return.
        service: How long the service at each stop takes.
        capacity: What the largest vehicle carries, or infinity.
        max_vehicles: The size of the fleet, if it is limited.
        coordinates: An (x, y) or a (longitude, latitude) for each stop, if they are known.
        ids: Each stop's id in the user's file. By default, the id is the stop's number.
        names: Each stop's name, or empty text.
        units: How times and distances are shown.
        metric: How the matrices were made from the coordinates, so that the matrices need not be saved.
        left_out: The ids of the orders that are no stops here, because `without` removed them or they have no position.
        warnings: What was assumed or passed over in reading the file, and could change the plan.
        margin: How long before a stop closes its vehicle should be there. This is an aim and not a rule: it never
            costs a stop or a vehicle.
        stated_rules: The vehicles and needs that the file states, as `load` reads them. Read them through `rules`,
            which every instance has.
        origin: What is known about the file, such as its cells and its roads.

    Raises:
        InstanceError: If an array has the wrong shape, or a stop has an impossible value.
    """

    name: str
    distance: Floats
    travel_time: Floats
    demand: Floats
    ready: Floats
    due: Floats
    service: Floats
    capacity: float
    max_vehicles: int | None = None
    coordinates: Floats | None = None
    ids: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    units: Units = field(default_factory=Units)
    metric: geometry.Metric | None = None
    left_out: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    margin: float = 0.0
    stated_rules: FleetRules | None = None
    origin: Origin = field(default_factory=Origin)

    def __post_init__(self) -> None:
        size = len(self.demand)
        require_size(self.customers)
        shared_matrix = self.travel_time is self.distance
        self._set("ids", tuple(map(str, self.ids)) or tuple(map(str, range(size))))
        self._set("names", tuple(self.names) or ("",) * size)
        self._set("left_out", tuple(self.left_out))
        self._set("warnings", tuple(self.warnings))
        self._set("capacity", float(self.capacity))
        for name in ("demand", "ready", "due", "service"):
            self._freeze(name, (size,))
        self._freeze("distance", (size, size))
        if shared_matrix:
            self._set("travel_time", self.distance)
        else:
            self._freeze("travel_time", (size, size))
        if self.coordinates is not None:
            self._freeze("coordinates", (size, 2))
        self._validate()

    @classmethod
    def from_coordinates(cls, name: str, coordinates: ArrayLike, **fields: Any) -> "Instance":
        """Make an instance whose distance and travel time are both the unrounded straight line.

        Args:
            name: What results and files call the instance.
            coordinates: An (x, y) for each stop, the depot first.
            **fields: `demand`, `ready`, `due`, `service` and `capacity`, and any other attribute of the class.

        Raises:
            InstanceError: If the values do not describe a routing problem.
        """
        points = np.asarray(coordinates, dtype=float)
        if points.ndim != 2 or points.shape[1] != 2:
            raise InstanceError("The coordinates must be one pair for each stop.")
        require_size(len(points) - 1)
        metric = fields.setdefault("metric", geometry.Metric())
        fields.setdefault("units", Units(rule=str(metric), basis=Basis.STRAIGHT_LINES))
        distance, travel_time = metric.matrices(points)
        return cls(name=name, coordinates=points, distance=distance, travel_time=travel_time, **fields)

    @cached_property
    def customers(self) -> int:
        """The number of stops, without the depots."""
        return len(self.demand) - 1 - (self.stated_rules.other_depots if self.stated_rules else 0)

    @property
    def depots(self) -> list[int]:
        """The numbers of the places where vehicles start and end."""
        return [0, *range(self.customers + 1, len(self.demand))]

    @property
    def is_plain(self) -> bool:
        """Whether this is the paper's problem: one depot, equal vehicles, and one window and one load for each stop.

        A plan for a plain instance serves every stop, if need be with more than `max_vehicles`. Any other instance has
        a "real fleet": its plans keep within its vehicles, and leave out the stops that do not fit.
        """
        return self.stated_rules is None

    @cached_property
    def rules(self) -> FleetRules:
        """The vehicles and the stops' needs. A plain instance has equal vehicles, and stops with no special needs."""
        if self.stated_rules:
            return self.stated_rules
        size = min(self.max_vehicles or self.customers, self.customers)
        vehicles = alike_vehicles([self.capacity], self.ready.item(0), size)
        return FleetRules(vehicles=vehicles, needs=(Needs(),) * len(self.ids))

    @property
    def has_costs(self) -> bool:
        """Whether the vehicles, lateness or unserved stops have a price."""
        return self.rules.has_costs

    @cached_property
    def windows(self) -> tuple[tuple[Window, ...], ...]:
        """For each stop, its windows in their order. A window is a pair of the opening and the closing time."""
        spans = zip(self.ready.tolist(), self.due.tolist(), strict=True)
        return tuple(needs.windows or (span,) for needs, span in zip(self.rules.needs, spans, strict=True))

    @cached_property
    def deliveries(self) -> tuple[tuple[float, ...], ...]:
        """For each stop, the amount of each kind of load that is delivered there."""
        none, firsts = (0.0,) * (len(self.rules.load_names) - 1), self.demand.tolist()
        return tuple((first, *(one.other_demands or none)) for first, one in zip(firsts, self.rules.needs, strict=True))

    @cached_property
    def pickups(self) -> tuple[tuple[float, ...], ...]:
        """For each stop, the amount of each kind of load that is collected there."""
        none = (0.0,) * len(self.rules.load_names)
        return tuple(needs.pickups or none for needs in self.rules.needs)

    def closing_time(self, stop: int, start: float) -> float | None:
        """Return when the window closes in which a service would start, or None if no window has opened by then."""
        for opens, closes in reversed(self.windows[stop]):
            if opens <= start:
                return closes
        return None

    def vehicle(self, number: int) -> Vehicle:
        """Return the vehicle with this number, from 1. A plain instance has one for any number, even past its fleet."""
        vehicles = self.rules.vehicles
        if number <= len(vehicles):
            return vehicles[number - 1]
        if not self.is_plain:
            raise InputError(f"The plan uses vehicle {number}, but the fleet has {len(vehicles)}.")
        return vehicles[0]._replace(number=number, name=str(number))

    def working_hours(self, vehicle: Vehicle) -> Window:
        """Return when the vehicle may begin to load and when it must end: its shift, within its depots' hours."""
        closing = math.inf if vehicle.end is None else self.due.item(vehicle.end)
        return max(vehicle.shift_start, self.ready.item(vehicle.start)), min(vehicle.shift_end, closing)

    @cached_property
    def digest(self) -> str:
        """A short text that identifies the problem by its numbers, whatever the instance and its stops are called."""
        content = hashlib.sha256(repr((self.capacity, self.max_vehicles)).encode())
        for values in (self.demand, self.ready, self.due, self.service, self.distance, self.travel_time):
            content.update(values.data)
        if self.coordinates is not None:
            content.update(self.coordinates.data)
        if self.stated_rules:
            content.update(self.rules.fingerprint().encode())
        return content.hexdigest()[:32]

    @cached_property
    def plane(self) -> Floats:
        """A point to draw for each stop. Without coordinates, the points are estimated from the distances."""
        if self.coordinates is None:
            return sealed(geometry.embed(self.distance))
        return sealed(geometry.flatten(self.coordinates)) if self.units.geographic else self.coordinates

    def label(self, stop: int) -> str:
        """Return what a message calls the stop with this number: its id, and its name if it has one."""
        return f"{self.ids[stop]} ({self.names[stop]})" if self.names[stop] else self.ids[stop]

    def without(self, customers: Sequence[int]) -> "Instance":
        """Return the same problem without some customers, given by number. Their ids are added to `left_out`."""
        kept = np.setdiff1d(np.arange(len(self.demand)), customers)
        distance = sealed(self.distance[np.ix_(kept, kept)])
        shared_matrix, numbers = self.travel_time is self.distance, file_numbers(self)
        absent = self.origin.absent_numbers + tuple(numbers[stop] for stop in customers)
        return replace(
            self,
            distance=distance,
            travel_time=distance if shared_matrix else sealed(self.travel_time[np.ix_(kept, kept)]),
            coordinates=None if self.coordinates is None else self.coordinates[kept],
            ids=tuple(self.ids[stop] for stop in kept),
            names=tuple(self.names[stop] for stop in kept),
            left_out=self.left_out + tuple(self.ids[stop] for stop in customers),
            stated_rules=self.stated_rules and self.rules.for_stops(kept.tolist()),
            origin=replace(self.origin, absent_numbers=absent),
            **{name: getattr(self, name)[kept] for name in ("demand", "ready", "due", "service")},
        )

    def with_rules(self, **changes: Any) -> "Instance":
        """Return the instance with some fields of its `rules` changed. The result has a real fleet."""
        return replace(self, stated_rules=replace(self.rules, **changes))

    def with_origin(self, **changes: Any) -> "Instance":
        """Return the instance with some fields of its `origin` changed."""
        return replace(self, origin=replace(self.origin, **changes))

    def as_plain(self) -> "Instance":
        """Return the same problem as a plain instance. Its rules must have no `special_rules`."""
        ready, due = self.ready.copy(), self.due.copy()
        ready[0], due[0] = self.working_hours(self.vehicle(1))
        return replace(
            self, stated_rules=None, ready=ready, due=due, capacity=self.vehicle(1).capacity or self.capacity
        )

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.customers} customers, capacity {self.capacity:g}>"

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)

    def _freeze(self, name: str, shape: tuple[int, ...]) -> None:
        values = private_copy(getattr(self, name))
        if values.shape != shape:
            raise InstanceError(f"{name} has the shape {values.shape}, but {shape} is needed.")
        self._set(name, values)

    def _validate(self) -> None:
        if not len(self.ids) == len(self.names) == len(self.demand):
            raise InstanceError("There must be one id and one name for each stop, the depot included.")
        repeated, times = Counter(self.ids).most_common(1)[0]
        if times > 1:
            raise InstanceError(f"The id {repeated} is used {times} times.")
        if not self.capacity > 0:
            raise InstanceError(f"The capacity must be above 0, not {self.capacity:g}.")
        if self.max_vehicles is not None and self.max_vehicles < 1:
            raise InstanceError(f"The fleet must have at least 1 vehicle, not {self.max_vehicles}.")
        if not 0 <= self.margin <= LARGEST:
            raise InstanceError(f"The margin must be 0 or more, not {self.margin:g}.")
        if self.coordinates is not None:
            self._require(np.isfinite(self.coordinates).all(axis=1), "its position is not a number")
        for name in ("demand", "service", "distance", "travel_time"):
            rows = getattr(self, name).reshape(len(self.demand), -1)
            valid = (rows.min(axis=1) >= 0) & (rows.max(axis=1) <= LARGEST)
            self._require(valid, f"its {name.replace('_', ' ')} must be a number from 0 to {LARGEST:g}")
        self._require(np.abs(self.ready) <= LARGEST, "its window has no valid opening time")
        self._require(self.ready <= self.due, "its window closes before it opens")
        if self.stated_rules:
            self.rules.validate(self.ids)
            self._set("max_vehicles", len(self.rules.vehicles))

    def _require(self, valid: Any, fault: str) -> None:
        if not valid.all():
            raise InstanceError(f"Stop {self.label(int(np.argmin(valid)))}: {fault}.")


def file_numbers(instance: Instance) -> list[int]:
    """Return each stop's number in its file, where depots come first. Leaving stops out does not change a number."""
    absent, size, depots = set(instance.origin.absent_numbers), len(instance.demand), len(instance.depots)
    numbers = [number for number in range(size + len(absent)) if number not in absent][:size]
    return [numbers[0], *numbers[depots:], *numbers[1:depots]]


def require_size(customers: int, most: int = MAX_CUSTOMERS) -> None:
    """Refuse a size that we cannot take, before any matrix of that size is made."""
    if customers < 1:
        raise InstanceError("There must be a depot and at least one customer.")
    if customers > most:
        raise InstanceError(f"There are {customers:,} customers, and the limit is {most:,}.")
