"""The search for a day: its first plan, and better ones that respect its pins, its locks and its past."""

import threading
from dataclasses import dataclass, field

from edfa.algorithms.plus import EdfaPlus
from edfa.model.explain.unserved_text import reason_text
from edfa.model.plan.margin import shortfall
from edfa.model.plan.unserved import Cause, blocking_stops, unserved_stops
from edfa.model.problem.fleet_bound import fewest_vehicles
from edfa.model.problem.instance import Instance
from edfa.planning.day import Day
from edfa.planning.offers import best_place_on
from edfa.planning.reading import instance_of
from edfa.planning.remainder import Remainder
from edfa.planning.situation import Situation
from edfa.search.budget import Budget
from edfa.search.result import SearchResult, forgone_text
from edfa.search.solve import Solver


@dataclass
class Search:
    """How to search, and the state of the searches that have been made in this way."""

    budget: Budget = field(default_factory=Budget)
    seed: int = 1
    workers: int = 1
    stop: threading.Event | None = None
    begun: int = 0  # The number of calls of `improve` so far.
    solver: Solver | None = None  # The latest solver, whose progress another thread may read.
    remark: str | None = None  # What the planner should know about the latest result.


def improve(day: Day, search: Search, afresh: bool = False, unused: frozenset[int] = frozenset()) -> Day:
    """Search for a better plan, in which the `unused` vehicles stay idle.

    Stops change vehicle only for a real gain, unless the day is planned `afresh`.
    """
    situation = Situation(day)
    step = "Plan afresh" if afresh else "Improve" if day.duties else "Find routes"
    search.begun, search.solver = search.begun + 1, None
    remainder = Remainder(situation, unused)
    if not remainder.stops or not remainder.vehicles:
        why = {situation.keys[stop]: "No vehicle is free." for stop in remainder.stops}
        return situation.with_routes(step, {}, reasons=why)
    instance = remainder.instance()
    objective = "distance" if remainder.has_begun and not instance.has_costs else None  # No vehicle is saved by then.

    def solve(problem: Instance) -> SearchResult:
        start = remainder.present_plan(problem) if any(remainder.open_routes.values()) and not afresh else None
        search.solver = Solver(problem, EdfaPlus(), "EDFA+", search.seed, search.budget, objective, start)
        return search.solver.run(search.workers, search.stop)

    plain = _as_plain(day, instance)
    result = solve(plain or instance)
    if not result.within_fleet:  # A day must keep within its vehicles, so some stops may have to be left out.
        result = solve(instance)
    search.remark = forgone_text(result)
    stops = {name: stop for stop, name in enumerate(situation.instance.ids)}
    routes = {number: situation.done(number) for number in remainder.vehicles}
    for own, route in zip(result.best.driven_by, result.best.routes, strict=True):
        routes[remainder.vehicles[own - 1]] += [stops[result.instance.ids[stop]] for stop in route]
    found = Situation(situation.with_routes(step, routes, reasons=_reasons(situation, remainder, instance, result)))
    for stop in sorted(remainder.held - found.owners.keys()):  # The stop stays, although that breaks a rule.
        number = situation.owners[stop]
        found = Situation(found.with_routes(step, {number: best_place_on(found, stop, number).route}))
    if day.duties and not afresh and not _is_better(found, situation):
        found = Situation(day.after(step, reasons=found.day.reasons))
    if found.figures.broken_rules:
        search.remark = "A broken rule stays where a pin, a lock or the goods on board hold its stops."
    return found.day


def _as_plain(day: Day, instance: Instance) -> Instance | None:
    """Return the plain instance that every other page would solve, unless the file or the day has a rule of its own.

    It lacks the stops that no vehicle can serve. If the vehicles are certain to be too few, return None.
    """
    if not instance_of(day.source).is_plain or instance.rules.special_rules() or instance.has_costs:
        return None
    plain = instance.as_plain()
    if blocking := list(blocking_stops(plain)):
        if len(blocking) == plain.customers:
            return None
        plain = plain.without(blocking)
    return plain if fewest_vehicles(plain) <= len(instance.rules.vehicles) else None


def _reasons(situation: Situation, remainder: Remainder, instance: Instance, result: SearchResult) -> dict[int, str]:
    """Return, by their keys, why the search of the remainder's `instance` has left stops out."""
    reasons, unserved = {}, unserved_stops(instance, result.best)
    if result.instance.left_out:
        unserved = list(blocking_stops(instance.as_plain()).values())
    for one in unserved:
        reason = reason_text(instance, one, impossible="As the day stands,")
        if one.cause is Cause.NO_SUCH_VEHICLE:
            reason = "No vehicle that may serve it can take another stop."
        elif one.cause is Cause.NO_ROOM and remainder.is_partial:  # The figures would be those of the remainder alone.
            reason = "No room in the vehicles that can still take it, beside stops of the same or a higher priority."
        reasons[situation.keys[remainder.stops[one.stop - 1]]] = reason
    return reasons


def _is_better(found: Situation, present: Situation) -> bool:
    """Compare whole days: the search knows no held stops that break a rule, nor the drive home of a begun route."""
    if found.owners.keys() != present.owners.keys() or found.figures.broken_rules < present.figures.broken_rules:
        return True
    if not found.figures.broken_rules and found.day.now is None:
        return True
    return _rank(found) < _rank(present)


def _rank(situation: Situation) -> tuple[float, ...]:
    handovers = sum(situation.lacks_goods(number, stop) for stop, number in situation.owners.items())
    # Where lateness is allowed, a late stop is not tight, and only the cost tells which of the two is worse.
    lack = (
        0.0 if situation.rules.lateness_allowed else round(shortfall(situation.instance, situation.trips.values()), 6)
    )
    return handovers, lack, situation.figures.cost or 0.0, situation.figures.distance
