"""`.sol` files: one line a route, as CVRPLIB and SINTEF publish them."""

import re

from edfa.model.errors import InstanceError
from edfa.model.instance import Instance

_ROUTE = re.compile(r"\s*(?:route|vehicle)\s*#?\s*\d+\s*:(.*)", re.IGNORECASE)


def is_sol(text: str) -> bool:
    return any(_ROUTE.match(line) for line in text.split("\n", 50)[:50])


def parse_sol(text: str, instance: Instance) -> list[list[int]]:
    """Stops are read as the numbers 1..n or, if only that fits them all, as the instance's own ids."""
    lines = {
        number: re.findall(r"[^\s,;]+", match[1])
        for number, line in enumerate(text.split("\n"), start=1)
        if (match := _ROUTE.match(line))
    }
    if not lines:
        raise InstanceError("The plan has no routes. Expected lines such as 'Route #1: 5 3 7'.")
    by_number = {str(stop): stop for stop in range(instance.customers + 1)}
    by_id = {name: stop for stop, name in enumerate(instance.ids)}
    words = {word for line in lines.values() for word in line}
    stops = by_id if len(words - by_id.keys()) < len(words - by_number.keys()) else by_number
    routes = []
    for number, line in lines.items():
        for word in line:
            if word not in stops:
                raise InstanceError(f"Line {number}: {instance.name} has no stop {word[:40]!r}.")
        routes.append(without_depot([stops[word] for word in line]))
    return routes


def without_depot(route: list[int]) -> list[int]:
    """Drop the depot from a route's ends. One in the middle stays, for the checker to report."""
    route = route[1:] if route[:1] == [0] else route
    return route[:-1] if route[-1:] == [0] else route
