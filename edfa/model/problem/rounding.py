"""The same instance under another rule of rounding, as another part of the literature has it."""

from collections.abc import Iterator
from dataclasses import replace

from edfa.model.errors import InstanceError
from edfa.model.problem.geometry import ROUNDINGS
from edfa.model.problem.instance import Instance


def rounded(instance: Instance, rounding: str) -> Instance:
    """`rounding` is a key of ROUNDINGS."""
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
    """A key of ROUNDINGS, or else words for a rule that has no name."""
    if instance.metric is None:
        return "as given"
    if instance.metric.scale != 1 and instance.metric.rounding != "none":
        return f"{instance.metric.rounding} in steps of {1 / instance.metric.scale:g}"
    return instance.metric.rounding


def other_roundings(instance: Instance) -> Iterator[tuple[str, Instance]]:
    """The likeliest for a published plan come first."""
    if instance.metric is not None and not instance.metric.on_earth:
        for rounding in dict.fromkeys(["tenths", *ROUNDINGS]):
            if rounding != rounding_of(instance):
                yield rounding, rounded(instance, rounding)
