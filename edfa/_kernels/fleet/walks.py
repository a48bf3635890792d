"""The walks for a real fleet: serve as many stops as the rules allow, and anneal."""

import math
from typing import NamedTuple

import numpy as np

from edfa._kernels.fleet.fleet_data import NEVER, FleetData
from edfa._kernels.fleet.parameters import STEP, STRAIN
from edfa._kernels.fleet.read_plan import load
from edfa._kernels.fleet.recreate import recreate
from edfa._kernels.fleet.routes import insert, penalised
from edfa._kernels.fleet.step import change_of, step, weigh_unserved
from edfa._kernels.fleet.walker import FleetWalker, open_route, pull, settle, write_plan
from edfa._kernels.jit import Array, as_int, inline, inner, kernel
from edfa._kernels.shared.parameters import FORBIDDEN, MARGIN, PENALTY, RUIN
from edfa._kernels.shared.walker import OUT, bounded, depot_of, uniform


class FleetWalkSettings(NamedTuple):
    steps: int
    hot: float  # the first temperature
    cold: float  # and the last
    free_vehicles: int  # of the objective
    broken_routes: float = 0.5  # a penalty rises while more routes than this break its rule, and falls while fewer do
    penalty_step: float = 0.3  # how fast they do


class Tally(NamedTuple):
    cost: float
    late: int  # routes
    overloaded: int
    missed: int  # customers who are unserved, and have no prize
    mean_route: float


@inner
def tally(data: FleetData, walker: FleetWalker) -> Tally:
    status, cost, late, overloaded, missed, served = walker.status[0], 0.0, 0, 0, 0, 0
    for route in range(status.routes):
        record = walker.routes[route]
        cost, served = cost + record.cost, served + record.size
        late, overloaded = late + (record.warp > 0), overloaded + (record.excess > 0)
    for customer in range(1, data.terms[0].customers + 1):
        if walker.stops[customer].route == OUT:
            cost, missed = cost + data.places[customer].prize, missed + (data.places[customer].tier >= 0)
    return Tally(cost, late, overloaded, missed, served / max(status.vehicles, 1))


@kernel
def take_up(data: FleetData, walker: FleetWalker, plan: Array, waiting: Array, is_strict: bool) -> bool:
    """Load a plan, and insert those of the `waiting` customers whom it leaves out. Returns whether it is then feasible.

    Unless `is_strict`, they are forced in at a penalty.
    """
    status = walker.status[0]
    load(data, walker, plan)
    penalties = status.warp_penalty, status.load_penalty
    if is_strict:
        status.warp_penalty = status.load_penalty = FORBIDDEN
    for _ in range(1 if is_strict else 3):  # a blink may pass over a customer's only position
        for index in range(len(waiting)):
            customer = as_int(waiting[index])
            if walker.stops[customer].route == OUT and data.places[customer].tier != NEVER:
                pull(data, walker, customer)
        recreate(data, walker, np.inf, 1.0, len(waiting))
        settle(data, walker, True)
    status.warp_penalty, status.load_penalty = penalties
    figures = tally(data, walker)
    return figures.late + figures.overloaded == 0


@kernel
def penalised_cost(data: FleetData, walker: FleetWalker) -> float:
    """Of the plan that is taken up, with the prizes that it loses."""
    cost = tally(data, walker).cost
    for route in range(walker.status[0].routes):
        cost += penalised(walker, walker.routes[route]) - walker.routes[route].cost
    return cost


@kernel
def price_lone_routes(data: FleetData, walker: FleetWalker, nobody: Array) -> None:
    load(data, walker, nobody)
    for customer in range(1, nobody.shape[1]):
        for kind in range(len(data.kinds)):
            route, alone = open_route(data, walker, kind), data.alone[customer, kind]
            pull(data, walker, customer)
            insert(data, walker, depot_of(walker, route), customer)
            record = walker.routes[route]
            alone.cost = record.cost if data.allowed[customer, kind] else np.inf
            alone.warp, alone.excess = record.warp, record.excess
            settle(data, walker, False)


@inline
def _list_unserved(data: FleetData, walker: FleetWalker, unserved: Array) -> int:
    """Those who have no prize, and whom some vehicle could serve."""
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
    """One unserved customer gets another chance, in a ruin near it or elsewhere. Returns whether the rules held."""
    wanted = as_int(unserved[int(uniform(walker) * count)])
    pull(data, walker, wanted)
    centre = wanted if uniform(walker) < RUIN.near_pool_chance else seed
    if not step(data, walker, centre, mean_route, np.inf, True):
        return False
    change = change_of(walker)
    return change.late + change.overloaded == 0


@kernel
def fit(
    data: FleetData, walker: FleetWalker, absences: Array, steps: int, unserved: Array, fewest: Array, result: Array
) -> None:
    """From the feasible plan that is taken up, try to serve more. Writes to `result` the plan that misses least.

    A step is kept if it leaves out fewer, or ones that were less often absent (Christiaens and Vanden Berghe 2020).
    `fewest` has two rows of scratch space, with an entry for each grade.
    """
    status, customers, mean_route = walker.status[0], data.terms[0].customers, tally(data, walker).mean_route
    fewest[0, 0], keep, count = np.inf, True, 0
    while True:
        if keep:
            count = _list_unserved(data, walker, unserved)
            if _is_record(data, unserved, count, fewest):
                write_plan(walker, walker.stops, walker.routes, result)
        if not count or status.steps >= steps or walker.halt[0]:
            break
        for index in range(count):
            absences[unserved[index]] += 1 + uniform(walker) / 1000  # so that no two are equal
        keep = _strict_step(data, walker, 1 + int(uniform(walker) * customers), mean_route, unserved, count)
        if keep:
            more, absent = weigh_unserved(data, walker, absences)
            keep = more < 0 or absent < -MARGIN or (more == 0 and absent <= MARGIN and change_of(walker).cost < 0)
        settle(data, walker, keep)


@inline
def _is_record(data: FleetData, unserved: Array, count: int, fewest: Array) -> bool:
    """Whether no plan so far has missed less. If so, it is noted."""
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
    data: FleetData,
    walker: FleetWalker,
    settings: FleetWalkSettings,
    seeds: Array,
    unserved: Array,
    result: Array,
    end: Array,
) -> bool:
    """Walk on from the plan that is taken up, with ruins around `seeds`, through plans that may break rules.

    The penalties follow how many routes do. Returns whether it met a feasible plan, and has then written
    the best to `result`. The one at which it ended goes to `end`.
    """
    status = walker.status[0]
    cost, late, overloaded, missed, mean_route = tally(data, walker)
    _list_unserved(data, walker, unserved)
    best, unwritten = (len(walker.routes) + settings.free_vehicles, np.inf), late + overloaded == 0
    if unwritten:
        best = (max(status.vehicles, settings.free_vehicles), cost)
    temperature, cooling = settings.hot, (settings.cold / settings.hot) ** (1 / max(settings.steps, 1))
    late_sum = overloaded_sum = 0
    for number in range(1, settings.steps + 1):
        if walker.halt[0]:
            break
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
                worthy = (more < 0 or rank < best) and late + overloaded == 0
                if unwritten and not worthy:  # a plan is written only when the walk leaves it
                    write_plan(walker, walker.saved_stops, walker.saved_routes, result)
                best, unwritten = rank if worthy else best, worthy
        touched = status.touched
        settle(data, walker, keep)
        if data.terms[0].has_times:
            _strain_broken_routes(walker, touched)
        if keep and is_strict:
            missed = _list_unserved(data, walker, unserved)
        late_sum, overloaded_sum = late_sum + late, overloaded_sum + overloaded
        if number % PENALTY.period == 0:
            status.warp_penalty = _adapted(status.warp_penalty, status.usual_warp_penalty, late_sum, settings)
            status.load_penalty = _adapted(status.load_penalty, status.usual_load_penalty, overloaded_sum, settings)
            late_sum = overloaded_sum = 0
    if unwritten:
        write_plan(walker, walker.stops, walker.routes, result)
    write_plan(walker, walker.stops, walker.routes, end)
    return best[1] < np.inf


@inline
def _strain_broken_routes(walker: FleetWalker, touched: int) -> None:
    """Of those that the last step touched."""
    for index in range(touched):
        route = as_int(walker.touched[index])
        record = walker.routes[route]
        factor = STRAIN.growth if record.warp + record.excess > 0 else STRAIN.decay
        record.strain = walker.saved_routes[route].strain = min(max(record.strain * factor, 1.0), STRAIN.most)


@inline
def _adapted(penalty: float, usual: float, broken_sum: int, settings: FleetWalkSettings) -> float:
    broken, wanted = broken_sum / PENALTY.period, settings.broken_routes
    penalty *= math.exp(settings.penalty_step * (broken - wanted) / (broken + wanted))
    return bounded(penalty, usual, PENALTY.highest)
