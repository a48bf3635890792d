"""EDFA+ beside PyVRP on real fleets: folders of PyVRP's instances, each with its best-known plan as a .sol file.

Each run has one core and the same CPU time. Every second instance of a folder, by name, was used for tuning.
"""

import argparse
import math
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import fmean

import edfa
from edfa._kernels.clock import clock
from edfa.io.parse.plans import parse_plan

_PYVRP = "PyVRP"  # with its own reader, which is its best shot; "PyVRP:" goes through ours
_LONGEST_LEG = 10**7  # PyVRP 0.14 never returns on the legs of 2**44 by which its reader forbids a visit


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds a folder for each family")
    parser.add_argument("--families", nargs="+", default=["hfvrp", "sdvrptw", "mdvrptw", "pcvrptw"])
    parser.add_argument("--half", choices=["tuning", "other"], help="only that half of the instances")
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--solvers", nargs="+", default=["EDFA+", _PYVRP])
    parser.add_argument("--jobs", type=int, default=2, help="runs at a time; at most the number of cores")
    options = parser.parse_args()
    halves = {
        path: "other" if place % 2 else "tuning"
        for family in options.families
        for place, path in enumerate(sorted((options.folder / family).glob("*.vrp")))
    }
    paths = [path for path, half in halves.items() if options.half in (None, half)]
    tasks = [(path, solver, options.seconds, options.seed) for path in paths for solver in options.solvers]
    known = {path: _best_known_cost(path) for path in paths}
    edfa.solve(edfa.load(paths[0]), successors=20_000)  # so that the workers need not compile
    gaps = {}
    with ProcessPoolExecutor(options.jobs, initializer=_count_cpu_time) as pool:
        for (path, solver, *_), cost in zip(tasks, pool.map(_cost, tasks), strict=True):
            gap = gaps[path, solver] = cost / known[path] - 1
            print(f"{path.parent.name:8} {path.stem:11} {solver:24} {gap:7.2%}", flush=True)
    print("\n| family | solver | all | tuning half | other half |\n|---|---|---|---|---|")
    for family in options.families:
        for solver in options.solvers:
            own = [path for path in paths if path.parent.name == family]
            groups = [
                [gaps[path, solver] for path in own if half in (None, halves[path])]
                for half in (None, "tuning", "other")
            ]
            print(f"| {family} | {solver} | {' | '.join(map(_mean_text, groups))} |")


def _count_cpu_time() -> None:
    clock.now = time.process_time  # type: ignore[method-assign]  # budgets in CPU time ignore other load


def _mean_text(gaps: list[float]) -> str:
    found = [gap for gap in gaps if gap < math.inf]
    failures = f", no plan on {len(gaps) - len(found)}" if len(found) < len(gaps) else ""
    return (f"{fmean(found):.2%}" if found else "-") + failures


def _best_known_cost(path: Path) -> float:
    """By our checker, which must find the published plan feasible, at the cost that it states."""
    instance = edfa.load(path)
    published = parse_plan(path.with_suffix(".sol").read_bytes(), instance)
    known = published.check(instance)
    if not known.feasible or published.unit_of_stated_cost(known) is None:
        raise SystemExit(f"{path.stem} states the cost {published.stated_cost}, but the checker found {known}.")
    return known.cost


def _cost(task: tuple[Path, str, float, int]) -> float:
    """By our checker, for both solvers."""
    path, solver, seconds, seed = task
    instance = edfa.load(path)
    if solver == _PYVRP:
        routes = _pyvrp_routes(path, seconds, seed)
        report = edfa.check(instance, routes.values(), driven_by=list(routes))
    else:
        edfa.solve(instance, solver, successors=3000)  # loads the machine code
        best = edfa.solve(instance, solver, seconds=seconds, seed=seed).best
        report = edfa.check(instance, best.routes, driven_by=best.driven_by)
    return report.cost if report.feasible else math.inf


def _pyvrp_routes(path: Path, seconds: float, seed: int) -> dict[int, list[int]]:
    """By the number of the vehicle."""
    import pyvrp

    warnings.simplefilter("ignore")
    data = pyvrp.read(path, "dimacs" if path.parent.name == "pcvrptw" else "exact")
    data = data.replace(
        distance_matrices=[matrix.clip(max=_LONGEST_LEG) for matrix in data.distance_matrices()],
        duration_matrices=[matrix.clip(max=_LONGEST_LEG) for matrix in data.duration_matrices()],
    )
    end = time.process_time() + seconds
    best = pyvrp.solve(data, lambda _: time.process_time() > end, seed, False).best
    spare = [iter(kind.name.split(",")) for kind in data.vehicle_types()]  # its reader lists the vehicles there
    return {
        int(next(spare[route.vehicle_type()])) + 1: [visit.idx + 1 for visit in route if visit.is_client()]
        for route in best.routes()
    }


if __name__ == "__main__":
    main()
