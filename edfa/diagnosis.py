"""What can be said about an instance before any search."""

from typing import NamedTuple

import numpy as np

from edfa.checker import drive, exceeds
from edfa.errors import InstanceError
from edfa.instance import Instance


class Unservable(NamedTuple):
    customer: int
    cause: str


def unservable(instance: Instance) -> list[Unservable]:
    """The customers that even a vehicle of their own could not serve, with cause and shortfall."""
    arrival = instance.ready[0] + instance.service[0] + instance.travel_time[0]
    back = np.maximum(arrival, instance.ready) + instance.service + instance.travel_time[:, 0]
    suspects = (instance.demand > instance.capacity) | (arrival > instance.due) | (back > instance.due[0])
    found = ((customer, _causes(instance, customer)) for customer in np.flatnonzero(suspects).tolist() if customer)
    return [Unservable(customer, " ".join(causes)) for customer, causes in found if causes]


def require_servable(instance: Instance) -> None:
    faults = unservable(instance)
    if faults:
        count = f"{len(faults)} stop{'s' if len(faults) > 1 else ''}"
        raise InstanceError("\n".join([f"No vehicle can serve {count}:", *(fault.cause for fault in faults)]))


def _causes(instance: Instance, customer: int) -> list[str]:
    label, show = instance.label(customer), instance.units.time_text
    _, visit, back = drive(instance, [customer]).visits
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
