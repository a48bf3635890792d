"""The two walks for a real fleet: `serve_more` finds room for unserved customers, and `anneal` lowers the cost."""

import math
from typing import NamedTuple

import numpy as np

from edfa._kernels.fleet.fleet_data import NEVER, FleetData
from edfa._kernels.fleet.parameters import ROUTE_PENALTY, STEP
from edfa._kernels.fleet.read_plan import read_plan
from edfa._kernels.fleet.recreate import recreate
from edfa._kernels.fleet.routes import insert, penalised
from edfa._kernels.fleet.step import change_of, step, weigh_unserved
from edfa._kernels.fleet.walker import FleetWalker, keep_or_undo, open_route, retry, write_plan
from edfa._kernels.jit import Array, as_int, inline, inner, kernel
from edfa._kernels.shared.parameters import FORBIDDEN, MARGIN, PENALTY, RUIN
from edfa._kernels.shared.walker import OUT, clamp_penalty, depot_of, uniform


class FleetWalk(NamedTuple):
    steps: int
    hot: float  # the first temperature
    cold: float  # the last temperature
    most_vehicles: int
    broken_routes: float = 0.5  # each penalty adapts so that, on average, this many routes break its rule
    penalty_step: float = 0.02  # how fast the penalties change
    free_vehicles: int = 0  # `Objective.free_vehicles`


class PlanTotals(NamedTuple):
    cost: float
    late: int  # the number of late routes
    overloaded: int
    missed: int  # the number of unserved customers that have no prize
    mean_route: float


@inner
def plan_totals(data: FleetData, walker: FleetWalker) -> PlanTotals:
    status, cost, late, overloaded, missed, served = walker.status[0], 0.0, 0, 0, 0, 0
    for route in range(status.routes):
        record = walker.routes[route]
        cost, served = cost + record.cost, served + record.size
        late, overloaded = late + (record.warp > 0), overloaded + (record.excess > 0)
    for customer in range(1, data.terms[0].customers + 1):
        if walker.stops[customer].route == OUT:
            cost, missed = cost + data.places[customer].prize, missed + (data.places[customer].tier >= 0)
    return PlanTotals(cost, late, overloaded, missed, served / max(status.vehicles, 1))


@kernel
def start_from(data: FleetData, walker: FleetWalker, plan: Array, waiting: Array, is_strict: bool) -> bool:
    """Read a plan, and insert the `waiting` customers that it leaves out. Return whether it is then feasible.

    Unless `is_strict`, the customers are forced in at a penalty.
    """
    status = walker.status[0]
    read_plan(data, walker, plan)
    penalties = status.warp_penalty, status.load_penalty
    if is_strict:
        status.warp_penalty = status.load_penalty = FORBIDDEN
    for _ in range(1 if is_strict else 3):  # a blink may skip a customer's only position
        for index in range(len(waiting)):
            customer = as_int(waiting[index])
            if walker.stops[customer].route == OUT and data.places[customer].tier != NEVER:
                retry(data, walker, customer)
        recreate(data, walker, np.inf, 1.0, len(waiting))
        keep_or_undo(data, walker, True)
    status.warp_penalty, status.load_penalty = penalties
    figures = plan_totals(data, walker)
    return figures.late + figures.overloaded == 0


@kernel
def penalised_cost(data: FleetData, walker: FleetWalker) -> float:
    """Return the cost of the walker's plan, with its penalties and the prizes that it loses."""
    cost = plan_totals(data, walker).cost
    for route in range(walker.status[0].routes):
        cost += penalised(walker, walker.routes[route]) - walker.routes[route].cost
    return cost


@kernel
def price_lone_routes(data: FleetData, walker: FleetWalker, nobody: Array) -> None:
    """Fill `data.alone` with the cost of serving each customer alone. `nobody` is the blank plan."""
    read_plan(data, walker, nobody)
    for customer in range(1, nobody.shape[1]):
        for kind in range(len(data.kinds)):
            route, alone = open_route(data, walker, kind), data.alone[customer, kind]
            retry(data, walker, customer)
            insert(data, walker, depot_of(walker, route), customer)
            record = walker.routes[route]
            alone.cost = record.cost if data.allowed[customer, kind] else np.inf
            alone.warp, alone.excess = record.warp, record.excess
            keep_or_undo(data, walker, False)


@inline
def _list_unserved(data: FleetData, walker: FleetWalker, unserved: Array) -> int:
    """List the unserved customers that have no prize and that some vehicle could serve. Return their number."""
    count = 0
    for customer in range(1, data.terms[0].customers + 1):
        if walker.stops[customer].route == OUT and data.places[customer].tier >= 0:
            unserved[count] = customer
            count += 1
    return count


@inline
def _strict_step(
    data: FleetData, walker: FleetWalker, seed: int, mean_route: float, unserved: Array, count: int
) -> bool:
    """Give one unserved customer another chance, in a ruin near it or elsewhere. Return whether the rules held."""
    wanted = as_int(unserved[int(uniform(walker) * count)])
    retry(data, walker, wanted)
    centre = wanted if uniform(walker) < RUIN.near_pool_chance else seed
    if not step(data, walker, centre, mean_route, np.inf, True):
        return False
    change = change_of(walker)
    return change.late + change.overloaded == 0


@kernel
def serve_more(
    data: FleetData, walker: FleetWalker, absences: Array, steps: int, unserved: Array, fewest: Array, result: Array
) -> int:
    """Try to serve more customers than the walker's feasible plan does. Return the number of steps taken.

    `absences` counts the steps in which each customer was unserved. A step is kept if it leaves out fewer customers, or
    ones with fewer absences (Christiaens and Vanden Berghe 2020). `fewest` is scratch space for each grade.
    The best plan is written to `result`.
    """
    customers, mean_route = data.terms[0].customers, plan_totals(data, walker).mean_route
    fewest[0, 0], keep, count, taken = np.inf, True, 0, 0
    while True:
        if keep:
            count = _list_unserved(data, walker, unserved)
            if _is_record(data, unserved, count, fewest):
                write_plan(walker, walker.stops, walker.routes, result)
        if not count or taken >= steps or walker.halt[0]:
            return taken
        taken += 1
        for index in range(count):
            absences[unserved[index]] += 1 + uniform(walker) / 1000  # so that no two are equal
        keep = _strict_step(data, walker, 1 + int(uniform(walker) * customers), mean_route, unserved, count)
        if keep:
            more, absent = weigh_unserved(data, walker, absences)
            keep = more < 0 or absent < -MARGIN or (more == 0 and absent <= MARGIN and change_of(walker).cost < 0)
        keep_or_undo(data, walker, keep)


@inline
def _is_record(data: FleetData, unserved: Array, count: int, fewest: Array) -> bool:
    """Return whether no earlier plan left less weight unserved. If so, note this plan's weights in `fewest[0]`."""
    for grade in range(fewest.shape[1]):
        fewest[1, grade] = 0.0
    for index in range(count):
        place = data.places[unserved[index]]
        fewest[1, place.grade] += place.weight
    for grade in range(fewest.shape[1]):
        if fewest[1, grade] > fewest[0, grade]:
            return False
        if fewest[1, grade] < fewest[0, grade]:
            break
    for grade in range(fewest.shape[1]):
        fewest[0, grade] = fewest[1, grade]
    return True


@kernel
def anneal(
    data: FleetData, walker: FleetWalker, settings: FleetWalk, seeds: Array, unserved: Array, result: Array, end: Array
) -> tuple[bool, int]:
    """Anneal the walker's plan with ruins around `seeds`, through plans that may break rules.

    Return whether the walk met a feasible plan, and how many steps it took. The best feasible plan is written to
    `result`, and the plan at which the walk ended to `end`.
    """
    status = walker.status[0]
    cost, late, overloaded, missed, mean_route = plan_totals(data, walker)
    _list_unserved(data, walker, unserved)
    best, unwritten = (len(walker.routes) + settings.free_vehicles, np.inf), late + overloaded == 0
    if unwritten:
        best = (max(status.vehicles, settings.free_vehicles), cost)
    temperature, cooling = settings.hot, (settings.cold / settings.hot) ** (1 / max(settings.steps, 1))
    late_sum = overloaded_sum = taken = 0
    while taken < settings.steps and not walker.halt[0]:
        taken += 1
        temperature *= cooling
        seed, more = as_int(seeds[int(uniform(walker) * len(seeds))]), 0.0
        threshold = -temperature * math.log(1 - uniform(walker))
        is_strict = missed > 0 and late + overloaded == 0 and uniform(walker) < STEP.strict
        if is_strict:
            keep = _strict_step(data, walker, seed, mean_route, unserved, missed)
            more = weigh_unserved(data, walker, walker.keys)[0] if keep else 1.0
        else:
            keep = step(data, walker, seed, mean_route, threshold, False)
        if keep:
            change = change_of(walker)
            keep = more < 0 or (more == 0 and change.cost + change.penalty < threshold)
            if keep:
                cost, late, overloaded = cost + change.cost, late + change.late, overloaded + change.overloaded
                rank = (max(status.vehicles, settings.free_vehicles), cost)
                is_best = (more < 0 or rank < best) and late + overloaded == 0
                if unwritten and not is_best:  # the best plan is written only when the walk leaves it
                    write_plan(walker, walker.saved_stops, walker.saved_routes, result)
                best, unwritten = rank if is_best else best, is_best
        touched = status.touched
        keep_or_undo(data, walker, keep)
        if data.terms[0].has_times:
            _adapt_route_penalties(walker, touched)
        if keep and is_strict:
            missed = _list_unserved(data, walker, unserved)
        late_sum, overloaded_sum = late_sum + late, overloaded_sum + overloaded
        if taken % PENALTY.period == 0:
            status.warp_penalty = _adapted(status.warp_penalty, status.usual_warp_penalty, late_sum, settings)
            status.load_penalty = _adapted(status.load_penalty, status.usual_load_penalty, overloaded_sum, settings)
            late_sum = overloaded_sum = 0
    if unwritten:
        write_plan(walker, walker.stops, walker.routes, result)
    write_plan(walker, walker.stops, walker.routes, end)
    return best[1] < np.inf, taken


@inline
def _adapt_route_penalties(walker: FleetWalker, touched: int) -> None:
    """Raise the penalty factor of each touched route that breaks a rule, and lower that of the other touched ones."""
    for index in range(touched):
        route = as_int(walker.touched[index])
        record = walker.routes[route]
        change = ROUTE_PENALTY.growth if record.warp + record.excess > 0 else ROUTE_PENALTY.decay
        factor = min(max(record.penalty_factor * change, 1.0), ROUTE_PENALTY.most)
        record.penalty_factor = walker.saved_routes[route].penalty_factor = factor


@inline
def _adapted(penalty: float, usual: float, broken_sum: int, settings: FleetWalk) -> float:
    """Raise a penalty if too many routes broke its rule in the last steps, and lower it otherwise."""
    broken, wanted = broken_sum / PENALTY.period, settings.broken_routes
    penalty *= math.exp(settings.penalty_step * (broken - wanted) / (broken + wanted))
    return clamp_penalty(penalty, usual, PENALTY.highest)
