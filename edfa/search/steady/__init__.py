"""After a search from a plan, the result that disturbs that plan least for what it gains.

No algorithm knows of this. Its best plan gets the earlier plan's vehicles (`naming`). Both plans are then mended by
small moves, in which a stop that changes vehicle has a price (`merit`, `mending`). At last the earlier plan takes
over those groups of the new one's routes that are worth their price.
"""

from edfa.model.plan.objective import Objective
from edfa.model.plan.solution import Solution, plan_of_routes
from edfa.model.problem.instance import Instance
from edfa.search.steady.mending import mended
from edfa.search.steady.merit import Judge, Routes
from edfa.search.steady.naming import renamed

_REAL_GAIN = 0.25  # of the mean cost of a stop
_MOVES_AN_ORDER = 3
_ANY_GAIN = 1e-9  # on a benchmark, where no driver is disturbed, it only settles ties


def steadied(instance: Instance, objective: Objective, earlier: Routes, start: Solution, found: Solution) -> Solution:
    """`start` is the `earlier` plan made feasible. The result is never worse than that."""
    has_drivers = instance.units.clock or (instance.origin.table is not None and not instance.origin.table.is_benchmark)
    share = _REAL_GAIN if has_drivers else _ANY_GAIN
    judge = Judge(instance, objective, earlier, found, share)
    old, new = (renamed(judge, dict(zip(plan.driven_by, plan.routes, strict=True))) for plan in (start, found))
    best = _least_disturbing(judge, old, new) if has_drivers else min(old, new, key=judge.rank)
    return plan_of_routes(instance, dict(sorted(best.items())), objective)


def _least_disturbing(judge: Judge, old: Routes, new: Routes) -> Routes:
    calm = mixed = mended(judge, old, aim=new)
    new = mended(judge, new)
    for group in _groups(calm, new):
        mixed = min(mixed, mixed | {number: new.get(number, []) for number in group}, key=judge.rank)
    best = min(mixed, new, key=judge.rank)
    # Orders that fit are no reason to stir up the others. That must pay among the earlier plan's stops alone.
    orders = sum(stop not in judge.homes for route in calm.values() for stop in route)
    moved = sum(judge.homes.get(stop, number) != number for number, route in best.items() for stop in route)
    if orders and moved > _MOVES_AN_ORDER * orders and judge.rank(calm)[:2] == judge.rank(best)[:2]:
        earlier, stirred = (
            {number: [stop for stop in route if stop in judge.homes] for number, route in plan.items()}
            for plan in (calm, best)
        )
        return best if judge.rank(stirred) < judge.rank(earlier) else calm
    return best


def _groups(first: Routes, second: Routes) -> list[frozenset[int]]:
    """Of vehicles that pass stops only among themselves. Each group can drive the routes of either plan."""
    owners = {stop: number for number, route in first.items() for stop in route}
    group_of = {number: frozenset([number]) for number in first | second if first.get(number) != second.get(number)}
    for number in list(group_of):
        others = {owners[stop] for stop in second.get(number, []) if stop in owners}
        group = group_of[number].union(*(group_of[other] for other in others))
        group_of |= dict.fromkeys(group, group)
    return list(dict.fromkeys(group_of.values()))
