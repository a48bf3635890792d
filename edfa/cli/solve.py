"""Find routes for one instance. Ctrl-C stops the search and keeps its best plan."""

import argparse
import json
import re
import threading
from pathlib import Path

from edfa._kernels.clock import clock, compiling_message
from edfa.algorithms import registry
from edfa.cli.algorithm_files import file_of, with_registered_name
from edfa.cli.common import add_setting, printing_the_log, say, show_progress, stop_on_interrupt, warn
from edfa.cli.reading import add_instance_arguments, add_plan_arguments, add_reading_arguments, read_instance, read_plan
from edfa.io.records import best_known
from edfa.io.write.saving import WRITERS, require_no_input, require_savable, require_writable, save
from edfa.io.write.summary import summary_json
from edfa.model.explain.paths import basis_text
from edfa.model.explain.unserved_text import reason_line
from edfa.model.plan.objective import OBJECTIVES
from edfa.model.plan.trip import Trip, break_place
from edfa.model.plan.unserved import blocking_stops, unserved_stops
from edfa.model.problem.instance import Instance
from edfa.model.problem.vehicles import vehicle_text
from edfa.model.words import counted, listing
from edfa.search.budget import LIMITS, Budget
from edfa.search.result import SearchResult, changes_of, forgone_text, margin_text, not_served_first
from edfa.search.run import OBJECTIVE, SEED, WORKERS
from edfa.search.settings import settings_of
from edfa.search.solve import Solver

_MOST_UNSERVED = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_instance_arguments(parser)
    parser.add_argument(
        "--algorithm",
        default=registry.DEFAULT,
        metavar="NAME",
        help="A name from below or a .py file. Settings may follow, as in HR-OF:gamma=0.9 (default: %(default)s)",
    )
    add_setting(parser, OBJECTIVE)
    parser.add_argument(
        "--start-from",
        metavar="PLAN",
        help="Improve this plan: a .sol file, or a table with the columns vehicle and stop. Broken rules are repaired. "
        "Vehicles keep their names, and a stop changes vehicle only for a real gain.",
    )
    add_plan_arguments(parser)
    add_setting(parser, SEED, 1)
    for limit in LIMITS:
        add_setting(parser, limit)
    add_setting(parser, WORKERS, 1)
    parser.add_argument("--out", type=Path, metavar="FILE", help=f"Save the plan as {', '.join(WRITERS)}.")
    parser.add_argument("--json", action="store_true", help="Print the result as one JSON object.")
    add_reading_arguments(parser)
    parser.epilog = _algorithm_list()


def run(options: argparse.Namespace) -> int:
    algorithm = registry.resolve(with_registered_name(options.algorithm))
    if options.out:
        require_writable(options.out)
        require_no_input(options.out, [options.start_from, file_of(options.algorithm)])
    budget = Budget(options.generations, options.seconds, options.successors)
    instance = read_instance(options.instance, options, say_warnings=False)  # They are printed with the result.
    if options.out:
        require_savable(instance, options.out)
    start = None if options.start_from is None else read_plan(options.start_from, instance, options)
    if blocking_stops(instance):  # There will be no result, and a warning may name the cause.
        for warning in instance.warnings:
            warn(warning)
    solver = Solver(instance, algorithm, registry.name_of(algorithm), options.seed, budget, options.objective, start)
    finished = threading.Event()
    reporter = threading.Thread(target=_report_progress, args=(solver, finished))
    reporter.start()
    try:
        with stop_on_interrupt() as stop, printing_the_log():
            result = solver.run(options.workers, stop)
    finally:
        finished.set()
        reporter.join()
    try:
        if options.out:  # Save first, since printing may fail.
            with printing_the_log():
                save(result, options.out)
    finally:
        _print_result(result, options.json)
    misses_required = any(instance.rules.needs[stop].is_required for stop in result.best.unserved)
    return 0 if result.within_fleet and not misses_required else 1


def _print_result(result: SearchResult, as_json: bool) -> None:
    try:
        print(summary_json(result).rstrip() if as_json else _result_text(result), flush=True)
    finally:  # Warn even if the program that read the output, such as `head`, has ended.
        for warning in result.warnings:
            warn(warning)


def _report_progress(solver: Solver, finished: threading.Event) -> None:
    explained = False
    while not finished.wait(0.25):
        if clock.halted_for() > 1.5 and not explained:
            say(compiling_message(solver.instance))
            explained = True
        if solver.history:
            last = solver.history[-1]
            show_progress(f"generation {last.number}: {last.vehicles} vehicles, distance {last.distance:.2f}")
    show_progress("")


def _result_text(result: SearchResult) -> str:
    instance, best = result.instance, result.best
    lines = [
        f"{instance.name}, {result.algorithm}, seed {result.seed}: {not_served_first(result)}"
        f"{counted(best.vehicles, 'vehicle')}, distance {best.distance:.2f} {instance.units.distance}".rstrip()
        + (f", cost {best.cost:.2f}" if instance.has_costs else ""),
        f"Stopped at generation {result.history[-1].number}, after {result.seconds:.2f} s: {result.stop_reason}.",
        f"Distances: {instance.units.rule}. {basis_text(instance)}",
    ]
    if result.objective != "vehicles":
        lines.append(f"Objective: {OBJECTIVES[result.objective]}.")
    if margin := margin_text(result):
        lines.append(margin)
    if record := best_known(instance, result.objective):
        lines.append(f"Best known: {record}.")
    lines += [f"{_route_heading(instance, trip)}: {' '.join(map(_id_text, trip.stops))}" for trip in result.trips]
    unserved = [f"Not served: {reason_line(instance, one)}" for one in unserved_stops(instance, best)]
    lines += unserved[:_MOST_UNSERVED]
    if len(unserved) > _MOST_UNSERVED:
        lines.append(f"{len(unserved) - _MOST_UNSERVED} more are not served. --json and --out list them all.")
    if (changes := changes_of(result)) is not None:
        lines += [changes.summary(), *changes.lines(), *filter(None, [forgone_text(result)])]
        if changes.vehicles:
            lines.append(f"Print again for {listing(map(vehicle_text, changes.vehicles), 50)}.")
    return "\n".join(lines)


def _route_heading(instance: Instance, trip: Trip) -> str:
    facts, show = [trip.driver] if trip.driver else [], instance.units.time_text
    if instance.units.clock:
        facts.append(f"{show(trip.departure // 1)} to {show(trip.end // 1)}")
    if trip.rest:
        facts.append(f"break at {show(trip.rest.start // 1)}{break_place(trip)}")
    if len(instance.depots) > 1:
        facts.append(f"from {trip.visits[0].id}")
    return vehicle_text(trip.vehicle) + (f" ({', '.join(facts)})" if facts else "")


def _id_text(stop: str) -> str:
    """Quote an id that has a space in it, so that it does not look like two ids."""
    return json.dumps(stop, ensure_ascii=False) if re.search(r'[\s"]', stop) or not stop.isprintable() else stop


def _algorithm_list() -> str:
    lines, kinds = ["algorithms and their settings:"], set()
    for name, entry in registry.entries().items():
        lines.append(f"  {name}: {entry.summary}")
        if type(entry.algorithm) not in kinds:
            kinds.add(type(entry.algorithm))
            for rule in settings_of(entry.algorithm):
                lines.append(f"      {rule.name}={getattr(entry.algorithm, rule.name)} ({rule.allowed()})")
    return "\n".join(lines).replace("%", "%%")
