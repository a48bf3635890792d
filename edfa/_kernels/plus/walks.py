"""The walks: build a plan, make one feasible, do without a vehicle, and anneal."""

import math
from typing import NamedTuple

import numpy as np

from edfa._kernels.jit import Array, as_int, inline, kernel
from edfa._kernels.plus.recreate import FORBIDDEN, LEAVE_OUT, OPEN_ROUTE, recreate
from edfa._kernels.plus.ruin import ruin
from edfa._kernels.plus.search_data import SearchData
from edfa._kernels.plus.walker import OUT, REFUSED, Walker, depot_of, load, open_route, settle, uniform, write_saved
from edfa._kernels.problem import DEPOT

PRICE_PERIOD = 50
CHEAPEST, DEAREST = 0.03, 300.0  # a price, as a multiple of the usual one
NEAR_POOL_CHANCE = 0.3  # that a ruin is centred on a customer who is left out


class WalkSettings(NamedTuple):
    steps: int
    hot: float
    cold: float
    routes: int  # empty routes are added up to this number
    free_vehicles: int = 0  # plans with up to this many vehicles are ranked by distance alone
    keep_last: bool = False  # write the last feasible plan, not the best, so that a later walk can go on
    feasible_share: float = 0.4  # of the steps; the prices rise while fewer are feasible, and fall while more are
    price_step: float = 0.3
    dearest: float = DEAREST
    keep_end: bool = False  # write where the walk ended, even if it breaks rules


class Totals(NamedTuple):
    distance: float
    cost: float  # the distance, and the price of lateness and overload
    late: int  # routes
    overloaded: int
    vehicles: int


@kernel
def eliminate(
    data: SearchData, walker: Walker, tour: Array, waiting: Array, absences: Array, steps: int, result: Array
) -> int:
    """Try to place the `waiting` customers in the routes of `tour`; with no steps, open routes as needed.

    A step is kept if it leaves out fewer customers, or ones that were less often absent. Writes the routes
    and then those still out to `result`, and returns how many those are.
    """
    status = walker.status[0]
    status.warp_price = status.load_price = FORBIDDEN
    load(data, walker, tour, waiting)
    recreate(data, walker, np.inf, LEAVE_OUT if steps else OPEN_ROUTE, len(waiting))
    out, keep = 0, True
    while True:
        if keep:
            out = status.pooled
            for index in range(out):
                walker.saved_pool[index] = walker.pool[index]
        settle(walker, keep)
        status.pooled, absent = out, 0
        for index in range(out):
            customer = walker.pool[index] = walker.saved_pool[index]
            walker.stops[customer].route, walker.saved_stops[customer].route = OUT, REFUSED
            absences[customer] += 1
            absent += absences[customer]
        if not out or status.steps >= steps or walker.halt[0]:
            break
        status.steps += 1
        near = uniform(walker) < NEAR_POOL_CHANCE
        ruin(data, walker, as_int(walker.pool[int(uniform(walker) * out)]) if near else _random_member(walker))
        keep = _is_feasible(data, walker) and recreate(data, walker, np.inf, as_int(LEAVE_OUT), out + 2)
        if keep:
            for index in range(status.pooled):
                absent -= absences[walker.pool[index]]
            keep = (status.pooled < out or absent > 0) and _is_feasible(data, walker)
    write_saved(walker, result)
    for index in range(out):
        result[status.members - out + index] = walker.pool[index]
    return out


@kernel
def appraise(data: SearchData, walker: Walker, tour: Array, result: Array) -> tuple[float, float, float, int]:
    """A plan's distance, lateness and overload.

    Writes to `result` its routes without the customers who break a rule, then those, and returns their number too.
    """
    load(data, walker, tour, tour[:0])
    distance, warp, excess, kept, dropped = 0.0, 0.0, 0.0, 0, 0
    depot = data.places[DEPOT]
    for route in range(walker.status[0].routes):
        record, stop = walker.routes[route], as_int(walker.stops[depot_of(walker, route)].next)
        overload = max(record.load - data.capacity, 0.0)
        distance, warp, excess = distance + record.distance, warp + record.warp, excess + overload
        clock, carried, here = depot.ready + depot.service, 0.0, as_int(DEPOT)
        for _ in range(record.size):
            place = data.places[stop]
            start = max(clock + data.time[here, stop], place.ready)
            fits = start <= place.due and carried + place.demand <= data.capacity
            if record.warp + overload == 0 or (fits and start + place.service + data.time[stop, DEPOT] <= depot.due):
                result[kept] = stop if here else -stop
                clock, carried, here, kept = start + place.service, carried + place.demand, stop, kept + 1
            else:
                dropped += 1
                result[len(tour) - dropped] = stop
            stop = as_int(walker.stops[stop].next)
    return distance, warp, excess, dropped


@kernel
def anneal(
    data: SearchData, walker: Walker, tour: Array, waiting: Array, settings: WalkSettings, result: Array
) -> bool:
    """Walk from `tour` and the `waiting` customers, through plans that may be late or overloaded.

    The prices of both follow how often the walk is feasible. Returns whether the plan written to `result` is
    feasible; if none was, that is where the walk ended.
    """
    status = walker.status[0]
    load(data, walker, tour, waiting)
    while status.routes < settings.routes:
        open_route(data, walker)
    while status.pooled:  # a blink may pass over a customer's only position
        recreate(data, walker, np.inf, as_int(LEAVE_OUT), len(waiting))
    distance, _, late, overloaded, vehicles = touched_totals(data, walker, walker.routes)
    settle(walker, True)
    best, unwritten = (len(walker.routes) + settings.free_vehicles, np.inf), False
    if not late and not overloaded:
        best, unwritten = (max(vehicles, settings.free_vehicles), distance), True
    temperature, cooling = settings.hot, (settings.cold / settings.hot) ** (1 / settings.steps)
    punctual_steps = light_steps = 0
    while status.steps < settings.steps and not walker.halt[0]:
        status.steps += 1
        temperature *= cooling
        status.pooled = 0
        ruin(data, walker, _random_member(walker))
        # The test of annealing is drawn first, so that a step that will fail it can be given up early.
        allowance = (
            touched_totals(data, walker, walker.saved_routes).cost - touched_totals(data, walker, walker.routes).cost
        )
        allowance -= temperature * math.log(1 - uniform(walker))
        keep = recreate(data, walker, allowance, as_int(LEAVE_OUT), as_int(0))
        if keep:
            new, old = (touched_totals(data, walker, walker.routes), touched_totals(data, walker, walker.saved_routes))
            distance += new.distance - old.distance
            late += new.late - old.late
            overloaded += new.overloaded - old.overloaded
            vehicles += new.vehicles - old.vehicles
            cost = (max(vehicles, settings.free_vehicles), distance)
            worthy = not late and not overloaded and (cost < best or (settings.keep_last and cost[0] == best[0]))
            if unwritten and not worthy:  # a plan is written only when the walk leaves it
                write_saved(walker, result)
            best, unwritten = cost if worthy else best, worthy
        settle(walker, keep)
        punctual_steps, light_steps = punctual_steps + (late == 0), light_steps + (overloaded == 0)
        if status.steps % PRICE_PERIOD == 0:
            status.warp_price = _adapted(status.warp_price, status.usual_warp_price, punctual_steps, settings)
            status.load_price = _adapted(status.load_price, status.usual_load_price, light_steps, settings)
            punctual_steps = light_steps = 0
    if unwritten or best[1] == np.inf or settings.keep_end:
        write_saved(walker, result)
        return late + overloaded == 0
    return True


@inline
def _random_member(walker: Walker) -> int:
    return as_int(walker.members[int(uniform(walker) * walker.status[0].members)])


@inline
def _adapted(price: float, usual: float, feasible_steps: int, settings: WalkSettings) -> float:
    price *= math.exp(settings.price_step * (settings.feasible_share - feasible_steps / PRICE_PERIOD))
    return bounded(price, usual, settings.dearest)


@inline
def bounded(price: float, usual: float, dearest: float) -> float:
    return min(max(price, usual * CHEAPEST), usual * dearest)


@inline
def _is_feasible(data: SearchData, walker: Walker) -> bool:
    totals = touched_totals(data, walker, walker.routes)
    return totals.late + totals.overloaded == 0


@inline
def touched_totals(data: SearchData, walker: Walker, routes: Array) -> Totals:
    status = walker.status[0]
    distance, penalty, late, overloaded, vehicles = 0.0, 0.0, 0, 0, 0
    for index in range(status.touched):
        route = routes[walker.touched[index]]
        excess = max(route.load - data.capacity, 0.0)
        distance += route.distance
        penalty += status.warp_price * route.warp + status.load_price * excess
        late, overloaded, vehicles = late + (route.warp > 0), overloaded + (excess > 0), vehicles + (route.size > 0)
    return Totals(distance, distance + penalty, late, overloaded, vehicles)
