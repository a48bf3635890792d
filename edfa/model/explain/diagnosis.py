"""What can be said about an instance before any search."""

import math
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from edfa.model.errors import InstanceError
from edfa.model.plan.scheduler import demands_of, pickups_of
from edfa.model.plan.trip import earliest_trip
from edfa.model.problem.detours import DetourSearch
from edfa.model.problem.instance import Instance
from edfa.model.tolerance import exceeds
from edfa.model.words import counted


class Unservable(NamedTuple):
    customer: int
    cause: str


class _Service(NamedTuple):
    unservable: list[Unservable]
    detours: list[list[int]]


_known = WeakKeyDictionary[Instance, _Service]()  # since a search for detours takes its time


def unservable(instance: Instance) -> list[Unservable]:
    """The customers that no vehicle can serve, on their own or by a detour, with cause and shortfall.

    A real fleet has none, since there such stops are part of the result: see `unserved.py`.
    """
    return _service_of(instance).unservable


def detours(instance: Instance) -> list[list[int]]:
    """Feasible routes for the customers that a vehicle of their own could not serve in time."""
    return _service_of(instance).detours


def require_servable(instance: Instance) -> None:
    faults = unservable(instance)
    if faults:
        advice = "To solve without them, give skip_unservable=True or --skip-unservable."
        count = counted(len(faults), "stop")
        raise InstanceError("\n".join([f"No vehicle can serve {count}:", *(fault.cause for fault in faults), advice]))


def _service_of(instance: Instance) -> _Service:
    if instance.rules:
        return _Service([], [])
    if instance not in _known:
        arrival = instance.ready[0] + instance.service[0] + instance.travel_time[0]
        back = np.maximum(arrival, instance.ready) + instance.service + instance.travel_time[:, 0]
        suspects = (instance.demand > instance.capacity) | (arrival > instance.due) | (back > instance.due[0])
        causes = {customer: _causes(instance, customer) for customer in np.flatnonzero(suspects).tolist() if customer}
        late = [one for one in causes if causes[one] and not exceeds(instance.demand[one], instance.capacity)]
        routes = []
        if late:
            search = DetourSearch(instance)
            within_reach = search.within_reach(late)
            routes = search.routes_for(within_reach)
            for customer in within_reach:
                causes[customer].append("A detour would be quicker, but none was found that keeps every rule.")
        served = {customer for route in routes for customer in route}
        faults = [Unservable(one, " ".join(causes[one])) for one in causes if causes[one] and one not in served]
        _known[instance] = _Service(faults, routes)
    return _known[instance]


def hints(instance: Instance) -> list[str]:
    """Signs that a unit is wrong."""
    found, half = [], instance.customers / 2
    day, widths = instance.due[0] - instance.ready[0], (instance.due - instance.ready)[1:]
    if (instance.demand > instance.capacity).sum() > half:
        found.append("Most demands exceed the capacity. Are both in the same unit?")
    if (instance.ready[0] + instance.travel_time[0] > instance.due).sum() > half:
        found.append(
            "Most stops close before any vehicle can arrive. Check the speed, the depot and the unit of the windows."
        )
    if (instance.service > day / 2).sum() > half:
        found.append("Most stops take over half of the day. Are their service times in a smaller unit?")
    if instance.units.clock and (widths > 3 * 24 * 60).sum() > half and np.isfinite(widths).all():
        found.append("Most windows are open for days. Are they in seconds?")
    return found


def fewest_vehicles(instance: Instance) -> int:
    """A lower bound on the fleet, from the load, from the working time, and from windows that clash."""
    if instance.rules:
        return _fewest_of_a_real_fleet(instance)
    by_load = instance.demand[1:].sum() / instance.capacity
    time, day = instance.travel_time, instance.due[0] - instance.ready[0]
    shortest_legs = [min(row[:stop].min(), row[stop + 1 :].min(initial=np.inf)) for stop, row in enumerate(time[1:], 1)]
    by_time = (instance.service[1:].sum() + sum(shortest_legs)) / day if day else 0
    return max(1, math.ceil(max(by_load, by_time) - 1e-9), _clashing_customers(instance))


def _fewest_of_a_real_fleet(instance: Instance) -> int:
    """To carry the loads of all stops without a prize, if the largest vehicles go first."""
    rules, fewest = instance.rules, 1
    assert rules
    stops = [stop for stop in range(1, instance.customers + 1) if rules.needs[stop].prize is None]
    for kind in range(len(rules.load_names)):
        total = max(sum(amounts(instance, stop)[kind] for stop in stops) for amounts in (demands_of, pickups_of))
        room = np.cumsum(sorted((vehicle.capacities[kind] for vehicle in rules.vehicles), reverse=True))
        fewest = max(fewest, 1 + int(exceeds(total, room).sum()))
    return fewest


def _clashing_customers(instance: Instance) -> int:
    """The size of a set, found greedily, of customers no two of whom can share a vehicle."""
    if instance.customers > 300:  # the shortest paths below take cubic time
        return 1
    # From the start of one service to the arrival at another, by any path: a detour may be quicker.
    gap = instance.service[1:, None] + instance.travel_time[1:, 1:]
    for via in range(len(gap)):
        np.minimum(gap, gap[:, via, None] + gap[via], out=gap)
    cannot_precede = exceeds(instance.ready[1:, None] + gap, instance.due[1:])
    clash = cannot_precede & cannot_precede.T | exceeds(
        instance.demand[1:, None] + instance.demand[1:], instance.capacity
    )
    np.fill_diagonal(clash, False)
    largest = 1
    for first in np.argsort(-clash.sum(axis=1))[:30]:
        candidates, size = np.flatnonzero(clash[first]), 1
        while len(candidates):
            chosen = candidates[clash[np.ix_(candidates, candidates)].sum(axis=1).argmax()]
            candidates, size = candidates[clash[chosen, candidates]], size + 1
        largest = max(largest, size)
    return largest


def _causes(instance: Instance, customer: int) -> list[str]:
    label, show = instance.label(customer), instance.units.time_text
    _, visit, back = earliest_trip(instance, instance.vehicle(1), [customer]).visits
    demand, due, closing = instance.demand[customer], instance.due[customer], instance.due[0]

    def late(by: float) -> str:
        return f"{by:.3g} min late" if instance.units.clock and by < 999 else f"{by:.6g} late"

    causes = []
    if exceeds(demand, instance.capacity):
        causes.append(
            f"{label} needs {demand:.10g}, but a vehicle carries {instance.capacity:.10g} "
            f"({demand - instance.capacity:.6g} too little)."
        )
    if exceeds(visit.arrival, due):
        causes.append(
            f"{label} closes at {show(due)}, but the earliest arrival is {show(visit.arrival)} "
            f"({late(visit.arrival - due)})."
        )
    elif exceeds(back.arrival, closing):
        causes.append(
            f"After {label}, the earliest return is {show(back.arrival)}, but the depot closes at "
            f"{show(closing)} ({late(back.arrival - closing)})."
        )
    return causes
