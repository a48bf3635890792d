"""Find routes for one instance. Ctrl-C stops the search and keeps its best plan."""

import argparse
import json
import threading
from collections.abc import Callable
from pathlib import Path

from edfa._kernels.jit import COMPILING, clock
from edfa.algorithms import registry
from edfa.cli.common import add_setting, require_writable, say, show_progress, stop_on_interrupt, write_file
from edfa.cli.reading import add_reading_arguments, read_instance
from edfa.io import samples
from edfa.io.parse.sol import sol_text
from edfa.io.write import exports
from edfa.model.errors import InputError
from edfa.search.budget import LIMITS, Budget
from edfa.search.run import SEED, WORKERS
from edfa.search.settings import settings_of
from edfa.search.solve import Result, Solver

_WRITERS: dict[str, Callable[[Result], str]] = {
    ".csv": exports.schedule_csv,
    ".html": exports.route_sheets,
    ".geojson": exports.geojson,
    ".json": lambda result: json.dumps(exports.summary(result)) + "\n",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("instance", help="A file, or a bundled instance such as R101 or R101.25.")
    parser.add_argument(
        "--algorithm",
        default=registry.DEFAULT,
        metavar="NAME",
        help="A name from the list below, with any settings: HR-OF:gamma=0.9,population=20 (default: %(default)s)",
    )
    add_setting(parser, SEED, 1)
    for limit in LIMITS:
        add_setting(parser, limit)
    add_setting(parser, WORKERS, 1)
    parser.add_argument("--out", type=Path, metavar="FILE", help=f"Save the plan as .sol, {', '.join(_WRITERS)}.")
    parser.add_argument("--json", action="store_true", help="Print the result as one JSON object.")
    add_reading_arguments(parser)
    parser.epilog = _algorithm_list()


def run(options: argparse.Namespace) -> int:
    algorithm = registry.resolve(options.algorithm)
    require_writable(options.out)
    budget = Budget(options.generations, options.seconds, options.successors)
    instance = read_instance(options.instance, options)
    if options.out and options.out.suffix.lower() == ".geojson" and not instance.units.geographic:
        raise InputError("GeoJSON needs stops with latitude and longitude.")
    solver = Solver(instance, algorithm, registry.name_of(algorithm), options.seed, budget)
    finished = threading.Event()
    reporter = threading.Thread(target=_report_progress, args=(solver, finished))
    reporter.start()
    try:
        with stop_on_interrupt() as stop:
            result = solver.run(options.workers, stop)
    finally:
        finished.set()
        reporter.join()
    print(json.dumps(exports.summary(result)) if options.json else _describe(result))
    for warning in result.warnings:
        say(warning)
    if options.out:
        writer = _WRITERS.get(options.out.suffix.lower())
        write_file(options.out, writer(result) if writer else sol_text(result.best))
    return 0 if result.within_fleet else 1


def _report_progress(solver: Solver, finished: threading.Event) -> None:
    explained = False
    while not finished.wait(0.25):
        if clock.halted_for() > 1.5 and not explained:
            say(COMPILING)
            explained = True
        if solver.history:
            last = solver.history[-1]
            show_progress(f"generation {last.number}: {last.vehicles} vehicles, distance {last.distance:.2f}")
    show_progress("")


def _describe(result: Result) -> str:
    instance, best = result.instance, result.best
    lines = [
        f"{instance.name}, {result.algorithm}, seed {result.seed}: {best.vehicles} vehicles, "
        f"distance {best.distance:.2f} {instance.units.distance}".rstrip(),
        f"Stopped at generation {result.history[-1].number}, after {result.seconds:.2f} s: {result.stop_reason}.",
        f"Distances: {instance.units.rule}.",
    ]
    if record := samples.best_known(instance):
        lines.append(f"Best known: {record.vehicles} vehicles, distance {record.distance:.2f}.")
    for vehicle, route in enumerate(exports.summary(result)["routes"], start=1):
        lines.append(f"Vehicle {vehicle}: {' '.join(route)}")
    return "\n".join(lines)


def _algorithm_list() -> str:
    lines, kinds = ["algorithms and their settings:"], set()
    for name, entry in registry.entries().items():
        lines.append(f"  {name}: {entry.summary}")
        if type(entry.algorithm) not in kinds:
            kinds.add(type(entry.algorithm))
            for rule in settings_of(entry.algorithm):
                lines.append(f"      {rule.name}={getattr(entry.algorithm, rule.name)} ({rule.allowed()})")
    return "\n".join(lines).replace("%", "%%")
