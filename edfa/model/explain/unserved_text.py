"""The sentences that say which stops are not served, and why."""

from edfa.model.errors import InstanceError, Remedy
from edfa.model.explain.stop_text import load_text
from edfa.model.explain.violation_text import break_text, violation_text
from edfa.model.plan.unserved import Cause, Shortage, Unserved, blocking_stops
from edfa.model.plan.violations import Violation, ViolationKind
from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import vehicle_text
from edfa.model.words import counted, listing

_TOO_LATE = (ViolationKind.LATE, ViolationKind.ENDS_AFTER_SHIFT, ViolationKind.ENDS_AFTER_DEPOT_CLOSES)


def reason_text(instance: Instance, unserved: Unserved, impossible: str = "Impossible:") -> str:
    """Say why the stop is not served. The words `impossible` begin the reason for a stop that no plan can serve."""
    stop, cause, violation, shortage = unserved
    needs = instance.rules.needs[stop]
    match cause:
        case Cause.NO_ROAD:
            return f"{impossible} no road leads to this stop and back."
        case Cause.NO_SUCH_VEHICLE:
            return f"{impossible} the vehicle or driver that this stop requires is not in the fleet."
        case Cause.NO_SKILL:
            whose = "no vehicle" if needs.vehicles is None else "no vehicle that may serve this stop"
            return f"{impossible} {whose} has the skill{'s' if len(needs.skills) > 1 else ''} {listing(needs.skills)}."
        case Cause.TOO_LARGE:
            return f"{impossible} {_too_large_text(instance, stop)}"
        case Cause.OUT_OF_REACH | Cause.NO_DETOUR:
            assert violation
            detour = " A detour would be quicker, but no detour was found that keeps every rule."
            return f"{impossible} {_out_of_reach_text(instance, violation)}{detour if cause is Cause.NO_DETOUR else ''}"
        case Cause.NO_TIME_FOR_BREAK:
            assert violation and violation.vehicle and violation.vehicle.rest
            who, rest = vehicle_text(violation.vehicle.name), break_text(instance, violation.vehicle.rest)
            return f"{impossible} even with no other stop, {who} has no time for both this stop and {rest}."
        case Cause.PRIZE_TOO_LOW:
            return (
                f"Serving this stop would cost more than its prize of {needs.prize:.10g} in every place that was tried."
            )
        case Cause.NO_ROOM:
            assert shortage
            return f"No room: {shortage_text(shortage, bool(instance.rules.priorities))}."
        case Cause.NOT_FOUND:
            add_up = instance.rules.priority_points
            others = "whose priorities add up to as much or more" if add_up else "of the same or a higher priority"
            doubt = "A plan that serves it may still exist."
            return f"Not found: the search could not fit this stop in without leaving out stops {others}. {doubt}"


def reason_line(instance: Instance, unserved: Unserved) -> str:
    """Return the stop's label, followed by the reason why it is not served."""
    return f"{instance.label(unserved.stop)}. {reason_text(instance, unserved)}"


def shortage_text(shortage: Shortage, by_priority: bool = False) -> str:
    """Return words such as "the fleet can carry 800 kg, but the deliveries of all the day's stops add up to 900 kg"."""
    needed, available, load_name, is_pickup = shortage
    stops = "stops of this or a higher priority" if by_priority else "stops"
    if load_name is None:
        return f"there are {needed:g} {stops}, but the fleet may make only {counted(available, 'stop')}"
    amount, room = (f"{value:,.10g} {load_name}".strip() for value in (needed, available))
    loads = "pickups" if is_pickup else "deliveries"
    return f"the fleet can carry {room}, but the {loads} of all the day's {stops} add up to {amount}"


def left_out_reasons(instance: Instance) -> dict[str, str]:
    """Return, by their ids, why the orders that are no stops of the instance are not served."""
    known = instance.origin.left_out_reasons
    return {name: known.get(name, "This stop was left out before the search.") for name in instance.left_out}


def unserved_text(served: int, orders: int) -> str:
    """Return the words that head a plan, such as "2 of 70 stops are not served"."""
    if served == orders:
        return "The stop is served" if orders == 1 else f"All {orders:,} stops are served"
    return f"{orders - served:,} of {counted(orders, 'stop')} {'is' if orders - served == 1 else 'are'} not served"


def require_servable(instance: Instance) -> None:
    """Raise `InstanceError` for an instance that has no plan, because no vehicle can serve some of its stops."""
    if lines := [reason_line(instance, unserved) for unserved in blocking_stops(instance).values()]:
        message = "\n".join([f"No vehicle can serve {counted(len(lines), 'stop')}:", *lines])
        raise InstanceError(message, remedy=Remedy("To solve without them", {"skip_unservable": True}))


def _too_large_text(instance: Instance, stop: int) -> str:
    amounts = list(map(max, instance.deliveries[stop], instance.pickups[stop]))
    if len(amounts) > 1:
        return f"no vehicle that may serve this stop can carry {load_text(instance, amounts)}."
    most = max(group[0].capacity for group in instance.rules.kinds if instance.rules.needs[stop].admits(group[0]))
    load, room = load_text(instance, amounts), load_text(instance, [most])
    return f"the stop's load is {load}, but the largest vehicle that may serve it carries {room}."


def _out_of_reach_text(instance: Instance, violation: Violation) -> str:
    late, time = violation.value - violation.limit, instance.units.time_text
    lateness = f"{late:.3g} min late" if instance.units.clock and late < 999 else f"{late:.6g} late"
    if violation.kind is ViolationKind.LATE and len(instance.rules.kinds) == 1 and not instance.rules.lateness_allowed:
        closes, arrival = time(violation.limit), time(violation.value)
        return f"the stop closes at {closes}, but the earliest arrival is {arrival} ({lateness})."
    shortfall = f" That is {lateness}." if violation.kind in _TOO_LATE else ""
    return f"even with no other stop, {violation_text(instance, violation)}{shortfall}"
