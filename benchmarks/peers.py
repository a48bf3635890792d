"""EDFA+ beside PyVRP: one core each, the same CPU time. Without instances, it runs every row of docs/benchmarks.md."""

import argparse
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from scipy.stats import wilcoxon

import edfa
from benchmarks import largest
from edfa._kernels.clock import clock
from edfa.io import samples
from edfa.io.parse.plans import parse_plan
from edfa.io.records import BestKnown, records_by_name
from edfa.search.history import Generation

Cost = tuple[int, float]  # vehicles, or 0 where they do not count, and distance

_USUAL_SOLVERS = ("EDFA+", "PyVRP")
_REPORTED = (2, 5, 9)  # of each class of Gehring and Homberger's; tuning uses 1, 4 and 7


class Row(NamedTuple):
    title: str
    sources: list[str]
    seconds: float
    solvers: tuple[str, ...] = _USUAL_SOLVERS
    objective: str = "vehicles"
    rounding: str | None = None  # None leaves it to the file


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="*", help="folders, files, names, classes, or sets such as 'solomon'")
    parser.add_argument("--seconds", type=float, default=10, help="for those instances")
    parser.add_argument("--solvers", nargs="+", default=_USUAL_SOLVERS, help="likewise")
    parser.add_argument("--by-distance", type=Path, help="a folder that holds cvrp_x and vrptw_dimacs, to add as rows")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=2, help="runs at a time; at most the number of cores")
    parser.add_argument("--stop-early", action="store_true", help="save time: end a run that matches the best known")
    options = parser.parse_args()
    rows = _usual_rows()
    if sources := [source for name in options.instances for source in _expand(name)]:
        rows = [Row(f"{len(sources)} instances", sources, options.seconds, tuple(options.solvers))]
    if options.by_distance:
        rows += _distance_rows(options.by_distance)
    lines = []
    solvers = {solver for row in rows for solver in row.solvers}
    with ProcessPoolExecutor(options.jobs, initializer=_prepare, initargs=(solvers,)) as pool:
        for row in rows:
            lines += _measure(pool, row, options.seed, options.stop_early)
    print("\n| instances | seconds | solver | vehicles over | gap | matched | the first wins, loses | p |")
    print("|---" * 8 + "|", *lines, sep="\n")
    if not options.instances:
        largest.print_plans()


def _usual_rows() -> list[Row]:
    def reported(hundreds: int) -> list[str]:
        return [f"{kind}_{hundreds}_{number}" for kind in samples.CLASSES for number in _REPORTED]

    return [
        Row("56 Solomon", samples.members("solomon"), 2),
        Row("56 Solomon", samples.members("solomon"), 10),
        Row("18 of 400 customers", reported(4), 20),
        Row("18 of 1,000 customers", reported(10), 60, (*_USUAL_SOLVERS, "EDFA+:population=1")),
    ]


def _distance_rows(folder: Path) -> list[Row]:
    return [
        Row("set X", _expand(str(folder / "cvrp_x")), 10, objective="distance"),
        Row("DIMACS", _expand(str(folder / "vrptw_dimacs")), 20, objective="distance", rounding="tenths"),
    ]


def _expand(name: str) -> list[str]:
    if members := samples.members(name):
        return members
    return (
        sorted(str(path) for path in Path(name).iterdir() if path.suffix in (".txt", ".vrp") and path.stem != "LICENSE")
        if Path(name).is_dir()
        else [name]
    )


def _prepare(solvers: set[str]) -> None:
    for solver in solvers:
        edfa.solve(edfa.load("R104.25"), solver, generations=8)
    clock.now = time.process_time  # type: ignore[method-assign]  # budgets in CPU time ignore other load


def _measure(pool: ProcessPoolExecutor, row: Row, seed: int, stop_early: bool) -> list[str]:
    """Prints each run, and returns the table's line for each solver."""
    records = [_record(row, source) for source in row.sources]
    runs = [
        (source, solver, pool.submit(_run, row, source, solver, seed, record if stop_early else None))
        for source, record in zip(row.sources, records, strict=True)
        for solver in row.solvers
    ]
    costs: dict[str, list[Cost]] = {solver: [] for solver in row.solvers}
    for source, solver, run in runs:
        vehicles, distance = run.result()
        costs[solver].append((vehicles, distance))
        print(f"{Path(source).stem:11} {row.seconds:3g} s  {solver:20} {vehicles or '':4} {distance:12.2f}", flush=True)
    first = costs[row.solvers[0]]
    return [
        f"| {row.title} | {row.seconds:g} | {solver} | {_against_records(own, records)} | {_duel(first, own)} |"
        for solver, own in costs.items()
    ]


def _load(row: Row, source: str) -> edfa.Instance:
    return edfa.load(source, rounding=row.rounding) if row.rounding else edfa.load(source)


def _record(row: Row, source: str) -> BestKnown | None:
    """By distance alone, it is that of the plan beside the instance, as our checker measures it."""
    if row.objective == "vehicles":
        return records_by_name().get(Path(source).stem.upper())
    instance = _load(row, source)
    report = parse_plan(Path(source).with_suffix(".sol").read_bytes(), instance).check(instance)
    if not report.feasible:
        raise SystemExit(f"The checker refuses the published plan for {source}: {report}")
    return BestKnown(None, report.distance)


def _run(row: Row, source: str, solver: str, seed: int, enough: BestKnown | None) -> Cost:
    matched = threading.Event()

    def cost_of(found: Generation | edfa.Solution) -> Cost:
        return found.vehicles if row.objective == "vehicles" else 0, round(found.distance, 2)

    def watch(generation: Generation) -> None:
        if enough and cost_of(generation) <= (enough.vehicles or 0, enough.distance + 0.001):
            matched.set()

    instance = _load(row, source)
    result = edfa.solve(
        instance, solver, objective=row.objective, seed=seed, seconds=row.seconds, on_generation=watch, stop=matched
    )
    return cost_of(result.best)


def _against_records(costs: list[Cost], records: list[BestKnown | None]) -> str:
    """The gap is the mean excess distance over the best known, where the fleet equals it."""
    over, gaps, matched = 0, [], 0
    for (vehicles, distance), record in zip(costs, records, strict=True):
        if record is None:
            continue
        over += vehicles - (record.vehicles or 0)
        if vehicles == (record.vehicles or 0):
            gaps.append(distance / record.distance - 1)
            matched += distance < record.distance + 0.011
    return f"{over} | {fmean(gaps):.2%} on {len(gaps)} | {matched}" if gaps else f"{over} | | "


def _duel(first: list[Cost], other: list[Cost]) -> str:
    """Wins and losses, and Wilcoxon's p for the relative differences. A vehicle outweighs any distance."""
    margins = [
        theirs[0] - ours[0] or theirs[1] / ours[1] - 1
        for ours, theirs in zip(first, other, strict=True)
        if ours != theirs
    ]
    if not margins:
        return " | "
    wins = sum(margin > 0 for margin in margins)
    return f"{wins}, {len(margins) - wins} | {wilcoxon(margins).pvalue:.2g}"


if __name__ == "__main__":
    main()
