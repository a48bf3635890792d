"""A day as the board needs it. `assets/day/types.js` describes the fields. All text is made here."""

import math
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from edfa.io.write.handout import Handout, sheet_time
from edfa.model.errors import InputError
from edfa.model.explain.paths import path_of
from edfa.model.explain.stop_text import load_text, stop_lines
from edfa.model.explain.unserved_text import unserved_text
from edfa.model.explain.violation_text import violation_text
from edfa.model.plan.trip import Trip
from edfa.model.plan.violations import Violation
from edfa.model.words import counted
from edfa.planning import handing_out
from edfa.planning.late_orders import order_form
from edfa.planning.offers import Offer, best_places
from edfa.planning.situation import Situation
from edfa.planning.store import Saved
from edfa.plots.streets import TILE_HOST
from edfa.plots.style import COLOURS
from edfa.search.margin import needs_margin

Data = dict[str, Any]

_MOST_POINTS = 12_000
_MOST_IDLE = 6  # of one kind that are shown, if they have names


def board_data(saved: Saved, situation: Situation, offers_for: int | None) -> Data:
    day, instance, handout = saved.day, situation.instance, handing_out.handout_of(situation)
    is_geographic = instance.units.geographic and instance.coordinates is not None
    points = (instance.coordinates if is_geographic else instance.plane).tolist()  # type: ignore[union-attr]
    return {
        "day": saved.id,
        "revision": saved.revision,
        "isClock": instance.units.clock,
        "tileHost": TILE_HOST if is_geographic else None,
        "now": day.now,
        "head": _head(situation),
        "leftOut": [{"label": label, "reason": reason} for label, reason in situation.left_out.items()],
        "depots": [{"label": instance.label(one), "point": points[one]} for one in instance.depots],
        "stops": [_stop(situation, handout, stop) | {"point": points[stop]} for stop in situation.stops.values()],
        "vehicles": [_vehicle(situation, handout, number, points) for number in _shown_vehicles(situation)],
        "cancelled": [{"key": key, "label": label} for key, label in handing_out.cancelled_stops(day).items()],
        "supposed": handing_out.suppositions(situation),
        "news": _news(saved, situation),
        "printAgain": handing_out.print_again(handout, saved.printed),
        "offers": _offers(situation, offers_for) if offers_for in situation.stops else None,
        **_form(saved),
    }


def _head(situation: Situation) -> list[Data]:
    """First what is not served or is broken, and then the plan's figures. Only a plan that lacks nothing is green."""
    figures, units = situation.figures, situation.instance.units
    look = "fault" if figures.served < figures.stops else "" if figures.broken_rules else "sound"
    head = [(unserved_text(figures.served, figures.stops), look)]
    if figures.broken_rules:
        head.append((f"breaks {counted(figures.broken_rules, 'rule')}", "fault"))
    is_late = any(visit.late for trip in situation.trips.values() for visit in trip.calls)
    if situation.tight:
        head.append((counted(len(situation.tight), "tight stop"), "caution"))
    elif needs_margin(situation.instance) and figures.served and not is_late:
        head.append((f"at least {units.duration_text(situation.instance.margin)} to spare", ""))
    texts = [counted(figures.vehicles, "vehicle")]
    texts.append(units.duration_text(figures.duration) if units.clock else f"time {figures.duration:,.0f}")
    texts.append(_distance(situation, figures.distance))
    texts += [] if figures.cost is None else [f"cost {figures.cost:,.2f}"]
    return [{"text": text, "look": look} for text, look in [*head, *((text, "") for text in texts)]]


def _distance(situation: Situation, value: float, sign: str = "") -> str:
    number, unit = f"{round(value, 1) + 0.0:{sign},.1f}", situation.instance.units.distance
    return f"{number} {unit}" if unit else f"distance {number}"


def _extra(situation: Situation, distance: float, duration: float, cost: float) -> str:
    units = situation.instance.units
    length = f"{'-' if round(duration) < 0 else '+'}{units.duration_text(abs(round(duration)))}"
    texts = [_distance(situation, distance, "+"), length if units.clock else f"time {length}"]
    return ", ".join(texts + ([f"cost {cost:+,.2f}"] if situation.instance.has_costs else []))


def _stop(situation: Situation, handout: Handout, stop: int) -> Data:
    instance, key = situation.instance, situation.keys[stop]
    return {
        "key": key,
        "label": instance.label(stop),
        "name": instance.names[stop] or instance.ids[stop],
        "facts": ", ".join(stop_lines(instance, stop, partial(sheet_time, instance.units))[1:]),
        "details": " · ".join(handout.details(stop).values()),
        "isPinned": key in situation.day.pinned and stop in situation.owners,
        "doubt": instance.origin.doubts.get(instance.ids[stop], ""),
        "isAway": instance.ids[stop] in instance.origin.cut_off,
        "reason": situation.unserved.get(stop),
        "isBeyondSearch": stop in situation.unserved and situation.no_search_can_serve(stop),
    }


def _shown_vehicles(situation: Situation) -> list[int]:
    """Without a table of vehicles there may be hundreds alike, and one spare one is enough."""
    numbers = set(situation.trips)
    for group in situation.rules.kinds:
        for is_out in (False, True):
            idle = [one for one in group if one.number not in numbers and situation.duties[one.number].is_out == is_out]
            numbers.update(one.number for one in idle[: 1 if group[0].name.isdigit() else _MOST_IDLE])
    return sorted(numbers)


def _vehicle(situation: Situation, handout: Handout, number: int, points: list[list[float]]) -> Data:
    instance, vehicle, duty = situation.instance, situation.instance.vehicle(number), situation.duties[number]
    trip, closes = situation.trips.get(number), instance.working_hours(vehicle)[1]
    violations = handout.violations.get(vehicle.name, [])
    data: Data = {
        "name": vehicle.name,
        "title": situation.name(number),
        "driver": vehicle.driver,
        "colour": COLOURS[(number - 1) % len(COLOURS)],
        "isLocked": duty.is_locked,
        "isOut": duty.is_out,
        "isClosed": situation.why_fixed(number) is not None,
        "shiftEnd": closes if closes < math.inf else None,
        "facts": "taken out" if duty.is_out else "not in use",
        "load": "",
        "trip": None,
        "faults": [violation_text(instance, violation) for violation in violations],
        "remarks": handing_out.handovers(situation, number),
    }
    if trip is None:
        return data
    fullest = [max(loads) for loads in zip(*(visit.loads for visit in trip.visits), strict=True)]
    facts, load = [counted(len(trip.calls), "stop"), _distance(situation, trip.distance)], ""
    if any(fullest):
        load = f"Its highest load is {load_text(instance, fullest)}"
        load += f" of {load_text(instance, vehicle.capacities)}." if min(vehicle.capacities) < math.inf else "."
    if shares := [
        amount / room for amount, room in zip(fullest, vehicle.capacities, strict=True) if 0 < room < math.inf
    ]:
        facts.append(f"{max(shares):.0%} full")
    return data | {"facts": " · ".join(facts), "load": load, "trip": _trip(situation, trip, violations, points)}


def _trip(situation: Situation, trip: Trip, violations: list[Violation], points: list[list[float]]) -> Data:
    done, faulty = set(situation.done(trip.number)), {violation.stop for violation in violations}
    visits = [
        {
            "key": situation.keys[visit.stop],
            **{name: round(getattr(visit, name), 4) for name in ("arrival", "start", "departure")},
            "isDone": visit.stop in done,
            "isFaulty": visit.stop in faulty,
            "tight": _tight_text(situation, visit.stop),
        }
        for visit in trip.calls
    ]
    return {
        "departure": trip.departure,
        "end": trip.end,
        "rest": trip.rest and [trip.rest.start, trip.rest.end],
        "visits": visits,
        "path": _path(situation, trip) if situation.day.source.roads else [points[place] for place in trip.places],
    }


def _tight_text(situation: Situation, stop: int) -> str:
    if stop not in situation.tight:
        return ""
    spare = math.floor(situation.tight[stop] + 1e-6)
    length = situation.instance.units.duration_text(spare) if spare else "no time"
    return f"The stop is tight: the vehicle has {length} to spare before the stop closes."


def _path(situation: Situation, trip: Trip) -> list[list[float]]:
    """Along the roads. A large day gets fewer points, so that a move is still answered at once."""
    legs = [path_of(situation.drawn, leg)[0] for leg in pairwise(trip.places)]
    most = max(_MOST_POINTS // situation.instance.customers, 4)
    kept = [leg[np.unique(np.linspace(0, len(leg) - 1, most).astype(int))] for leg in legs]
    return np.concatenate(kept).round(5).tolist()


def _news(saved: Saved, situation: Situation) -> list[str]:
    """The last step, or the one that was undone, and what that changed."""
    other = saved.undone or saved.before
    if other is None or not other.duties:
        return []
    step = f"Undone: {saved.undone.step}" if saved.undone else saved.day.step
    try:
        earlier = Situation(other)
    except InputError:
        return [f"{step}."]
    changes, effects = handing_out.changes_since(earlier, situation), []
    before, now = earlier.figures, situation.figures
    left_out = [stop for stop in earlier.owners if earlier.instance.ids[stop] in situation.left_out]
    if lost := sum(one.new is None for one in changes.transfers) + len(left_out):
        effects.append(f"{counted(lost, 'stop')} {'is' if lost == 1 else 'are'} no longer served")
    if gained := sum(one.old is None for one in changes.transfers):
        effects.append(f"{counted(gained, 'more stop')} {'is' if gained == 1 else 'are'} served")
    # The work of lost deliveries is not saved, only left undone, so their step shows no figures.
    if not lost and (before.duration, before.distance, before.cost) != (now.duration, now.distance, now.cost):
        cost = (now.cost or 0) - (before.cost or 0)
        effects.append(_extra(situation, now.distance - before.distance, now.duration - before.duration, cost))
    return [f"{step}: {', '.join(effects)}." if effects else f"{step}.", *changes.lines()]


def _offers(situation: Situation, key: int) -> Data:
    stop = situation.stops[key]
    owner = situation.owners.get(stop)
    is_fixed = owner is not None and (situation.why_fixed(owner) or stop in situation.done(owner))
    return {
        "key": key,
        "places": [] if is_fixed else [_offer(situation, stop, one) for one in best_places(situation, stop)],
    }


def _offer(situation: Situation, stop: int, offer: Offer) -> Data:
    instance, position = situation.instance, offer.route.index(stop)
    before = offer.route[position - 1] if position else 0
    place = f"after {instance.names[before] or instance.ids[before]}" if before else "first"
    remarks = ["This place needs one more vehicle."] if offer.is_new_route else []
    if offer.route == situation.routes[offer.vehicle]:
        remarks = ["The stop is there now."]
    remarks += [f"This place makes {counted(offer.tight, 'stop')} tight."] if offer.tight else []
    remarks += ["The vehicle would have to fetch the goods."] if offer.needs_handover else []
    return {
        "vehicle": instance.vehicle(offer.vehicle).name,
        "after": situation.keys[before],
        "text": f"{situation.name(offer.vehicle)}, {place}, at {sheet_time(instance.units, offer.start)}",
        "extra": _extra(situation, offer.distance, offer.duration, offer.cost),
        "remark": " ".join(remarks),
        "faults": [violation_text(instance, violation) for violation in offer.faults],
    }


def _form(saved: Saved) -> Data:
    try:
        return {"form": [field._asdict() for field in order_form(saved.day)], "noForm": ""}
    except InputError as error:
        return {"form": [], "noForm": str(error)}
