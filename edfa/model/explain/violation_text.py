"""The sentence for each rule that a plan can break."""

import math

from edfa.model.plan.violations import Violation, ViolationKind
from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import Break, vehicle_text
from edfa.model.words import counted, listing


def violation_text(instance: Instance, violation: Violation) -> str:
    _, vehicle, stop, value, limit, names = violation
    who, where = vehicle_text(vehicle.name) if vehicle else "", "" if stop is None else instance.label(stop)
    time, duration, distance = instance.units.time_text, instance.units.duration_text, instance.units.distance_text
    match violation.kind:
        case ViolationKind.NOT_A_CUSTOMER:
            return f"{names[0]} is not a customer."
        case ViolationKind.NOT_VISITED:
            return f"Stop {where} is not visited."
        case ViolationKind.VISITED_TWICE:
            return f"Stop {where} is visited {value:g} times."
        case ViolationKind.VISITED_BUT_UNSERVED:
            return f"Stop {where} is visited, but is listed as unserved."
        case ViolationKind.VISITED_BUT_LEFT_OUT:
            return f"Stop {names[0]} is visited, but the instance leaves it out."
        case ViolationKind.SEVERAL_ROUTES:
            return f"{who} drives {value:g} routes."
        case ViolationKind.TOO_MANY_VEHICLES:
            return f"The plan uses {value:g} vehicles, but the fleet has {limit:g}."
        case ViolationKind.UNKNOWN_VEHICLE:
            return f"The plan uses vehicle {value}, but the fleet has {limit:g}."
        case ViolationKind.LACKS_SKILL:
            return f"{who} serves stop {where}, but lacks the skill {listing(names)}."
        case ViolationKind.NO_ROAD:
            return f"{who} serves stop {where}, but no road leads there and back, so the times are not real."
        case ViolationKind.WRONG_VEHICLE:
            return f"{who} serves stop {where}, which is only for {listing(names) or 'no vehicle'}."
        case ViolationKind.OVERLOADED:
            amount, place = f"{value:.10g} {names[0]}".rstrip(), where and f" after stop {where}"
            return f"{who} carries {amount}{place}, but its capacity is {f'{limit:.10g} {names[0]}'.rstrip()}."
        case ViolationKind.EARLY:
            return f"{who} serves stop {where} at {time(value)}, but the stop opens at {time(limit)}."
        case ViolationKind.LATE:
            allowed = instance.rules.lateness_allowed
            grace = f", and at most {duration(allowed)} late is allowed" if allowed else ""
            return f"{who} serves stop {where} at {time(value)}, but the stop closes at {time(limit)}{grace}."
        case ViolationKind.TOO_MANY_STOPS:
            return f"{who} makes {counted(value, 'stop')}, but its limit is {limit:g}."
        case ViolationKind.TOO_FAR:
            return f"{who} drives {distance(value)}, but its limit is {distance(limit)}."
        case ViolationKind.ENDS_AFTER_SHIFT:
            return f"{who} ends at {time(value)}, but its shift ends at {time(limit)}."
        case ViolationKind.ENDS_AFTER_DEPOT_CLOSES:
            return f"{who} ends at {time(value)}, but the depot closes at {time(limit)}."
        case ViolationKind.WORKS_TOO_LONG:
            return f"{who} works for {duration(value)}, but its limit is {duration(limit)}."
        case ViolationKind.NO_BREAK:
            assert vehicle and vehicle.rest
            return f"{who} has no time for {break_text(instance, vehicle.rest)}."
        case ViolationKind.BREAK_OVERLAPS_DRIVE:
            return f"{who} has no time for both its break and the drive to {names[0]}."


def break_text(instance: Instance, rule: Break) -> str:
    """Return words such as "its break, which must start between 11:00 and 13:00"."""
    time = instance.units.time_text
    if rule.closes == math.inf:
        return f"its break, which must start at {time(rule.opens)} or later"
    return f"its break, which must start between {time(rule.opens)} and {time(rule.closes)}"
