"""EDFA+ beside PyVRP on a folder of instances: one core each, the same CPU time, fewest vehicles then distance."""

import argparse
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import edfa
from edfa._kernels.clock import clock
from edfa.io import samples
from edfa.io.records import records_by_name
from edfa.search.history import Generation

Cost = tuple[int, float]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+", help="folders, files, names, classes, or sets such as 'solomon'")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--solvers", nargs="+", default=["EDFA+", "PyVRP"])
    parser.add_argument("--jobs", type=int, default=2, help="runs at a time; at most the number of cores")
    parser.add_argument("--stop-early", action="store_true", help="save time: end a run that matches the best known")
    options = parser.parse_args()
    sources = [source for name in options.instances for source in _expand(name)]
    tasks = [
        (source, solver, options.seconds, options.seed, options.stop_early)
        for source in sources
        for solver in options.solvers
    ]
    costs: dict[str, dict[str, Cost]] = {solver: {} for solver in options.solvers}
    with ProcessPoolExecutor(options.jobs, initializer=_prepare, initargs=(options.solvers,)) as pool:
        for (source, solver, *_), (vehicles, distance) in zip(tasks, pool.map(_run, tasks), strict=True):
            costs[solver][Path(source).stem.upper()] = (vehicles, round(distance, 2))
            print(f"{Path(source).stem:10} {solver:8} {vehicles:4} {distance:12.3f}", flush=True)
    print("\n| solver | vehicles | distance | gap | best known matched |\n|---|---|---|---|---|")
    for solver, found in costs.items():
        print(f"| {solver} | {_summary(found)} |")
    first, *others = options.solvers
    for other in others:
        behind = [name for name, cost in costs[first].items() if cost > costs[other][name]]
        ahead = sum(cost < costs[other][name] for name, cost in costs[first].items())
        print(f"\n{first} is ahead of {other} on {ahead}, and behind on {len(behind)}: {', '.join(behind)}")


def _expand(name: str) -> list[str]:
    if members := samples.members(name):
        return members
    return (
        sorted(str(path) for path in Path(name).iterdir() if path.suffix in (".txt", ".vrp") and path.stem != "LICENSE")
        if Path(name).is_dir()
        else [name]
    )


def _prepare(solvers: list[str]) -> None:
    for solver in solvers:
        edfa.solve(edfa.load("R104.25"), solver, generations=8)
    clock.now = time.process_time  # type: ignore[method-assign]  # budgets in CPU time ignore other load


def _run(task: tuple[str, str, float, int, bool]) -> Cost:
    source, solver, seconds, seed, stop_early = task
    record, matched = records_by_name().get(Path(source).stem.upper()), threading.Event()

    def watch(generation: Generation) -> None:
        if (
            stop_early
            and record
            and (generation.vehicles, generation.distance - 0.005) <= (record.vehicles, record.distance)
        ):
            matched.set()

    best = edfa.solve(edfa.load(source), solver, seconds=seconds, seed=seed, on_generation=watch, stop=matched).best
    return best.vehicles, best.distance


def _summary(found: dict[str, Cost]) -> str:
    """The gap is the mean excess distance over the best known, where the fleet equals it."""
    records = records_by_name()
    pairs = [
        (cost[1], records[name].distance)
        for name, cost in found.items()
        if name in records and cost[0] == records[name].vehicles
    ]
    gap = f"{sum(ours / record - 1 for ours, record in pairs) / len(pairs):.3%} on {len(pairs)}" if pairs else "-"
    vehicles, distance = (sum(column) for column in zip(*found.values(), strict=True))
    return f"{vehicles} | {distance:,.0f} | {gap} | {sum(ours < record + 0.011 for ours, record in pairs)}"


if __name__ == "__main__":
    main()
