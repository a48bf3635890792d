"""The checker's rules for one vehicle's trip. They read the trip as it is written, whatever made it."""

from collections.abc import Iterator

from edfa.model.plan.trip import Trip
from edfa.model.plan.violations import Violation, ViolationKind
from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import Vehicle
from edfa.model.tolerance import exceeds


def trip_violations(instance: Instance, vehicle: Vehicle, trip: Trip) -> list[Violation]:
    checks = (_check_permissions, _check_loads, _check_windows, _check_limits, _check_break)
    return [violation for check in checks for violation in check(instance, vehicle, trip)]


def _check_permissions(instance: Instance, vehicle: Vehicle, trip: Trip) -> Iterator[Violation]:
    for visit in trip.calls:
        needs = instance.rules.needs[visit.stop]
        if needs.skills and (lacking := tuple(skill for skill in needs.skills if skill not in vehicle.skills)):
            yield Violation(ViolationKind.LACKS_SKILL, vehicle, visit.stop, names=lacking)
        if visit.id in instance.origin.cut_off:
            yield Violation(ViolationKind.NO_ROAD, vehicle, visit.stop)
        elif needs.vehicles is not None and vehicle.number not in needs.vehicles:
            allowed = tuple(instance.vehicle(number).title for number in needs.vehicles)
            yield Violation(ViolationKind.WRONG_VEHICLE, vehicle, visit.stop, names=allowed)


def _check_loads(instance: Instance, vehicle: Vehicle, trip: Trip) -> Iterator[Violation]:
    loads_by_kind = zip(*[visit.loads for visit in trip.visits], strict=True)
    for name, capacity, loads in zip(instance.rules.load_names, vehicle.capacities, loads_by_kind, strict=True):
        if exceeds(peak := max(loads), capacity):
            fullest = loads.index(peak)  # Visit 0 is the depot, and then no stop is to blame.
            stop = trip.visits[fullest].stop if fullest else None
            yield Violation(ViolationKind.OVERLOADED, vehicle, stop, peak, capacity, (name,))


def _check_windows(instance: Instance, vehicle: Vehicle, trip: Trip) -> Iterator[Violation]:
    allowed = instance.rules.lateness_allowed
    for visit in trip.calls:
        closes = instance.closing_time(visit.stop, visit.start)
        if closes is None:
            yield Violation(ViolationKind.EARLY, vehicle, visit.stop, visit.start, instance.ready.item(visit.stop))
        elif exceeds(visit.start, closes + allowed):
            yield Violation(ViolationKind.LATE, vehicle, visit.stop, visit.start, closes)


def _check_limits(instance: Instance, vehicle: Vehicle, trip: Trip) -> Iterator[Violation]:
    end, (_, closes) = trip.end, instance.working_hours(vehicle)
    if len(trip.calls) > vehicle.max_stops:
        yield Violation(ViolationKind.TOO_MANY_STOPS, vehicle, None, len(trip.calls), vehicle.max_stops)
    if exceeds(trip.distance, vehicle.max_distance):
        yield Violation(ViolationKind.TOO_FAR, vehicle, None, trip.distance, vehicle.max_distance)
    if exceeds(end, closes):
        kind = ViolationKind.ENDS_AFTER_SHIFT if closes == vehicle.shift_end else ViolationKind.ENDS_AFTER_DEPOT_CLOSES
        yield Violation(kind, vehicle, None, end, closes)
    if exceeds(end, trip.departure + vehicle.max_duration):
        yield Violation(ViolationKind.WORKS_TOO_LONG, vehicle, None, trip.duration, vehicle.max_duration)


def _check_break(instance: Instance, vehicle: Vehicle, trip: Trip) -> Iterator[Violation]:
    rule, rest = vehicle.rest, trip.rest
    if rule:
        is_kept = rest and rule.opens <= rest.start and not exceeds(rest.start, rule.closes)
        if (vehicle.always_rests or exceeds(trip.end, rule.closes)) and not is_kept:
            yield Violation(ViolationKind.NO_BREAK, vehicle)
    if rest and trip.rests_on_the_road:
        left, reached = trip.visits[rest.visit : rest.visit + 2]
        needed = instance.travel_time.item(left.stop, reached.stop) + rest.end - rest.start
        if rest.start < left.departure or exceeds(max(left.departure + needed, rest.end), reached.arrival):
            yield Violation(ViolationKind.BREAK_OVERLAPS_DRIVE, vehicle, names=(instance.label(reached.stop),))
