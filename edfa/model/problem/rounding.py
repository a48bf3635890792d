"""Changes how an instance's distances are rounded, since published results use different roundings."""

from collections.abc import Iterator
from dataclasses import replace

from edfa.model.errors import InstanceError
from edfa.model.problem.geometry import ROUNDINGS
from edfa.model.problem.instance import Instance


def rounded(instance: Instance, rounding: str) -> Instance:
    """Return the instance with its distances rounded in another way. `rounding` is a key of ROUNDINGS."""
    if instance.metric is None or instance.coordinates is None:
        if rounding == "none":
            return instance
        raise InstanceError(f"The distances of {instance.name} are given as a matrix, so their rounding cannot be set.")
    metric = replace(instance.metric, rounding=rounding, scale=1.0)
    if metric == instance.metric:
        return instance
    distance, travel_time = metric.matrices(instance.coordinates)
    units = replace(instance.units, rule=str(metric))
    return replace(instance, distance=distance, travel_time=travel_time, metric=metric, units=units)


def rounding_of(instance: Instance) -> str:
    """Return the instance's key in ROUNDINGS, or else words for a rounding that has no name."""
    if instance.metric is None:
        return "as given"
    if instance.metric.scale != 1 and instance.metric.rounding != "none":
        return f"{instance.metric.rounding} in steps of {1 / instance.metric.scale:g}"
    return instance.metric.rounding


def other_roundings(instance: Instance) -> Iterator[tuple[str, Instance]]:
    """Yield the instance under each other rounding. The likeliest for a published plan comes first."""
    if instance.metric is not None and not instance.metric.on_earth:
        for rounding in dict.fromkeys(["tenths", *ROUNDINGS]):
            if rounding != rounding_of(instance):
                yield rounding, rounded(instance, rounding)
