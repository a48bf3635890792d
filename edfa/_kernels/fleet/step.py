"""One step of ruin and recreate for a real fleet, and the measures by which a walk judges the step."""

from typing import NamedTuple

import numpy as np

from edfa._kernels.fleet.fleet_data import FleetData
from edfa._kernels.fleet.parameters import STEP
from edfa._kernels.fleet.recreate import recreate
from edfa._kernels.fleet.routes import insert, refresh
from edfa._kernels.fleet.ruin import change_vehicle, cut_strings, drop_losses, eject_forbidden, retry_unserved
from edfa._kernels.fleet.walker import FleetWalker, is_spare, open_route
from edfa._kernels.jit import Array, as_int, inline, inner
from edfa._kernels.shared.parameters import FORBIDDEN
from edfa._kernels.shared.ruin import swap_tails
from edfa._kernels.shared.walker import OUT, POOLED, depot_of, uniform


class Change(NamedTuple):
    cost: float  # includes the prizes that are lost
    penalty: float
    late: int  # the change in the number of late routes
    overloaded: int


@inline
def change_of(walker: FleetWalker) -> Change:
    """Return how the walker's plan differs from its saved copy."""
    status = walker.status[0]
    cost, warp, excess, late, overloaded = status.forfeited, 0.0, 0.0, 0, 0
    for index in range(status.touched):
        new, old = walker.routes[walker.touched[index]], walker.saved_routes[walker.touched[index]]
        cost += new.cost - old.cost
        warp += new.penalty_factor * (new.warp - old.warp)
        excess += new.penalty_factor * (new.excess - old.excess)
        late += as_int(new.warp > 0) - as_int(old.warp > 0)
        overloaded += as_int(new.excess > 0) - as_int(old.excess > 0)
    penalty = status.warp_penalty * warp + status.load_penalty * excess
    return Change(cost, penalty, late, overloaded)


@inner
def step(data: FleetData, walker: FleetWalker, seed: int, mean_route: float, threshold: float, is_strict: bool) -> bool:
    """Ruin around `seed`, and recreate. Give up and return False if the cost would rise by more than `threshold`.

    A strict step breaks no rule, but may leave any customer out. The caller then judges whom it left out.
    """
    status, terms = walker.status[0], data.terms[0]
    changes_vehicle = len(data.kinds) > 1 and uniform(walker) < STEP.change_vehicle
    opens = uniform(walker) < STEP.new_route
    cut_strings(data, walker, seed, mean_route, (changes_vehicle or opens) and uniform(walker) < STEP.whole_route)
    if status.cut_count > 1 and uniform(walker) < STEP.tail_swap:
        first, second = as_int(walker.cuts[0]), as_int(walker.cuts[1])
        swap_tails(data, walker, first, second)
        eject_forbidden(data, walker, as_int(walker.stops[first].route))
        eject_forbidden(data, walker, as_int(walker.stops[second].route))
    for index in range(status.touched):
        refresh(data, walker, as_int(walker.touched[index]))
    if changes_vehicle and status.touched:
        change_vehicle(data, walker)
    credit = 1.0
    if terms.has_prizes or is_strict:
        most = STEP.most_retried_for_a_route if opens else STEP.most_retried
        retry_unserved(data, walker, seed, 1 + int(uniform(walker) * most), is_strict)
        if terms.has_prizes and (opens or uniform(walker) < STEP.credit):
            credit += uniform(walker) * (STEP.most_credit - 1)
    if opens and status.pooled and status.vehicles < status.most_vehicles:
        _open_on_credit(data, walker, is_strict)
    penalties, change = (status.warp_penalty, status.load_penalty), change_of(walker)
    max_cost, most_out = threshold - change.cost - change.penalty, 0
    if is_strict:
        status.warp_penalty = status.load_penalty = FORBIDDEN
        most_out = status.pooled if terms.tiers > 1 else status.retried + 2
    is_complete = recreate(data, walker, np.inf if is_strict or credit > 1 else max_cost, credit, most_out)
    status.warp_penalty, status.load_penalty = penalties
    if is_complete and credit > 1:
        for index in range(status.touched):
            drop_losses(data, walker, as_int(walker.touched[index]))
    return is_complete


@inline
def _open_on_credit(data: FleetData, walker: FleetWalker, is_strict: bool) -> None:
    """Give a random customer of the pool a spare vehicle, whatever that costs. Later insertions may pay it back."""
    status = walker.status[0]
    index, kind, seen = int(uniform(walker) * status.pooled), -1, 0
    customer = as_int(walker.pool[index])
    for candidate in range(len(data.kinds)):
        alone = data.alone[customer, candidate]
        fits = alone.cost < np.inf and (alone.warp + alone.excess == 0 or not is_strict)
        if fits and is_spare(data, walker, candidate):
            seen += 1
            if uniform(walker) * seen < 1:
                kind = candidate
    if kind >= 0:
        insert(data, walker, depot_of(walker, open_route(data, walker, kind)), customer)
        status.pooled -= 1
        walker.pool[index] = walker.pool[status.pooled]


@inline
def weigh_unserved(data: FleetData, walker: FleetWalker, absences: Array) -> tuple[float, float]:
    """Measure how a strict step has changed the unserved customers, in the most important grade that changed.

    Return the change in their weight, and the change in the weighted sum of their absences.
    """
    status, grade = walker.status[0], -1
    first_absences = 0.0
    while True:
        previous, grade, more, absent = grade, data.terms[0].tiers, 0.0, 0.0
        for index in range(status.pooled + status.retried):
            is_new = index < status.pooled
            customer = walker.pool[index] if is_new else walker.retried[index - status.pooled]
            own = data.places[customer].grade
            if previous < own <= grade and (not is_new or walker.stops[customer].route in (OUT, POOLED)):
                if own < grade:
                    grade, more, absent = own, 0.0, 0.0
                weight = data.places[customer].weight if is_new else -data.places[customer].weight
                more, absent = more + weight, absent + weight * absences[customer]
        first_absences = first_absences or absent
        if more or grade == data.terms[0].tiers:
            return more, first_absences
