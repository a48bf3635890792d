"""Check a plan against an instance, and list every rule that it breaks."""

import argparse

from edfa.cli.reading import add_reading_arguments, read_instance
from edfa.io.parse.plans import parse_plan
from edfa.io.text.files import read_bytes
from edfa.model.checker import check


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("instance", help="A file, or a bundled instance such as R101.")
    parser.add_argument("solution", help="A .sol file, or a table with the columns vehicle and stop.")
    add_reading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    instance = read_instance(options.instance, options)
    report = check(instance, parse_plan(read_bytes(options.solution), instance))
    verdict = "Feasible" if report.feasible else "Not feasible"
    print(f"{verdict}: {report.vehicles} vehicles, distance {report.distance:.2f} {instance.units.distance}".rstrip())
    for violation in report.violations:
        print(violation)
    return 0 if report.feasible else 1
