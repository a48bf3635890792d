"""Ruin for a real fleet: cut strings out of neighbouring routes, and sometimes change a route's vehicle."""

from edfa._kernels.fleet.fleet_data import PRIZED, FleetData
from edfa._kernels.fleet.parameters import STEP
from edfa._kernels.fleet.routes import refresh
from edfa._kernels.fleet.walker import FleetWalker, is_spare, retry, set_kind
from edfa._kernels.jit import as_int, inline, inner
from edfa._kernels.shared.parameters import RUIN
from edfa._kernels.shared.ruin import cut_string
from edfa._kernels.shared.walker import OUT, depot_of, join, to_pool, touch, uniform


@inline
def cut_strings(data: FleetData, walker: FleetWalker, seed: int, mean_route: float, empties: bool) -> None:
    """Move about ten customers around `seed` to the pool. With `empties`, one route loses all its customers."""
    stops, status = walker.stops, walker.status[0]
    longest = min(RUIN.longest_string, mean_route + 1)
    if data.terms[0].has_times:
        longest = min(longest, max(STEP.string_share * mean_route, STEP.short_string))
    strings = int(uniform(walker) * max(4 * STEP.mean_removed / (1 + longest) - 1, 1.5)) + 1
    emptied = int(uniform(walker) * strings) if empties else -1
    for rank in range(-1, data.nearest.shape[1]):
        customer = seed if rank < 0 else as_int(data.nearest[seed, rank])
        route = as_int(stops[customer].route)
        if route < 0 or walker.routes[route].touched:
            continue
        touch(walker, route)
        if status.cut_count == emptied and walker.routes[route].size <= STEP.longest_emptied:
            cut = depot_of(walker, route)
            while stops[cut].next != cut:
                _remove(data, walker, as_int(stops[cut].next))
        else:
            cut = cut_string(data, walker, customer, route, longest)
        walker.cuts[status.cut_count] = cut
        status.cut_count += 1
        if status.cut_count == strings:
            break


@inline
def retry_unserved(data: FleetData, walker: FleetWalker, seed: int, most: int, is_strict: bool) -> None:
    """Put the unserved customers nearest to `seed` in the pool: those with a prize or, in a strict step, any."""
    for rank in range(-1, data.nearest.shape[1]):
        customer = seed if rank < 0 else as_int(data.nearest[seed, rank])
        tier = data.places[customer].tier
        if walker.stops[customer].route == OUT and (tier == PRIZED or (is_strict and tier >= 0)):
            retry(data, walker, customer)
            if walker.status[0].retried >= most:
                break


@inline
def _remove(data: FleetData, walker: FleetWalker, customer: int) -> None:
    join(data, walker, as_int(walker.stops[customer].previous), as_int(walker.stops[customer].next))
    to_pool(walker, customer)


@inner
def eject_forbidden(data: FleetData, walker: FleetWalker, route: int) -> None:
    """Move to the pool the customers that the route's vehicle may not serve."""
    depot = depot_of(walker, route)
    stop = as_int(walker.stops[depot].next)
    while stop != depot:
        if not data.allowed[stop, walker.routes[route].kind]:
            _remove(data, walker, stop)
        stop = as_int(walker.stops[stop].next)


@inner
def change_vehicle(data: FleetData, walker: FleetWalker) -> None:
    """Give the first ruined route to another kind of vehicle. If none is spare, two routes exchange theirs."""
    status, route = walker.status[0], as_int(walker.touched[0])
    own, kinds = as_int(walker.routes[route].kind), len(data.kinds)
    kind = (own + 1 + int(uniform(walker) * (kinds - 1))) % kinds
    other = -1
    if status.touched > 1 and uniform(walker) < STEP.neighbours_exchange:
        other = as_int(walker.touched[1])
        kind = as_int(walker.routes[other].kind)
    elif not is_spare(data, walker, kind):
        seen = 0
        for candidate in range(status.routes):
            if walker.routes[candidate].counted == kind:
                seen += 1
                if uniform(walker) * seen < 1:
                    other = candidate
    for turn in range(2 if other >= 0 else 1):
        changed = other if turn else route
        set_kind(data, walker, changed, own if turn else kind)
        eject_forbidden(data, walker, changed)
        refresh(data, walker, changed)
        _eject_overload(data, walker, changed)


@inline
def _eject_overload(data: FleetData, walker: FleetWalker, route: int) -> None:
    """Remove customers in a row, from a random position, until the route is no longer overloaded."""
    stops, record, depot = walker.stops, walker.routes[route], depot_of(walker, route)
    stop = depot
    for _ in range(int(uniform(walker) * record.size)):
        stop = as_int(stops[stop].next)
    while record.excess > 0:
        if stops[stop].next == depot:
            stop = as_int(stops[stop].previous)
        _remove(data, walker, as_int(stops[stop].next))
        refresh(data, walker, route)


@inner
def drop_losses(data: FleetData, walker: FleetWalker, route: int) -> None:
    """Leave out each string of customers whose prizes do not pay for its detour."""
    stops, depot, status = walker.stops, depot_of(walker, route), walker.status[0]
    per_distance, before = data.kinds[walker.routes[route].kind].per_distance, depot
    for _ in range(walker.routes[route].size):
        best, length, legs, prizes, stop = 0.0, 0, stops[before].leg, 0.0, as_int(stops[before].next)
        for count in range(1, STEP.longest_dropped + 1):
            if stop == depot or data.places[stop].tier != PRIZED:
                break
            legs, prizes, stop = legs + stops[stop].leg, prizes + data.places[stop].prize, as_int(stops[stop].next)
            gain = per_distance * (legs - data.distance[stops[before].place, stops[stop].into]) - prizes
            if gain > best:
                best, length = gain, count
        for _ in range(length):
            stop = as_int(stops[before].next)
            join(data, walker, before, as_int(stops[stop].next))
            stops[stop].route = OUT
            status.forfeited += data.places[stop].prize
        before = as_int(stops[before].next)
        if before == depot:
            break
    refresh(data, walker, route)
