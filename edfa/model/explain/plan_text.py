"""A plan in words: its figures, and the notes that must be shown with it."""

from collections.abc import Iterable

from edfa.model.plan.checker import Report
from edfa.model.plan.margin import tight_stops
from edfa.model.plan.solution import Solution, trips_of
from edfa.model.plan.trip import Trip
from edfa.model.problem.instance import Instance
from edfa.model.words import counted, listing


def figures_text(instance: Instance, plan: Solution | Report) -> str:
    cost = f", cost {plan.cost:,.2f}" if instance.has_costs else ""
    return instance.units.plan_text(plan.vehicles, plan.distance) + cost


def unserved_notes(instance: Instance, plan: Solution) -> list[str]:
    """Return a sentence that names the stops which the plan leaves out, if there are any."""
    if not plan.unserved:
        return []
    required = sum(instance.rules.needs[stop].is_required for stop in plan.unserved)
    share = f", {required} of them required" if required else ""
    stops = listing(map(instance.label, plan.unserved), 12)
    return [f"This plan leaves out {counted(len(plan.unserved), 'stop')} of {instance.customers}{share}: {stops}."]


def plan_notes(instance: Instance, plan: Solution, unbalanced: Solution | None) -> list[str]:
    """Return sentences on the plan's unserved stops, its late stops and its evened hours."""
    notes, length = unserved_notes(instance, plan), instance.units.duration_text
    if instance.rules.late_cost is not None:
        late = [visit for trip in trips_of(instance, plan) for visit in trip.calls if visit.late]
        each = (f"{visit.id} by {length(visit.late)}" for visit in sorted(late, key=lambda visit: -visit.late))
        notes += [f"These stops are served late, which the soft windows allow: {listing(each, 12)}."] if late else []
    if instance.rules.balance:
        notes.append(_balance_note(instance, plan, unbalanced))
    return notes


def tight_text(instance: Instance, trips: Iterable[Trip]) -> str:
    """Name the tight stops in a sentence, or return empty text if there are none."""
    labels = [instance.label(stop) for stop in tight_stops(instance, trips)]
    margin = instance.units.duration_text(instance.margin)
    return f"Tight stops, with less than {margin} to spare before they close: {listing(labels, 12)}." if labels else ""


def _balance_note(instance: Instance, plan: Solution, unbalanced: Solution | None) -> str:
    if unbalanced is None or not plan.vehicles or not unbalanced.vehicles:
        return "The run ended before any hours were evened out."

    def hours(solution: Solution) -> str:
        durations = [trip.duration for trip in trips_of(instance, solution)]
        return " to ".join(map(instance.units.duration_text, (min(durations), max(durations))))

    extra = plan.cost - unbalanced.cost
    amount = f"{abs(extra):,.2f}" if instance.has_costs else instance.units.distance_text(abs(extra))
    share = f" ({extra / unbalanced.cost:+.1%})" if unbalanced.cost else ""
    return (
        f"Hours were evened out: a working day now takes {hours(plan)}. Before, it took {hours(unbalanced)}. "
        f"That {'costs' if extra >= 0 else 'even saves'} {amount}{share}."
    )
