"""The result of a run, and the sentences that describe it."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from edfa.model.arrays import Floats
from edfa.model.explain.changes import Changes, changes_between
from edfa.model.explain.plan_text import plan_notes, tight_text
from edfa.model.explain.unserved_text import left_out_reasons, reason_text, unserved_text
from edfa.model.plan.margin import tight_stops
from edfa.model.plan.objective import FEWEST_VEHICLES, Objective
from edfa.model.plan.solution import Solution, trips_of
from edfa.model.plan.trip import Trip
from edfa.model.plan.unserved import detours, unserved_stops
from edfa.model.problem.instance import Instance
from edfa.search.earlier_plan import EarlierPlan
from edfa.search.history import Generation
from edfa.search.lineage import Members

if TYPE_CHECKING:
    import pandas as pd

CURVE_FIELDS = ("seconds", "successors", "vehicles", "distance")


@dataclass(frozen=True)
class SearchResult:
    """A run's result. `edfa.Result` describes these attributes, and adds the methods that save it."""

    instance: Instance
    algorithm: str
    seed: int
    best: Solution
    history: list[Generation] = field(repr=False)
    stop_reason: str
    seconds: float
    objective: str = "vehicles"
    unbalanced: Solution | None = field(default=None, repr=False)
    _earlier: EarlierPlan | None = field(default=None, repr=False)
    _without_margin: Solution | None = field(default=None, repr=False)  # The best plan before it got its margin.
    _members: Members = field(default=Members(), repr=False)
    _ranked_by: Objective = field(default=FEWEST_VEHICLES, repr=False)

    @property
    def trips(self) -> list[Trip]:
        """The best plan's schedule: for each vehicle its name, and its visits with their times and loads.

        With clock times a vehicle leaves later to spare its driver the waiting, as far as the instance's margin allows.
        Otherwise it leaves as the depot opens.
        """
        trips = trips_of(self.instance, self.best)
        if self._earlier is None:
            return trips
        names = self._earlier.names_in(self.instance, self.best)
        return [trip._replace(vehicle=name) for trip, name in zip(trips, names, strict=True)]

    @property
    def within_fleet(self) -> bool:
        """False if no plan was found within the instance's fleet limit; `best` then has more vehicles."""
        return self.best.vehicles <= (self.instance.max_vehicles or math.inf)

    @property
    def unserved(self) -> dict[str, str]:
        """For the id of each stop that the best plan leaves out, the reason."""
        instance, found = self.instance, unserved_stops(self.instance, self.best)
        return left_out_reasons(instance) | {instance.ids[one.stop]: reason_text(instance, one) for one in found}

    @property
    def tight(self) -> dict[str, float]:
        """For the id of each stop that lacks the instance's margin, the minutes that it has to spare."""
        return {self.instance.ids[stop]: spare for stop, spare in tight_stops(self.instance, self.trips).items()}

    @property
    def warnings(self) -> list[str]:
        """Sentences that must be shown with this result, such as on unserved or tight stops."""
        instance = self.instance
        notes = []
        if not self.within_fleet:
            notes.append(
                f"No plan within the fleet of {instance.max_vehicles} was found; this one needs "
                f"{self.best.vehicles} vehicles. That does not prove that none exists."
            )
        notes += plan_notes(instance, self.best, self.unbalanced)
        if instance.left_out:
            notes.append(f"This plan leaves out the stops {', '.join(instance.left_out)}.")
        if instance.margin and (tight := tight_text(instance, self.trips)):
            notes.append(tight)
        if routes := [", ".join(instance.ids[stop] for stop in route) for route in detours(instance)]:
            notes.append(
                "Some stops are served in time only by a detour, so these were kept in a row: "
                f"{'; '.join(routes)}. With other detours, a better plan may exist."
            )
        return [*notes, *instance.warnings]


def changes_of(result: SearchResult) -> Changes | None:
    """Return how the result differs from the plan that it started from, if there was one. Stops are given by id."""
    if result._earlier is None:
        return None
    routes, names = result._earlier
    before = {names[number]: [result.instance.ids[stop] for stop in route] for number, route in routes.items()}
    return changes_between(before, {trip.vehicle: trip.stops for trip in result.trips})


def not_served_first(result: SearchResult) -> str:
    """Return the sentence that must stand before a plan's figures if it leaves orders out, and otherwise nothing."""
    orders = result.instance.customers + len(result.instance.left_out)
    served = result.instance.customers - len(result.best.unserved)
    return f"{unserved_text(served, orders)}. " if served < orders else ""


def forgone_text(result: SearchResult) -> str | None:
    """Say what the search's own best plan would have saved, if it was passed over because it moves too many stops."""
    found, best = result.history[-1], result.best
    if result._earlier is None or result._without_margin not in (None, best) or found.unserved != len(best.unserved):
        return None
    saving = best.cost - found.cost
    if found.vehicles < best.vehicles and result.objective == "vehicles":
        return "To move more stops would save a vehicle. To do so, improve this plan once more."
    if saving <= 0.001 * best.cost:
        return None
    amount = f"{saving:,.2f}" if result.instance.has_costs else result.instance.units.distance_text(saving)
    return f"To move more stops would save only {amount} ({saving / best.cost:.1%})."


def margin_text(result: SearchResult) -> str | None:
    """Say what the margin has cost, if the plan is longer for it than the main search's."""
    instance, before = result.instance, result._without_margin
    if before is None or result.best.distance - before.distance < 0.005:
        return None
    margin, extra = instance.units.duration_text(instance.margin), result.best.distance - before.distance
    return f"To reach stops {margin} before they close, the routes are {instance.units.distance_text(extra)} longer."


def improvements(history: list[Generation]) -> Floats:
    """Return a run's curve: a row of CURVE_FIELDS for the start, and for each generation with a better plan."""
    points = np.array([[getattr(entry, name) for name in CURVE_FIELDS] for entry in history], float)
    return points[np.r_[True, np.diff(points[:, 2:], axis=0).any(axis=1)]]


def curve_frame(points: Floats) -> "pd.DataFrame":
    import pandas as pd  # It is slow to import.

    return pd.DataFrame(points, columns=list(CURVE_FIELDS)).astype({"successors": int, "vehicles": int})
