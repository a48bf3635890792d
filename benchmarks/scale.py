"""Large random instances: time to read, time and memory to solve, and the gain from a second worker."""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import edfa
from edfa.io.generator import random_table
from edfa.model.explain.hints import hints
from edfa.model.plan.unserved import impossible_stops
from edfa.model.problem.fleet_bound import fewest_vehicles
from tests.fleets import random_day


def main() -> None:
    for case in ((100, 3), (1000, 30), (6000, 10)):
        with ProcessPoolExecutor(1) as fresh:  # so that each has a peak memory of its own
            print(fresh.submit(_measure, *case).result(), flush=True)
    with ProcessPoolExecutor(1) as fresh:
        print(fresh.submit(_measure_fleet, 1000, 100, 10).result(), flush=True)
    for customers, seconds in ((100, 4), (1000, 6)):
        print(f"{customers} customers: two workers do {_gain(customers, seconds):.2f} times the work of one")


def _gain(customers: int, seconds: float) -> float:
    """Steps differ in cost from one phase to the next, so several instances are summed."""
    edfa.solve(edfa.load("R104.25"), generations=8)
    steps = {1: 0, 2: 0}
    with TemporaryDirectory() as folder:
        for seed in (1, 2, 3):
            path = Path(folder, f"{seed}.csv")
            path.write_text(random_table(customers, 0.5, 0.5, seed=seed))
            for workers in steps:
                steps[workers] += edfa.solve(edfa.load(path), seconds=seconds, workers=workers).history[-1].successors
    return steps[2] / steps[1]


def _measure(customers: int, seconds: float) -> str:
    edfa.solve(edfa.load("R104.25"), generations=8)
    with TemporaryDirectory() as folder:
        path = Path(folder, "stops.csv")
        path.write_text(random_table(customers, 0.5, 0.5, seed=1))
        began = time.perf_counter()
        # The largest is read as degrees, since great circles and a second matrix are the costliest case.
        instance = edfa.load(path) if customers < 6000 else _as_degrees(path)
        impossible_stops(instance), hints(instance), fewest_vehicles(instance)
    read = time.perf_counter()
    result = edfa.solve(instance, seconds=seconds)
    return (
        f"{customers} customers: read and checked in {read - began:.2f} s, first plan after "
        f"{result.history[0].seconds:.2f} s, a budget of {seconds} s took {time.perf_counter() - read:.2f} s for "
        f"{result.history[-1].successors:,} steps, peak {_peak_memory()}"
    )


def _measure_fleet(customers: int, vehicles: int, seconds: float) -> str:
    day = random_day(0, customers, vehicles, share=1)
    result = edfa.solve(day, seconds=seconds)
    return (
        f"{customers} customers and {vehicles} vehicles, with every rule: first plan after "
        f"{result.history[0].seconds:.2f} s, {result.history[-1].successors:,} steps in "
        f"{result.history[-1].seconds:.2f} s, peak {_peak_memory()}"
    )


def _peak_memory() -> str:
    return f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB"


def _as_degrees(path: Path) -> edfa.Instance:
    header, *rows = (line.split(",") for line in path.read_text().split())
    rows = [[name, f"{8 + float(x) / 200}", f"{50 + float(y) / 200}", *rest] for name, x, y, *rest in rows]
    path.write_text("\n".join(map(",".join, [header, *rows])))
    return edfa.load(path, coordinates="lon-lat", speed=50, time_unit="minutes")


if __name__ == "__main__":
    main()
