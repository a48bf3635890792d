"""Check a plan against an instance, and list every rule that it breaks."""

import argparse

from edfa.cli.common import say, warn
from edfa.cli.reading import add_instance_arguments, add_plan_arguments, add_reading_arguments, read_instance, read_plan
from edfa.model.plan.unserved import impossible_stops
from edfa.model.problem.geometry import ROUNDINGS
from edfa.model.words import counted, listing


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_instance_arguments(parser)
    parser.add_argument("solution", help="The plan: a .sol file, or a table with the columns vehicle and stop.")
    add_plan_arguments(parser)
    add_reading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    # Unservable stops stay in, since a plan that visits one breaks a rule there.
    instance = read_instance(options.instance, options, skip_unservable=False)
    plan = read_plan(options.solution, instance, options)
    may_omit = list(impossible_stops(instance)) if options.skip_unservable else []
    report = plan.check(instance, may_omit)
    if omitted := plan.omitted(may_omit):
        warn(f"The plan leaves out {listing(instance.label(stop) for stop in omitted)}, which no vehicle can serve.")
    verdict = "Feasible" if report.feasible else "Not feasible"
    distance = f"{report.distance:.2f} {instance.units.distance}".rstrip()
    figures = f"{counted(report.vehicles, 'vehicle')}, distance {distance}"
    print(f"{verdict}: {figures}{f', cost {report.cost:.2f}' if instance.has_costs else ''}")
    optional = (stop for stop in range(1, instance.customers + 1) if not instance.rules.needs[stop].is_required)
    if unserved := plan.omitted(optional):
        say(f"Not served: {listing(map(instance.label, unserved))}.")
    if unit := plan.unit_of_stated_cost(report):
        say(f"That is its stated cost of {plan.stated_cost:.10g}{'' if unit == 1 else f', in units of {unit:g}'}.")
    for violation in report.violations:
        print(violation)
    if rounding := plan.rounding_that_fits(instance, report, may_omit):
        cost = "" if plan.stated_cost is None else f" and has its stated cost of {plan.stated_cost:.10g}"
        say(f"With distances {ROUNDINGS[rounding][1]}, it is feasible{cost}. Give --rounding {rounding}.")
    return 0 if report.feasible else 1
