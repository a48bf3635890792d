"""Simulated annealing by ruin and recreate (Christiaens and Vanden Berghe 2020), and the evaluation of a plan."""

import math
from typing import NamedTuple

import numpy as np

from edfa._kernels.jit import Array, as_int, inline, inner, kernel
from edfa._kernels.plus.recreate import LEAVE_OUT, OPEN_ROUTE, recreate
from edfa._kernels.plus.ruin import offer_tail_swap, ruin
from edfa._kernels.plus.walker import Walker, keep_or_undo, read_tour, visit, write_tour
from edfa._kernels.problem import DEPOT, rank
from edfa._kernels.shared.parameters import PENALTY, RUIN
from edfa._kernels.shared.search_data import SearchData
from edfa._kernels.shared.walker import clamp_penalty, depot_of, uniform


class WalkSettings(NamedTuple):
    steps: int
    hot: float  # the first temperature
    cold: float  # the last temperature
    routes: int  # empty routes are added up to this number
    free_vehicles: int = 0  # `Objective.free_vehicles`
    keep_last: bool = False  # write the last feasible plan, not the best, so that a later walk can go on
    feasible_share: float = 0.4  # the penalties adapt so that this share of the steps is feasible
    penalty_step: float = 0.3  # how fast the penalties adapt
    highest_penalty: float = PENALTY.highest  # as a multiple of the usual penalty
    keep_end: bool = False  # write where the walk ended, even if it breaks rules
    open_routes: bool = False  # open a new route for a waiting customer that fits nowhere


class Totals(NamedTuple):
    distance: float
    cost: float  # the distance plus the penalties for lateness and overload
    late: int  # the number of late routes
    overloaded: int
    vehicles: int


@kernel
def evaluate(data: SearchData, walker: Walker, tour: Array, result: Array) -> tuple[float, float, float, int]:
    """Return a plan's distance, time warp and excess load, and the number of customers that break a rule.

    `result` receives the routes without those customers, followed by those customers.
    """
    read_tour(data, walker, tour, tour[:0], 0)
    distance, warp, excess, kept, dropped = 0.0, 0.0, 0.0, 0, 0
    depot = data.places[DEPOT]
    for route in range(walker.status[0].routes):
        record, stop = walker.routes[route], as_int(walker.stops[depot_of(walker, route)].next)
        overload = max(record.load - data.capacity, 0.0)
        distance, warp, excess = distance + record.distance, warp + record.warp, excess + overload
        clock, carried, here = depot.ready + depot.service, 0.0, as_int(DEPOT)
        for _ in range(record.size):
            leaves, late = visit(data, clock, 0.0, here, stop)
            fits = late == 0 and carried + data.places[stop].demand <= data.capacity
            if record.warp + overload == 0 or (fits and leaves + data.time[stop, DEPOT] <= depot.due):
                result[kept] = stop if here else -stop
                clock, carried, here, kept = leaves, carried + data.places[stop].demand, stop, kept + 1
            else:
                dropped += 1
                result[len(tour) - dropped] = stop
            stop = as_int(walker.stops[stop].next)
    return distance, warp, excess, dropped


@kernel
def anneal(
    data: SearchData, walker: Walker, tour: Array, waiting: Array, settings: WalkSettings, result: Array
) -> bool:
    """Insert the `waiting` customers into `tour`, and anneal through plans that may be late or overloaded.

    The penalties adapt to how often the walk is feasible. Return whether the plan written to `result` is feasible. If
    the walk met no feasible plan, `result` is the plan at which it ended.
    """
    status = walker.status[0]
    read_tour(data, walker, tour, waiting, settings.routes)
    while status.pooled:  # a blink may skip a customer's only position
        recreate(data, walker, np.inf, OPEN_ROUTE if settings.open_routes else LEAVE_OUT, len(waiting))
    distance, _, late, overloaded, vehicles = touched_totals(data, walker, walker.routes)
    keep_or_undo(walker, True)
    best, unwritten = (len(walker.routes) + settings.free_vehicles, np.inf), False
    if not late and not overloaded:
        best, unwritten = rank(vehicles, distance, settings.free_vehicles), True
    temperature, cooling = settings.hot, (settings.cold / settings.hot) ** (1 / max(settings.steps, 1))
    punctual_steps = light_steps = 0
    # The ruins follow the tour in order, so that each finds most of its distances in the processor's cache.
    first_member = int(uniform(walker) * status.members)
    while status.steps < settings.steps and not walker.halt[0]:
        status.steps += 1
        temperature *= cooling
        status.pooled = 0
        seed = as_int(walker.members[(first_member + status.steps) % status.members])
        partners = data.before if uniform(walker) < 0.5 else data.after
        ruin(data, walker, seed, partners if uniform(walker) < RUIN.partners_chance else data.nearest)
        offer_tail_swap(data, walker)
        # The threshold of acceptance is drawn first, so that recreate can give up as soon as it is passed.
        old, new = touched_totals(data, walker, walker.saved_routes), touched_totals(data, walker, walker.routes)
        max_cost = old.cost - new.cost - temperature * math.log(1 - uniform(walker))
        keep = recreate(data, walker, max_cost, LEAVE_OUT, 0)
        if keep:
            new, old = touched_totals(data, walker, walker.routes), touched_totals(data, walker, walker.saved_routes)
            distance += new.distance - old.distance
            late += new.late - old.late
            overloaded += new.overloaded - old.overloaded
            vehicles += new.vehicles - old.vehicles
            cost = rank(vehicles, distance, settings.free_vehicles)
            is_best = not late and not overloaded and (cost < best or (settings.keep_last and cost[0] == best[0]))
            if unwritten and not is_best:  # the best plan is written only when the walk leaves it
                write_tour(walker, walker.saved_stops, result)
            best, unwritten = cost if is_best else best, is_best
        keep_or_undo(walker, keep)
        punctual_steps, light_steps = punctual_steps + (late == 0), light_steps + (overloaded == 0)
        if status.steps % PENALTY.period == 0:
            status.warp_penalty = _adapted(status.warp_penalty, status.usual_warp_penalty, punctual_steps, settings)
            status.load_penalty = _adapted(status.load_penalty, status.usual_load_penalty, light_steps, settings)
            punctual_steps = light_steps = 0
    if unwritten or best[1] == np.inf or settings.keep_end:
        write_tour(walker, walker.saved_stops, result)
        return late + overloaded == 0
    return True


@inline
def _adapted(penalty: float, usual: float, feasible_steps: int, settings: WalkSettings) -> float:
    """Raise a penalty if too few of the last steps kept its rule, and lower it otherwise."""
    penalty *= math.exp(settings.penalty_step * (settings.feasible_share - feasible_steps / PENALTY.period))
    return clamp_penalty(penalty, usual, settings.highest_penalty)


@inline
def is_feasible(data: SearchData, walker: Walker) -> bool:
    """Return whether the routes that this step touched keep every rule."""
    totals = touched_totals(data, walker, walker.routes)
    return totals.late + totals.overloaded == 0


@inner
def totals_after(data: SearchData, walker: Walker, saved: Totals) -> Totals:
    """Return the totals of the whole plan, given the totals of its saved copy."""
    new, old = touched_totals(data, walker, walker.routes), touched_totals(data, walker, walker.saved_routes)
    return Totals(
        saved.distance + new.distance - old.distance,
        saved.cost + new.cost - old.cost,
        saved.late + new.late - old.late,
        saved.overloaded + new.overloaded - old.overloaded,
        saved.vehicles + new.vehicles - old.vehicles,
    )


@inline
def touched_totals(data: SearchData, walker: Walker, routes: Array) -> Totals:
    """Sum up the routes that this step touched. `routes` are the walker's own, or their saved copy."""
    status = walker.status[0]
    distance, penalties, late, overloaded, vehicles = 0.0, 0.0, 0, 0, 0
    for index in range(status.touched):
        route = routes[walker.touched[index]]
        excess = max(route.load - data.capacity, 0.0)
        distance += route.distance
        penalties += status.warp_penalty * route.warp + status.load_penalty * excess
        late, overloaded, vehicles = late + (route.warp > 0), overloaded + (excess > 0), vehicles + (route.size > 0)
    return Totals(distance, distance + penalties, late, overloaded, vehicles)
