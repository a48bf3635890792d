"""The search for a day: its first plan, and better ones that respect its pins, its locks and its past."""

import threading
from dataclasses import dataclass, field

from edfa.algorithms.plus import EdfaPlus
from edfa.model.explain.unserved_text import reason_text
from edfa.model.plan.given_plan import GivenPlan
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
from edfa.search.deadline import Deadline
from edfa.search.history import Generation
from edfa.search.result import SearchResult, forgone_text
from edfa.search.solve import Solver

_SHARE_FOR_FITTING = 0.4  # The share of the budget in which the plain search must fit its plan into the vehicles.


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
    step = "Plan from scratch" if afresh else "Improve" if day.duties else "Find routes"
    search.begun, search.solver = search.begun + 1, None
    remainder = Remainder(situation, unused)
    if not remainder.stops or not remainder.vehicles:
        why = {situation.keys[stop]: "No vehicle is free." for stop in remainder.stops}
        return situation.with_routes(step, {}, reasons=why)
    instance = remainder.instance()
    objective = "distance" if remainder.has_begun and not instance.has_costs else None  # No vehicle is saved by then.

    def solver_for(problem: Instance, budget: Budget, fallback: GivenPlan | None = None) -> Solver:
        start = remainder.present_plan(problem) if any(remainder.open_routes.values()) and not afresh else fallback
        search.solver = Solver(problem, EdfaPlus(), "EDFA+", search.seed, budget, objective, start)
        return search.solver

    solver = solver_for(plain_if_possible(day, instance), search.budget)
    result = _run_while_vehicles_may_suffice(solver, search)
    if not result.within_fleet:  # A day must keep within its vehicles, so some stops may have to be left out.
        budget = solver.budget.part(max(1 - _share_spent(solver, result.history[-1]), _SHARE_FOR_FITTING))
        result = solver_for(instance, budget, _longest_routes(result, instance)).run(search.workers, search.stop)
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
        search.remark = "A rule is still broken, because a pin, a lock or goods on board keep some stops from moving."
    return found.day


def plain_if_possible(day: Day, instance: Instance) -> Instance:
    """Return the plain instance that every other page would solve, without the stops that no vehicle can serve.

    Return `instance` itself if the file or the day has a rule of its own, or the vehicles are certain to be too few.
    """
    (opens, closes), rules = instance.working_hours(instance.vehicle(1)), instance.rules
    if not instance_of(day.source).is_plain or rules.special_rules() or instance.has_costs or opens > closes:
        return instance
    plain = instance.as_plain()
    if len(blocking := list(blocking_stops(plain))) == plain.customers:
        return instance
    plain = plain.without(blocking) if blocking else plain
    return plain if fewest_vehicles(plain) <= len(rules.vehicles) else instance


def _run_while_vehicles_may_suffice(solver: Solver, search: Search) -> SearchResult:
    """Run the solver, but give up if its plan still has too many vehicles after `_SHARE_FOR_FITTING` of the budget."""
    stop = Deadline(search.stop or threading.Event(), None)

    def watch(generation: Generation) -> None:
        has_too_many = generation.vehicles > len(solver.instance.rules.vehicles)
        if has_too_many and _share_spent(solver, generation) >= _SHARE_FOR_FITTING:
            stop.set()

    return solver.run(search.workers, stop, watch)


def _share_spent(solver: Solver, generation: Generation) -> float:
    return solver.budget.share_spent(generation.number, generation.seconds, generation.successors)


def _longest_routes(result: SearchResult, instance: Instance) -> GivenPlan:
    """Give each vehicle of `instance` one of the result's routes, those with the most stops first."""
    stops, names = {name: stop for stop, name in enumerate(instance.ids)}, [one.name for one in instance.rules.vehicles]
    trips = sorted(result.trips, key=lambda trip: -len(trip.calls))[: len(names)]
    return GivenPlan([[stops[name] for name in trip.stops] for trip in trips], names)


def _reasons(situation: Situation, remainder: Remainder, instance: Instance, result: SearchResult) -> dict[int, str]:
    """Return, by their keys, why the search of the remainder's `instance` has left stops out."""
    reasons, unserved = {}, unserved_stops(instance, result.best)
    if result.instance.left_out:
        unserved = list(blocking_stops(instance.as_plain()).values())
    for one in unserved:
        reason = reason_text(instance, one, impossible="Impossible on this day:")
        if one.cause is Cause.NO_SUCH_VEHICLE:
            reason = "The vehicles that may serve this stop cannot take any more stops."
        elif one.cause is Cause.NO_ROOM and remainder.is_partial:  # The figures would be those of the remainder alone.
            reason = (
                "No room: the vehicles that can still serve this stop are filled by stops of equal or higher priority."
            )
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
