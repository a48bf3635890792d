"""Turns a run into the data that the player shows. Every plan in that data has passed the checker."""

import math

from edfa.io.records import best_known
from edfa.model.explain.stop_text import stop_lines
from edfa.model.problem.instance import Instance
from edfa.plots.replay.flight import Layout
from edfa.plots.replay.frames import add_places, frames_within
from edfa.plots.replay.plans import fleet_plans, plain_plans
from edfa.plots.replay.selection import phases
from edfa.plots.style import COLOURS, Spec
from edfa.search.result import SearchResult
from edfa.search.solve import Solver

_MOST_PLANS = 6000
_SLOWER_CHECK = 20  # a real fleet's routes are checked one by one


def replay(
    solver: Solver,
    result: SearchResult | None = None,
    most_stops: int = 1_500_000,
    layouts: dict[int, Layout] | None = None,
) -> Spec:
    """`assets/types.js` describes what this returns. Generations are skipped to keep within `most_stops`.

    While the run goes on, `result` is None. The same `layouts` in each call then keeps the Flight view steady.
    """
    instance, algorithm, objective = solver.instance, solver.algorithm, solver.objective
    history = result.history if result else list(solver.history)
    if not instance.is_plain:
        most_stops //= _SLOWER_CHECK
    most_plans = min(most_stops // instance.customers, _MOST_PLANS)
    frames, plans = frames_within(history, algorithm._what_passes(), most_plans)
    add_places(frames, history, {} if layouts is None else layouts)
    for frame, phase in zip(frames, phases([history[frame["number"]] for frame in frames], bool(result)), strict=True):
        frame["phase"] = phase
    kept = plans.number_one(result.best) if result else None
    record = best_known(instance, objective.name)
    return {
        "title": solver.name,
        "member": algorithm.member,
        "names": algorithm._member_names(),
        "brightest": "brightest" if algorithm.member == "firefly" else "best",
        "byCost": objective.name == "cost" and instance.has_costs,
        "byDistance": bool(objective.free_vehicles),
        "stopReason": result.stop_reason if result else None,
        "seconds": history[-1].seconds,
        "bestKnown": record and {name: value for name, value in record._asdict().items() if value is not None},
        "problem": _problem(instance),
        "colours": COLOURS,
        "frames": frames,
        "kept": kept,
        **(plain_plans if instance.is_plain else fleet_plans)(instance, objective, plans),
    }


def _problem(instance: Instance) -> Spec:
    x, y = instance.plane.T.tolist()
    return {
        "name": instance.name,
        "clock": instance.units.clock,
        "distanceUnit": instance.units.distance,
        "fleet": instance.max_vehicles,
        "x": x,
        "y": y,
        "labels": [instance.label(stop) for stop in range(len(x))],
        "customers": instance.customers,
        "tooltips": None if instance.is_plain else ["\n".join(stop_lines(instance, stop)) for stop in range(len(x))],
        "windows": _several_windows(instance),
        "demand": instance.demand.tolist(),
        "ready": instance.ready.tolist(),
        "due": list(map(_closing, instance.due.tolist())),
        "service": instance.service.tolist(),
    }


def _several_windows(instance: Instance) -> dict[int, list[tuple[float, float | None]]]:
    """Return the windows of each stop that has more than one."""
    windows = (needs.windows for needs in instance.rules.needs)
    return {stop: [(opens, _closing(closes)) for opens, closes in own] for stop, own in enumerate(windows) if own}


def _closing(time: float) -> float | None:
    """Return None for no closing time, because JSON has no infinity."""
    return time if math.isfinite(time) else None
