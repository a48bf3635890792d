"""`.sol` files: one line a route, as CVRPLIB and SINTEF publish them."""

import re

from edfa.model.errors import InstanceError
from edfa.model.plan.given_plan import GivenPlan
from edfa.model.problem.instance import Instance, file_numbers
from edfa.model.words import quoted

_ROUTE = re.compile(r'[\s"]*+(?:route|vehicle)\s*+#?\s*+(\d{1,9})\s*+:(.*)', re.IGNORECASE)
_SPACE = r"[^\S\n]"
_COST = re.compile(rf"^{_SPACE}*+cost(?>(?:{_SPACE}|[:=])+)(\d{{1,15}}(?:\.\d{{1,20}})?){_SPACE}*+$", re.I | re.M)


def is_sol(text: str) -> bool:
    return any(_ROUTE.match(line) for line in text.split("\n", 50)[:50])


def parse_sol(text: str, instance: Instance) -> GivenPlan:
    """Read the routes. Stops are the numbers 1..n of the instance's file, or its ids if those fit better."""
    matches = {number: match for number, line in enumerate(text.split("\n"), start=1) if (match := _ROUTE.match(line))}
    if not matches:
        raise InstanceError("The plan has no routes. Expected lines such as 'Route #1: 5 3 7'.")
    lines = {number: re.findall(r'[^\s,;"]+', match[2]) for number, match in matches.items()}
    # A stop that the instance has left out is known, but has no place in it.
    by_number: dict[str, int | None] = {str(number): stop for stop, number in enumerate(file_numbers(instance))}
    by_number |= dict.fromkeys(map(str, instance.origin.absent_numbers))
    by_id = dict.fromkeys(instance.left_out) | {name: stop for stop, name in enumerate(instance.ids)}
    words = {word for line in lines.values() for word in line}
    stops = by_id if len(words - by_id.keys()) < len(words - by_number.keys()) else by_number
    routes, passed_over = [], []
    for number, line in lines.items():
        for word in line:
            if word not in stops:
                raise InstanceError(f"Line {number}: {instance.name} has no stop {quoted(word)}.")
        routes.append(without_depot([stop for word in line if (stop := stops[word]) is not None], instance))
        passed_over += [word if stops is by_id else f"number {word}" for word in line if stops[word] is None]
    vehicles = [match[1].lstrip("0") or "0" for match in matches.values()]
    cost = _COST.search(text)
    return GivenPlan(routes, vehicles, passed_over, stated_cost=float(cost[1]) if cost else None, by_number=True)


def without_depot(route: list[int], instance: Instance) -> list[int]:
    """Drop the depot from a route's ends. One in the middle stays, for the checker to report."""
    route = [stop if stop <= instance.customers else 0 for stop in route]
    route = route[1:] if route[:1] == [0] else route
    return route[:-1] if route[-1:] == [0] else route
