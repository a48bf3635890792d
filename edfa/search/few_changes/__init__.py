"""After a search that started from a user's plan, keeps stops with their drivers unless a change brings a real gain.

No algorithm knows of this step. The routes of its best plan are matched to the earlier plan's vehicles (`matching`).
Both plans are then improved by local moves (`local_moves`), in which each change has a price (`pricing`). At last the
earlier plan takes over those groups of new routes that save more than their changes cost.
"""

from edfa.model.plan.objective import Objective
from edfa.model.plan.solution import Solution, plan_of_routes
from edfa.model.problem.instance import Instance
from edfa.search.few_changes.local_moves import improve_by_moves
from edfa.search.few_changes.matching import match_vehicles
from edfa.search.few_changes.pricing import Pricer, Routes

# A change must save this share of a stop's mean cost. If 40 stops cost 200 km, a stop changes vehicle only for 1.25 km.
_REAL_GAIN = 0.25
_MOVES_AN_ORDER = 3  # So many other stops may change vehicle for each new order, without a further test.
_ANY_GAIN = 1e-9  # A benchmark has no drivers to disturb, so there the price only settles ties.


def with_few_changes(
    instance: Instance, objective: Objective, earlier: Routes, start: Solution, found: Solution
) -> Solution:
    """Return a mix of `start`, the `earlier` plan made feasible, and `found`. The mix is never worse than `start`."""
    has_drivers = instance.units.clock or (instance.origin.table is not None and not instance.origin.table.is_benchmark)
    share = _REAL_GAIN if has_drivers else _ANY_GAIN
    pricer = Pricer(instance, objective, earlier, found, share)
    old, new = (match_vehicles(pricer, dict(zip(plan.driven_by, plan.routes, strict=True))) for plan in (start, found))
    best = _least_disturbing(pricer, old, new) if has_drivers else min(old, new, key=pricer.rank)
    return plan_of_routes(instance, dict(sorted(best.items())), objective)


def _least_disturbing(pricer: Pricer, old: Routes, new: Routes) -> Routes:
    calm = mixed = improve_by_moves(pricer, old, aim=new)
    new = improve_by_moves(pricer, new)
    for group in _groups(calm, new):
        mixed = min(mixed, mixed | {number: new.get(number, []) for number in group}, key=pricer.rank)
    best = min(mixed, new, key=pricer.rank)
    # New orders that fit are no reason to move many other stops. Such moves must pay even without the new orders.
    orders = sum(stop not in pricer.earlier_vehicles for route in calm.values() for stop in route)
    moved = sum(pricer.earlier_vehicles.get(stop, number) != number for number, route in best.items() for stop in route)
    if orders and moved > _MOVES_AN_ORDER * orders and pricer.rank(calm)[:2] == pricer.rank(best)[:2]:
        earlier, stirred = (
            {number: [stop for stop in route if stop in pricer.earlier_vehicles] for number, route in plan.items()}
            for plan in (calm, best)
        )
        return best if pricer.rank(stirred) < pricer.rank(earlier) else calm
    return best


def _groups(first: Routes, second: Routes) -> list[frozenset[int]]:
    """Group the vehicles that exchange stops between the two plans. Each group can drive the routes of either plan."""
    owners = {stop: number for number, route in first.items() for stop in route}
    group_of = {number: frozenset([number]) for number in first | second if first.get(number) != second.get(number)}
    for number in list(group_of):
        others = {owners[stop] for stop in second.get(number, []) if stop in owners}
        group = group_of[number].union(*(group_of[other] for other in others))
        group_of |= dict.fromkeys(group, group)
    return list(dict.fromkeys(group_of.values()))
