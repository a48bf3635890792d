"""The vehicle routing problem with time windows."""

import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from edfa.model.arrays import Floats, private_copy, sealed
from edfa.model.errors import InstanceError
from edfa.model.problem import geometry
from edfa.model.problem.origin import StopTable
from edfa.model.problem.rules import LARGEST, FleetRules, Needs, alike_vehicles
from edfa.model.problem.units import Units
from edfa.model.problem.vehicles import Vehicle

MAX_CUSTOMERS = 6000


class Roads(Protocol):
    def shapes(self, lon_lat: Floats) -> list[Floats | None]:
        """Of the legs from each point to the next, as far as they are known."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Instance:
    """One routing problem. It keeps read-only copies of the arrays that it is given, and never changes.

    Entry 0 of every array is the depot, and entries 1 to n are the customers. Any further depots of a
    real fleet follow them.

    Attributes:
        name: What results and files call it.
        distance: A matrix, indexed [from, to]. It may be asymmetric and break the triangle inequality.
        travel_time: Another such matrix, or the same one.
        demand: What each stop takes delivery of.
        ready: The earliest start of service at each stop. A vehicle that comes sooner waits.
        due: The latest start of service, or infinity. At the depot, the latest return.
        service: How long each stop takes.
        capacity: What one vehicle carries, or infinity.
        max_vehicles: The size of the fleet, if it is limited.
        coordinates: An (x, y) or a (longitude, latitude) for each stop, if they are known.
        ids: Each stop's id in the user's file. By default, its number.
        names: Each stop's name, or empty text.
        units: How times and distances are shown.
        metric: What made the matrices from the coordinates, so that they need not be saved.
        left_out: The ids of the orders that are no stops here: those that `without` removed, or that have no position.
        warnings: What was assumed or passed over in reading its file, and could change the plan.
        rules: What a real fleet adds to the plain problem, or None. `load` makes them. With them, `capacity` is that
            of the largest vehicle, and `ready` and `due` span all of a stop's windows.
        margin: How long before a stop closes its vehicle should be there. This is an aim and not a rule: it never
            costs a stop or a vehicle.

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
    rules: FleetRules | None = None
    margin: float = 0.0
    _absent: tuple[int, ...] = ()  # the numbers that its file has for customers who are not here
    _sources: tuple[str, ...] = ()  # the paths of the files that it was read from
    _table: StopTable | None = None  # if it was read from one; an instance's JSON does not keep it
    _roads: Roads | None = None  # nor this, which gives the legs' shapes
    _doubts: Mapping[str, str] = field(default_factory=dict)  # nor these, which are in `warnings` too: by a stop's id
    _left_out_reasons: Mapping[str, str] = field(default_factory=dict)  # nor these, by the ids in `left_out`
    _cut_off: frozenset[str] = frozenset()  # the ids of the stops that no road reaches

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
        """An instance whose distance and travel time are both the unrounded straight line.

        Args:
            name: What results and files call it.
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
        fields.setdefault("units", Units(rule=str(metric)))
        distance, travel_time = metric.matrices(points)
        return cls(name=name, coordinates=points, distance=distance, travel_time=travel_time, **fields)

    @property
    def customers(self) -> int:
        """The number of stops, without the depot."""
        return len(self.demand) - 1 - (self.rules.other_depots if self.rules else 0)

    @property
    def depots(self) -> list[int]:
        """The numbers of the places where vehicles start and end."""
        return [0, *range(self.customers + 1, len(self.demand))]

    @property
    def has_costs(self) -> bool:
        """Whether its vehicles, its lateness or its unserved stops have a price."""
        return bool(self.rules and self.rules.has_costs)

    def vehicle(self, number: int) -> Vehicle:
        """One of the fleet, which is numbered from 1. Without `rules`, all are alike and work the depot's hours."""
        if self.rules:
            return self.rules.vehicles[number - 1]
        return Vehicle(number, str(number), self.capacity, self.ready.item(0), self.due.item(0))

    @cached_property
    def digest(self) -> str:
        """Identifies the problem by its numbers, whatever it and its stops are called."""
        content = hashlib.sha256(repr((self.capacity, self.max_vehicles)).encode())
        for values in (self.demand, self.ready, self.due, self.service, self.distance, self.travel_time):
            content.update(values.data)
        if self.coordinates is not None:
            content.update(self.coordinates.data)
        if self.rules:
            content.update(self.rules.fingerprint().encode())
        return content.hexdigest()[:32]

    @cached_property
    def plane(self) -> Floats:
        """A point for each stop, to scale; estimated from the distances if there are no coordinates."""
        if self.coordinates is None:
            return sealed(geometry.embed(self.distance))
        return sealed(geometry.flatten(self.coordinates)) if self.units.geographic else self.coordinates

    def label(self, stop: int) -> str:
        """What a message calls the stop with this number: its id, and its name if it has one."""
        return f"{self.ids[stop]} ({self.names[stop]})" if self.names[stop] else self.ids[stop]

    def without(self, customers: Sequence[int]) -> "Instance":
        """The same problem less some customers, whose ids it remembers in `left_out`."""
        kept = np.setdiff1d(np.arange(len(self.demand)), customers)
        distance = sealed(self.distance[np.ix_(kept, kept)])
        shared_matrix, numbers = self.travel_time is self.distance, file_numbers(self)
        return replace(
            self,
            distance=distance,
            travel_time=distance if shared_matrix else sealed(self.travel_time[np.ix_(kept, kept)]),
            coordinates=None if self.coordinates is None else self.coordinates[kept],
            ids=tuple(self.ids[stop] for stop in kept),
            names=tuple(self.names[stop] for stop in kept),
            left_out=self.left_out + tuple(self.ids[stop] for stop in customers),
            rules=self.rules and self.rules.for_stops(kept.tolist()),
            _absent=self._absent + tuple(numbers[stop] for stop in customers),
            **{name: getattr(self, name)[kept] for name in ("demand", "ready", "due", "service")},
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
            self._require(np.isfinite(self.coordinates).all(axis=1), "its position is not a finite number")
        for name in ("demand", "service", "distance", "travel_time"):
            rows = getattr(self, name).reshape(len(self.demand), -1)
            valid = (rows.min(axis=1) >= 0) & (rows.max(axis=1) <= LARGEST)
            self._require(valid, f"its {name.replace('_', ' ')} must be a number from 0 to {LARGEST:g}")
        self._require(np.abs(self.ready) <= LARGEST, "its window does not open at a finite time")
        self._require(self.ready <= self.due, "its window closes before it opens")
        if self.rules:
            self.rules.validate(self.ids)
            self._set("max_vehicles", len(self.rules.vehicles))

    def _require(self, valid: Any, fault: str) -> None:
        if not valid.all():
            raise InstanceError(f"Stop {self.label(int(np.argmin(valid)))}: {fault}.")


def rules_for(instance: Instance) -> FleetRules:
    """Return the instance's own rules, or rules that say the same as a plain instance."""
    size = min(instance.max_vehicles or instance.customers, instance.customers)
    return instance.rules or FleetRules(
        vehicles=alike_vehicles([instance.capacity], instance.ready.item(0), size), needs=(Needs(),) * len(instance.ids)
    )


def file_numbers(instance: Instance) -> list[int]:
    """Each stop's number among all those of its file, depots first. Leaving some out does not change it."""
    absent, size, depots = set(instance._absent), len(instance.demand), len(instance.depots)
    numbers = [number for number in range(size + len(absent)) if number not in absent][:size]
    return [numbers[0], *numbers[depots:], *numbers[1:depots]]


def require_size(customers: int, most: int = MAX_CUSTOMERS) -> None:
    """Refuse a size that we cannot take, before any matrix of that size is made."""
    if customers < 1:
        raise InstanceError("There must be a depot and at least one customer.")
    if customers > most:
        raise InstanceError(f"There are {customers:,} customers, and the limit is {most:,}.")
