"""At the limit of 6,000 customers: plans beside I1's, the cost of a step, and whether every algorithm ends on time."""

import threading
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import edfa
from edfa.algorithms import registry
from edfa.io.generator import random_table

_CUSTOMERS, _SECONDS = 6000, 10
# Clustering, tightness and capacity.
_KINDS = {
    "half clustered, short routes": (0.5, 0.5, 200),
    "scattered, tight windows": (0.0, 0.9, 200),
    "half clustered, long routes": (0.5, 0.5, 1000),
}


def main() -> None:
    for name in registry.entries():
        edfa.solve(edfa.load("R104.25"), name, generations=8)
    print_plans()
    small, large = _step_cost(600), _step_cost(_CUSTOMERS)
    print(f"\nA step takes {small * 1e6:.1f} µs among 600 customers, and {large * 1e6:.1f} µs among {_CUSTOMERS:,}.\n")
    print("| algorithm | instance | a budget of 1 s takes | Stop takes |\n|---|---|---|---|")
    for title, instance in (("2,000 in one route", _one_route(2000)), ("6,000", _generated(_CUSTOMERS, 0.5, 0.5, 200))):
        for name in registry.entries():
            print(f"| {name} | {title} | {_time_taken(instance, name):.2f} s | {_time_to_stop(instance, name):.2f} s |")


def print_plans() -> None:
    print("\n| instance | solver | seconds | vehicles | distance | against I1 |\n|---|---|---|---|---|---|")
    for title, kind in _KINDS.items():
        _compare(title, _generated(_CUSTOMERS, *kind))


def _generated(customers: int, clustering: float, tightness: float, capacity: int) -> edfa.Instance:
    with TemporaryDirectory() as folder:
        path = Path(folder, "stops.csv")
        path.write_text(random_table(customers, clustering, tightness, seed=2))
        return edfa.load(path, capacity=capacity)


def _one_route(customers: int) -> edfa.Instance:
    points, none = np.random.default_rng(1).uniform(0, 100, (customers + 1, 2)), np.zeros(customers + 1)
    return edfa.Instance.from_coordinates(
        "one route", points, demand=none, ready=none, due=none + np.inf, service=none, capacity=np.inf
    )


def _compare(title: str, instance: edfa.Instance) -> None:
    baseline = edfa.solve(instance, "I1").history[-1]
    runs = [
        ("I1", baseline),
        ("EDFA+", edfa.solve(instance, seconds=_SECONDS).history[-1]),
        ("PyVRP", edfa.solve(instance, "PyVRP", seconds=_SECONDS).history[-1]),
        ("EDFA+, stopped in a run of 60 s", _stopped_after(instance, max(baseline.seconds, 1))),
    ]
    for solver, end in runs:
        figures = f"{end.seconds:.1f} | {end.vehicles} | {end.distance:,.0f}"
        print(f"| {title} | {solver} | {figures} | {end.distance / baseline.distance - 1:+.1%} |", flush=True)
    # A route goes out to its farthest customer and back, and that one is no nearer than its load is on average.
    floor = 2 * (instance.distance[0] * instance.demand).sum() / instance.capacity
    print(f"| {title} | no plan is below | | | {floor:,.0f} | {floor / baseline.distance - 1:+.1%} |")


def _stopped_after(instance: edfa.Instance, seconds: float) -> edfa.Generation:
    stop = threading.Event()
    threading.Timer(seconds, stop.set).start()
    return edfa.solve(instance, seconds=60, stop=stop).history[-1]


def _step_cost(customers: int) -> float:
    """In the second half of a walk with as many steps for each customer, so at the same temperatures."""
    marks: list[tuple[float, int]] = []
    edfa.solve(
        _generated(customers, 0.5, 0.5, 200),
        "EDFA+:population=1,fleet_patience=0",
        successors=300 * customers,
        on_generation=lambda generation: marks.append((time.process_time(), generation.successors)),
    )
    (began, first), (ended, last) = marks[len(marks) // 2], marks[-1]
    return (ended - began) / (last - first)


def _time_taken(instance: edfa.Instance, name: str) -> float:
    began = time.perf_counter()
    edfa.solve(instance, name, seconds=1)
    return time.perf_counter() - began


def _time_to_stop(instance: edfa.Instance, name: str) -> float:
    """From a request half a second into the run."""
    stop, began = threading.Event(), time.perf_counter()
    threading.Timer(0.5, stop.set).start()
    edfa.solve(instance, name, seconds=60, stop=stop)
    return max(time.perf_counter() - began - 0.5, 0)


if __name__ == "__main__":
    main()
