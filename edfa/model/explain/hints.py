"""Hints that a file's numbers are in another unit than was assumed."""

import numpy as np

from edfa.model.problem.instance import Instance


def hints(instance: Instance) -> list[str]:
    found, half = [], instance.customers / 2
    day, widths = instance.due[0] - instance.ready[0], (instance.due - instance.ready)[1:]
    if (instance.demand > instance.capacity).sum() > half:
        found.append("Most loads are larger than the capacity. Are the loads and the capacity in the same unit?")
    if (instance.ready[0] + instance.travel_time[0] > instance.due).sum() > half:
        found.append(
            "Most stops close before any vehicle can arrive. Check the speed, the depot and the unit of the windows."
        )
    if (instance.service > day / 2).sum() > half:
        found.append("Most stops take over half of the day. Are their service times in a smaller unit?")
    if instance.units.clock and (widths > 3 * 24 * 60).sum() > half and np.isfinite(widths).all():
        found.append("Most windows are open for days. Are they in seconds?")
    return found
