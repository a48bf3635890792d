"""A run as the data that the player shows. Every plan in it has passed the checker."""

import base64
import math
from typing import Any

from numpy.typing import NDArray

from edfa.io.records import BestKnown, best_known
from edfa.model.batch import check_batch
from edfa.model.instance import Instance
from edfa.model.objective import Objective
from edfa.plots.replay.flight import Layout
from edfa.plots.replay.frames import add_places, frames_within
from edfa.plots.replay.selection import phases
from edfa.plots.style import COLOURS, Spec
from edfa.search.result import SearchResult
from edfa.search.solve import Solver

_MOST_PLANS = 6000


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
    most_plans = min(most_stops // instance.customers, _MOST_PLANS)
    frames, plans = frames_within(history, algorithm._what_passes(), most_plans)
    add_places(frames, history, {} if layouts is None else layouts)
    for frame, phase in zip(frames, phases([history[frame["number"]] for frame in frames], bool(result)), strict=True):
        frame["phase"] = phase
    kept = plans.number_one(result.best) if result else None
    batch = plans.batch()
    checked, vehicles = check_batch(instance, batch), batch.vehicles.tolist()
    record, opens = best_known(instance, objective.name), float(instance.ready[0])
    return {
        "title": solver.name,
        "member": algorithm.member,
        "names": algorithm._member_names(),
        "brightest": "brightest" if algorithm.member == "firefly" else "best",
        "byDistance": bool(objective.free_vehicles),
        "stopReason": result.stop_reason if result else None,
        "seconds": history[-1].seconds,
        "bestKnown": _record(record),
        "problem": _problem(instance),
        "colours": COLOURS,
        "frames": frames,
        "kept": kept,
        "vehicles": vehicles,
        "distances": checked.distances.tolist(),
        "ranks": _ranks(objective, vehicles, checked.distances.tolist()),
        "stops": _base64(batch.stops, "<u2"),
        "routeSizes": _base64(batch.route_sizes, "<u2"),
        "arrivals": _base64(checked.arrivals - opens, "<f4"),
        "departures": _base64(checked.departures - opens, "<f4"),
        "ends": _base64(checked.ends - opens, "<f4"),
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
        "labels": [instance.label(stop) for stop in range(instance.customers + 1)],
        "demand": instance.demand.tolist(),
        "ready": instance.ready.tolist(),
        "due": [due if math.isfinite(due) else None for due in instance.due.tolist()],
        "service": instance.service.tolist(),
    }


def _ranks(objective: Objective, vehicles: list[int], distances: list[float]) -> list[int]:
    """Each plan's place among them, so that the player needs no objective of its own. Equal plans share a place."""
    ranks = [objective.rank(*figures) for figures in zip(vehicles, distances, strict=True)]
    places = {rank: place for place, rank in enumerate(sorted(set(ranks)))}
    return [places[rank] for rank in ranks]


def _base64(values: NDArray[Any], dtype: str) -> str:
    return base64.b64encode(values.astype(dtype).tobytes()).decode()


def _record(record: BestKnown | None) -> dict[str, float] | None:
    return {name: value for name, value in record._asdict().items() if value is not None} if record else None
