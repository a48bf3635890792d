"""Finds the best places to offer for one stop, while all other stops stay where they are."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from edfa.model.plan.costs import account_of
from edfa.model.plan.gaps import detours_for, gaps_of, overruns_for
from edfa.model.plan.margin import tight_stops
from edfa.model.plan.trip import Trip
from edfa.model.plan.violations import Violation
from edfa.planning.situation import Situation

_MOST_OFFERS = 3
_GAPS_A_VEHICLE = 3  # So many gaps of each vehicle are scheduled, and more only until one fits.
_MOST_DRIVEN = 6000  # The search ends after so many visits were scheduled, which takes a third of a second.


class Offer(NamedTuple):
    vehicle: int
    route: list[int]  # The vehicle's route with the stop.
    start: float  # When the stop's service would start.
    distance: float  # This, the duration and the cost are what the offer adds to the plan.
    duration: float
    cost: float
    faults: list[Violation]  # The rules that the route would break, and does not break now.
    needs_handover: bool  # The goods are not where the vehicle is.
    is_new_route: bool
    tight: int  # The number of stops that the offer makes tight.


class _Gap(NamedTuple):
    is_hopeless: bool
    overrun: float
    detour: float
    vehicle: int
    position: int


def best_places(situation: Situation, stop: int) -> list[Offer]:
    """Return the best offers, on different vehicles if possible. If none keeps the rules, return the nearest."""
    idle = [[one.number for one in group if not situation.routes[one.number]] for group in situation.rules.kinds]
    spares = [next((number for number in group if not situation.why_fixed(number)), None) for group in idle]
    in_use = [number for number, duty in situation.duties.items() if situation.routes[number] or duty.past]
    numbers = [number for number in in_use if not situation.why_fixed(number)] + list(filter(None, spares))
    offers = _offers(situation, stop, numbers)
    offers = [offer for offer in offers if not offer.faults] or offers
    firsts = list({offer.vehicle: offer for offer in reversed(offers)}.values())
    chosen = sorted(firsts, key=offers.index) + [offer for offer in offers if offer not in firsts]
    best = sorted(chosen[:_MOST_OFFERS], key=offers.index)
    if (owner := situation.owners.get(stop)) is None:
        return best
    route = situation.routes[owner]
    rest = [other for other in route if other != stop]
    now = _offer(situation, stop, owner, route.index(stop), rest, situation.drive(owner, rest) if rest else None)
    return [
        one._replace(
            distance=one.distance - now.distance, duration=one.duration - now.duration, cost=one.cost - now.cost
        )
        for one in best
    ]


def best_place_on(situation: Situation, stop: int, vehicle: int) -> Offer:
    return _offers(situation, stop, [vehicle])[0]


def _offers(situation: Situation, stop: int, vehicles: Iterable[int]) -> list[Offer]:
    """Return offers on these vehicles, with the best first."""
    routes = {number: [other for other in situation.routes[number] if other != stop] for number in vehicles}
    gaps = sorted(gap for number, route in routes.items() for gap in _gaps(situation, stop, number, route))
    offers: dict[int, list[Offer]] = {}
    present: dict[int, Trip | None] = {}
    driven, has_room = 0, set[int]()
    for gap in gaps:
        route, own = routes[gap.vehicle], offers.setdefault(gap.vehicle, [])
        if driven > _MOST_DRIVEN or (gap.is_hopeless and has_room):
            break
        if len(own) >= _GAPS_A_VEHICLE and (gap.is_hopeless or gap.vehicle in has_room):
            continue
        if gap.vehicle not in present:
            present[gap.vehicle] = situation.drive(gap.vehicle, route) if route else None
        own.append(_offer(situation, stop, gap.vehicle, gap.position, route, present[gap.vehicle]))
        driven += len(route) + 1
        if not own[-1].faults:
            has_room.add(gap.vehicle)
    # Without costs, one vehicle more outweighs any distance.
    counts_vehicles = not situation.instance.has_costs
    # A place with the margin comes before a tight one, but the margin is no reason for one vehicle more.
    placed = (offer for own in offers.values() for offer in own if not offer.faults and not offer.is_new_route)
    has_safe_place = any(not offer.tight for offer in placed)
    return sorted(
        (offer for own in offers.values() for offer in own),
        key=lambda one: (
            len(one.faults),
            one.needs_handover,
            counts_vehicles and one.is_new_route,
            not one.is_new_route and one.tight > 0 and has_safe_place,
            one.cost,
        ),
    )


def _gaps(situation: Situation, stop: int, number: int, route: list[int]) -> list[_Gap]:
    instance, vehicle = situation.instance, situation.instance.vehicle(number)
    gaps = gaps_of(instance, vehicle, route)[len(situation.done(number)) :]
    overruns, detours = overruns_for(instance, gaps, stop), detours_for(instance, gaps, stop)
    is_unfit = not situation.rules.needs[stop].admits(vehicle) or instance.demand[stop] > gaps["room"][0] + 1e-9
    columns = np.logical_or(is_unfit, overruns).tolist(), overruns.tolist(), detours.tolist(), gaps["position"].tolist()
    return [_Gap(hopeless, late, detour, number, place) for hopeless, late, detour, place in zip(*columns, strict=True)]


def _offer(
    situation: Situation, stop: int, vehicle: int, position: int, route: list[int], present: Trip | None
) -> Offer:
    longer = [*route[:position], stop, *route[position:]]
    trip, before = situation.drive(vehicle, longer), [present] if present else []
    known = set(map(_rounded, situation.faults(present) if present else []))
    faults = situation.faults(trip)
    return Offer(
        vehicle,
        longer,
        trip.calls[position].start,
        trip.distance - sum(one.distance for one in before),
        trip.duration - sum(one.duration for one in before),
        account_of(situation.instance, [trip], []).cost - account_of(situation.instance, before, []).cost,
        [fault for fault in faults if _rounded(fault) not in known],
        situation.lacks_goods(vehicle, stop),
        not route,
        len(tight_stops(situation.instance, [trip]).keys() - tight_stops(situation.instance, before).keys()),
    )


def _rounded(violation: Violation) -> Violation:
    """Another departure changes the last digits of a route's times, and a violation must still be recognised."""
    return violation._replace(value=round(violation.value, 6))
