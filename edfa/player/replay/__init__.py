"""Turns a run into the data that the player shows. Every plan in that data has passed the checker."""

import math
from collections.abc import Sequence

from edfa.io.records import best_known
from edfa.model.explain.stop_text import stop_lines
from edfa.model.plan.objective import Objective
from edfa.model.plan.solution import Solution, rank_of
from edfa.model.problem.instance import Instance
from edfa.player.colours import COLOURS, LANE_COLOURS
from edfa.player.replay.flight import Layout
from edfa.player.replay.frames import add_places, frames_within
from edfa.player.replay.plans import Json, fleet_plans, plain_plans
from edfa.player.replay.selection import phases
from edfa.search.history import Generation
from edfa.search.lineage import Members
from edfa.search.result import SearchResult
from edfa.search.run import STOPPED
from edfa.search.solve import Solver

_MOST_PLANS = 6000
_LIVE_STOPS = 100_000  # a live replay holds at most this many stops, over all its plans
_SLOWER_CHECK = 20  # a real fleet's routes are checked one by one


def replay(result: SearchResult, most_stops: int = 1_500_000) -> Json:
    """`assets/types.js` describes what this returns. Generations are skipped to keep within `most_stops`."""
    data = _replay(result.instance, result._members, result._ranked_by, result.history, result.best, most_stops, {})
    ending = {"stopReason": result.stop_reason, "wasStopped": result.stop_reason == STOPPED}
    return data | {"title": result.algorithm, "seed": result.seed, **ending}


def live_replay(solver: Solver, layouts: dict[int, Layout]) -> Json:
    """Return a smaller replay of a run that goes on. The same `layouts` in each call keeps the swarm's dots steady."""
    data = _replay(solver.instance, solver.members, solver.objective, list(solver.history), None, _LIVE_STOPS, layouts)
    return data | {"title": solver.name, "seed": solver.seed, "stopReason": None, "wasStopped": False}


def _replay(
    instance: Instance,
    members: Members,
    objective: Objective,
    history: Sequence[Generation],
    kept: Solution | None,
    most_stops: int,
    layouts: dict[int, Layout],
) -> Json:
    if not instance.is_plain:
        most_stops //= _SLOWER_CHECK
    frames, plans = frames_within(history, members.passed, min(most_stops // instance.customers, _MOST_PLANS))
    add_places(frames, history, layouts)
    entries = [history[frame["number"]] for frame in frames]
    for frame, phase in zip(frames, phases(entries, has_ended=kept is not None), strict=True):
        frame["phase"] = phase
    record = best_known(instance, objective.name)
    return {
        "member": members.word,
        "names": members.names,
        "brightest": "brightest" if members.word == "firefly" else "best",
        "byCost": objective.name == "cost" and instance.has_costs,
        "byDistance": bool(objective.free_vehicles),
        "seconds": history[-1].seconds,
        "bestKnown": record and {name: value for name, value in record._asdict().items() if value is not None},
        "problem": _problem(instance),
        "colours": COLOURS,
        "laneColours": LANE_COLOURS,
        "frames": frames,
        "kept": None if kept is None else plans.number_one(kept),
        "keptRank": None if kept is None else rank_of(kept, objective),
        **(plain_plans if instance.is_plain else fleet_plans)(instance, objective, plans),
    }


def _problem(instance: Instance) -> Json:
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
