"""A run as the data that the player shows. Every plan in it has passed the checker."""

import base64
from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray

from edfa.io import samples
from edfa.model.batch import Batch, check_batch
from edfa.model.instance import Instance
from edfa.model.objective import Objective
from edfa.plots.panels import convergence_panel, evenly, hamming_scale, map_panel, swarm_panel
from edfa.plots.style import Spec, plain
from edfa.search.history import Generation
from edfa.search.result import SearchResult
from edfa.search.solve import Solver
from edfa.search.swarm import DistinctPlans, hamming_distances, inheritance_of, leg_distances

_MOST_FRAMES = 300
_MOST_MEMBERS = 40_000  # over all frames


def replay(solver: Solver, result: SearchResult | None = None, most_stops: int = 600_000) -> Spec:
    """`result` is None while the run goes on. Generations are skipped to keep within `most_stops`.

    `assets/types.js` describes what this returns.
    """
    instance, algorithm, objective = solver.instance, solver.algorithm, solver.objective
    history = result.history if result else list(solver.history)
    frames, batch = _frames_within(history, algorithm._apart_in_legs, most_stops // instance.customers)
    distances, arrivals = check_batch(instance, batch)
    vehicles = batch.vehicles.tolist()
    # EDFA+ starts from one poor plan, which would squeeze its grown swarm against the axis.
    in_swarms = [plan for frame in frames if len(frame["plans"]) >= len(frames[-1]["plans"]) for plan in frame["plans"]]
    record = samples.best_known(instance, objective.name)
    brightest = "brightest" if algorithm.member == "firefly" else "best"
    scale: Sequence[float]
    if algorithm._apart_in_legs:
        title, scale, ticks = (f"Legs not shared with the {brightest}", list(range(instance.customers + 1)), Spec())
    else:
        title = f"Positions unlike the {brightest}'s (Hamming; stretched)"
        scale, ticks = hamming_scale(instance.customers)
    most_apart = max(max(frame["apart"]) for frame in frames)
    assert history[-1].swarm is not None
    final = result.best if result else history[-1].swarm[history[-1].brightest]
    return {
        "title": solver.name,
        "member": algorithm.member,
        "brightest": brightest,
        "stopReason": result.stop_reason if result else None,
        "seconds": history[-1].seconds,
        "bestKnown": record._asdict() if record else None,
        "units": {"clock": instance.units.clock, "distance": instance.units.distance},
        "x": instance.plane[:, 0].tolist(),
        "y": instance.plane[:, 1].tolist(),
        "labels": [stop_label(instance, stop) for stop in range(instance.customers + 1)],
        "apartScale": scale,
        "ceiling": distances[in_swarms].max(),
        "frames": frames,
        "stops": _base64(batch.stops, "<u2"),
        "routeSizes": _base64(batch.route_sizes, "<u2"),
        "opens": float(instance.ready[0]),
        "arrivals": _base64(arrivals - instance.ready[0], "<f4"),
        "vehicles": vehicles,
        "distances": distances.tolist(),
        "countedVehicles": [objective.counted_vehicles(number) for number in vehicles],
        "ranks": _ranks(objective, vehicles, distances.tolist()),
        "finalRoutes": final.routes,
        "figures": {
            "map": map_panel(instance, max(vehicles)),
            "swarm": swarm_panel(title, scale[most_apart], ticks, distances[in_swarms].tolist()),
            "convergence": convergence_panel(history, record),
        },
    }


def stop_label(instance: Instance, stop: int) -> str:
    show = instance.units.time_text
    window = f"{show(instance.ready.item(stop))} to {show(instance.due.item(stop))}"
    if not stop:
        return f"<b>Depot</b><br>open {window}"
    return f"<b>Stop {plain(instance.label(stop))}</b><br>demand {instance.demand.item(stop):.10g}<br>window {window}"


def _frames_within(history: Sequence[Generation], in_legs: bool, most_plans: int) -> tuple[list[Spec], Batch]:
    """As many frames as `most_plans` allows, and the distinct plans to which they refer by number."""
    kept = [entry for entry in history if entry.swarm]
    count = min(_MOST_FRAMES, max(2, _MOST_MEMBERS // len(kept[-1].swarm or ())))
    while True:
        plans = DistinctPlans()
        frames = [_frame(entry, plans, in_legs) for entry in evenly(kept, count)]
        if len(plans) <= most_plans or count == 2:
            return frames, plans.batch()
        count = max(2, min(len(frames) - 1, len(frames) * most_plans // len(plans)))


def _frame(entry: Generation, plans: DistinctPlans, in_legs: bool) -> Spec:
    swarm = entry.swarm
    assert swarm is not None
    return {
        "number": entry.number,
        "brightest": entry.brightest,
        "plans": plans.number(swarm),
        "apart": leg_distances(swarm, entry.brightest) if in_legs else hamming_distances(swarm, entry.brightest),
        "drawnBy": swarm.drawn_by.tolist(),
        "tried": swarm.tried.tolist(),
        "inherited": inheritance_of(swarm),
    }


def _ranks(objective: Objective, vehicles: list[int], distances: list[float]) -> list[int]:
    """Each plan's place among them, so that the player needs no objective of its own. Equal plans share a place."""
    ranks = [objective.rank(*figures) for figures in zip(vehicles, distances, strict=True)]
    places = {rank: place for place, rank in enumerate(sorted(set(ranks)))}
    return [places[rank] for rank in ranks]


def _base64(values: NDArray[Any], dtype: str) -> str:
    return base64.b64encode(values.astype(dtype).tobytes()).decode()
