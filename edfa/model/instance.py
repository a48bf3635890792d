"""The vehicle routing problem with time windows."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from edfa.model import geometry
from edfa.model.errors import InstanceError

MAX_CUSTOMERS = 6000
customer_limit = ContextVar("customer_limit", default=MAX_CUSTOMERS)  # a shared server lowers it for guests
_LARGEST = 1e18  # so that no sum or price overflows

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Units:
    """How an instance's numbers are to be shown."""

    clock: bool = False  # times are minutes after midnight
    geographic: bool = False  # coordinates are (longitude, latitude)
    distance: str = ""
    rule: str = "given as a matrix"  # where distances come from, and how they are rounded

    def time_text(self, value: float) -> str:
        if not np.isfinite(value):
            return "no limit"
        if not self.clock:
            return f"{round(value, 2):.10g}"
        minutes, seconds = divmod(round(value * 60), 60)
        day, minutes = divmod(minutes, 24 * 60)
        text = f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
        return f"{text} (+{day} d)" if day else text

    def distance_text(self, value: float) -> str:
        return f"{value:,.2f} {self.distance}".rstrip()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Instance:
    """Entry 0 of every array is the depot, and entries 1 to n are the customers.

    A window, `ready` to `due`, bounds the start of service. The matrices are indexed [from, to];
    they may differ from each other, be asymmetric and break the triangle inequality.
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
    metric: geometry.Metric | None = None  # what made the matrices, so that they need not be saved
    left_out: tuple[str, ...] = ()  # ids of the stops that `without` removed

    def __post_init__(self) -> None:
        size = len(self.demand)
        require_size(size - 1)
        shared_matrix = self.travel_time is self.distance
        self._set("ids", tuple(map(str, self.ids)) or tuple(map(str, range(size))))
        self._set("names", tuple(self.names) or ("",) * size)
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
        """An instance whose distance and travel time are both the unrounded straight line."""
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
        return len(self.demand) - 1

    @cached_property
    def digest(self) -> str:
        """Identifies the problem by its numbers, whatever it and its stops are called."""
        content = hashlib.sha256(repr((self.capacity, self.max_vehicles)).encode())
        for values in (self.demand, self.ready, self.due, self.service, self.distance, self.travel_time):
            content.update(values.data)
        if self.coordinates is not None:
            content.update(self.coordinates.data)
        return content.hexdigest()[:32]

    @cached_property
    def plane(self) -> Floats:
        """A point for each stop, to scale; estimated from the distances if there are no coordinates."""
        if self.coordinates is None:
            return geometry.embed(self.distance)
        return geometry.flatten(self.coordinates) if self.units.geographic else self.coordinates

    def label(self, stop: int) -> str:
        return f"{self.ids[stop]} ({self.names[stop]})" if self.names[stop] else self.ids[stop]

    def without(self, customers: Sequence[int]) -> "Instance":
        """The same problem less some customers, whose ids it remembers in `left_out`."""
        kept = np.setdiff1d(np.arange(len(self.demand)), customers)
        distance = self.distance[np.ix_(kept, kept)]
        shared_matrix = self.travel_time is self.distance
        return replace(
            self,
            distance=distance,
            travel_time=distance if shared_matrix else self.travel_time[np.ix_(kept, kept)],
            coordinates=None if self.coordinates is None else self.coordinates[kept],
            ids=tuple(self.ids[stop] for stop in kept),
            names=tuple(self.names[stop] for stop in kept),
            left_out=self.left_out + tuple(self.ids[stop] for stop in customers),
            **{name: getattr(self, name)[kept] for name in ("demand", "ready", "due", "service")},
        )

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.customers} customers, capacity {self.capacity:g}>"

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)

    def _freeze(self, name: str, shape: tuple[int, ...]) -> None:
        values = np.ascontiguousarray(getattr(self, name), dtype=np.float64).view()
        if values.shape != shape:
            raise InstanceError(f"{name} has the shape {values.shape}, but {shape} is needed.")
        values.flags.writeable = False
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
        if self.coordinates is not None:
            self._require(np.isfinite(self.coordinates).all(axis=1), "its position is not a finite number")
        for name in ("demand", "service", "distance", "travel_time"):
            rows = getattr(self, name).reshape(len(self.demand), -1)
            valid = (rows.min(axis=1) >= 0) & (rows.max(axis=1) <= _LARGEST)
            self._require(valid, f"its {name.replace('_', ' ')} must be a number from 0 to {_LARGEST:g}")
        self._require(np.abs(self.ready) <= _LARGEST, "its window does not open at a finite time")
        self._require(self.ready <= self.due, "its window closes before it opens")

    def _require(self, valid: Any, fault: str) -> None:
        if not valid.all():
            raise InstanceError(f"Stop {self.label(int(np.argmin(valid)))}: {fault}.")


def require_size(customers: int) -> None:
    """Refuse a size that we cannot take, before any matrix of that size is made."""
    if customers < 1:
        raise InstanceError("There must be a depot and at least one customer.")
    if customers > customer_limit.get():
        raise InstanceError(f"There are {customers:,} customers, and the limit is {customer_limit.get():,}.")
