"""Writes an instance in Solomon's format, which most routing programs read."""

import math

from edfa.model.problem.instance import Instance


def fits_solomon_format(instance: Instance) -> bool:
    """Return whether the format can hold the instance. It has no place for a matrix, a speed or a missing limit."""
    metric = instance.metric
    has_straight_lines = metric is not None and not metric.on_earth and metric.detour == metric.pace == 1
    return (
        has_straight_lines
        and instance.is_plain
        and math.isfinite(instance.capacity)
        and math.isfinite(instance.due.max())
    )


def solomon_text(instance: Instance) -> str:
    """Customers are numbered 1 to n. The format does not say how distances are rounded."""
    assert instance.coordinates is not None
    lines = [
        " ".join(instance.name.split()),
        "",
        "VEHICLE",
        "NUMBER     CAPACITY",
        f"{instance.max_vehicles or instance.customers:>6} {instance.capacity:>12.15g}",
        "",
        "CUSTOMER",
        "CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE TIME",
        "",
    ]
    columns = (*instance.coordinates.T, instance.demand, instance.ready, instance.due, instance.service)
    for number, values in enumerate(zip(*columns, strict=True)):
        lines.append(f"{number:>5} {' '.join(f'{value:>10.15g}' for value in values)}")
    return "\n".join(lines) + "\n"
