"""A run as the data that the player shows. Every plan in it has passed the checker."""

import base64
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from edfa.algorithms.registry import name_of
from edfa.io import samples
from edfa.model.checker import drive_all
from edfa.model.instance import Instance
from edfa.model.solution import Tour, next_stops, unpack
from edfa.plots.panels import convergence_panel, evenly, hamming_scale, map_panel, swarm_panel
from edfa.plots.style import Spec, plain
from edfa.search.algorithm import Algorithm
from edfa.search.solve import Generation, Result

_MOST_FRAMES = 300
_MOST_MEMBERS = 40_000  # over all frames


def replay(
    instance: Instance,
    history: Sequence[Generation],
    algorithm: Algorithm,
    result: Result | None = None,
    most_stops: int = 600_000,
) -> Spec:
    """`result` is None while the run goes on. Generations are skipped to keep within `most_stops`."""
    kept = [entry for entry in history if entry.swarm]
    count = min(_MOST_FRAMES, max(2, _MOST_MEMBERS // len(kept[-1].swarm or ())))
    while True:
        frames, tours = _frames(evenly(kept, count), algorithm._apart_in_arcs)
        if tours.size <= most_stops or count == 2:
            break
        count = max(2, min(len(frames) - 1, len(frames) * most_stops // tours.size))
    arrivals, distances = drive_all(instance, tours)
    vehicles = (tours < 0).sum(axis=1).tolist()
    # EDFA+ starts from one poor plan, which would squeeze its grown swarm against the axis.
    in_swarms = [plan for frame in frames if len(frame["plans"]) >= len(frames[-1]["plans"]) for plan in frame["plans"]]
    record = samples.best_known(instance)
    brightest = "brightest" if algorithm.member == "firefly" else "best"
    scale: Sequence[float]
    if algorithm._apart_in_arcs:
        title, scale, ticks = (f"Legs not shared with the {brightest}", list(range(instance.customers + 1)), Spec())
    else:
        title = f"Positions unlike the {brightest}'s (Hamming; stretched)"
        scale, ticks = hamming_scale(instance.customers)
    most_apart = max(max(frame["apart"]) for frame in frames)
    final = result.best._tour if result else tours[frames[-1]["plans"][frames[-1]["brightest"]]]
    return {
        "title": name_of(algorithm),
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
        "tours": _base64(tours, "<i2"),
        "opens": float(instance.ready[0]),
        "arrivals": _base64(arrivals - instance.ready[0], "<f4"),
        "vehicles": vehicles,
        "distances": distances.tolist(),
        "finalRoutes": unpack(final),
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


def _frames(entries: Sequence[Generation], in_arcs: bool) -> tuple[list[Spec], Tour]:
    """The frames, and the distinct plans to which they refer by number."""
    numbers: dict[bytes, int] = {}
    frames = []
    for entry in entries:
        assert entry.swarm is not None
        swarm = entry.swarm
        sequences = next_stops(swarm._tours) if in_arcs else np.abs(swarm._tours)
        frames.append(
            {
                "number": entry.number,
                "brightest": entry.brightest,
                "plans": [numbers.setdefault(tour.tobytes(), len(numbers)) for tour in swarm._tours],
                "apart": (sequences != sequences[entry.brightest]).sum(axis=1).tolist(),
                "drawnBy": swarm.drawn_by.tolist(),
                "tried": swarm.tried.tolist(),
                "inherited": [] if swarm._inherited is None else swarm._inherited.ravel().tolist(),
            }
        )
    return frames, np.frombuffer(b"".join(numbers), np.int16).reshape(len(numbers), -1)


def _base64(values: NDArray[Any], dtype: str) -> str:
    return base64.b64encode(values.astype(dtype).tobytes()).decode()
