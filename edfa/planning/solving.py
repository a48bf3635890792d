"""The search for a day: its first plan, and better ones that respect its pins, its locks and its past."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from edfa.algorithms.plus import EdfaPlus
from edfa.model.explain.unserved import reasons
from edfa.model.plan.margin import shortfall
from edfa.planning.day import Day
from edfa.planning.offers import best_place_on
from edfa.planning.remainder import Remainder
from edfa.planning.situation import Situation
from edfa.search.budget import Budget
from edfa.search.result import SearchResult, forgone_text
from edfa.search.solve import Solver


@dataclass
class Search:
    """How to search, and what the latest search has to say."""

    budget: Budget = field(default_factory=Budget)
    seed: int = 1
    workers: int = 1
    stop: threading.Event | None = None
    on_start: Callable[[Solver], None] | None = None
    remark: str | None = None


def improve(day: Day, search: Search, afresh: bool = False, unused: frozenset[int] = frozenset()) -> Day:
    """Stops change vehicle only for a real gain, unless the day is planned `afresh`. `unused` vehicles stay idle."""
    situation = Situation(day)
    step = "Plan afresh" if afresh else "Improve" if day.duties else "Find routes"
    remainder = Remainder(situation, unused)
    if not remainder.stops or not remainder.vehicles:
        why = dict.fromkeys(_keys(situation, remainder), "No vehicle is free.")
        return situation.with_routes(step, {}, reasons=why)
    instance = remainder.instance()
    start = remainder.present_plan() if any(remainder.open_routes.values()) and not afresh else None
    objective = "distance" if remainder.has_begun and not instance.has_costs else None  # no vehicle is saved by then
    solver = Solver(instance, EdfaPlus(), "EDFA+", search.seed, search.budget, objective, start)
    if search.on_start:
        search.on_start(solver)
    result = solver.run(search.workers, search.stop)
    search.remark = forgone_text(result)
    routes = {number: situation.done(number) for number in remainder.vehicles}
    for own, route in zip(result.best.driven_by, result.best.routes, strict=True):
        routes[remainder.vehicles[own - 1]] += [remainder.stops[stop - 1] for stop in route]
    found = Situation(situation.with_routes(step, routes, reasons=_reasons(situation, remainder, result)))
    for stop in sorted(remainder.held - found.owners.keys()):  # it stays, although that breaks a rule
        number = situation.owners[stop]
        found = Situation(found.with_routes(step, {number: best_place_on(found, stop, number).route}))
    if day.duties and not afresh and not _is_better(found, situation):
        found = Situation(day.after(step, reasons=found.day.reasons))
    if found.figures.broken_rules:
        search.remark = "A broken rule stays where a pin, a lock or the goods on board hold its stops."
    return found.day


def _keys(situation: Situation, remainder: Remainder) -> list[int]:
    return [situation.keys[stop] for stop in remainder.stops]


def _reasons(situation: Situation, remainder: Remainder, result: SearchResult) -> dict[int, str]:
    assert result.instance.rules
    keys, found = _keys(situation, remainder), {}
    for stop, reason in reasons(result.instance, result.best):
        if result.instance.rules.needs[stop].vehicles == ():
            reason = "No vehicle that may serve it can take another stop."
        elif reason.startswith("No room") and remainder.is_partial:  # its figures would be of the remainder alone
            reason = "No room in the vehicles that can still take it, beside stops that are as important or more."
        found[keys[stop - 1]] = reason.replace("Impossible: ", "As the day stands, ", 1)
    return found


def _is_better(found: Situation, present: Situation) -> bool:
    """The search knows nothing of held stops that break a rule, nor that a vehicle on the road must drive home."""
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
