"""The arguments that say how to read an instance or a plan, and the functions that follow them."""

import argparse
from typing import Any

from edfa.cli.common import add_setting, printing_the_log, say
from edfa.io.loading import load
from edfa.io.parse.plans import PLAN_FIELDS, PlanColumnsError, parse_plan
from edfa.io.reader.options import LISTS, PAIRS, RULES
from edfa.io.text.files import read_bytes
from edfa.model.errors import InputError
from edfa.model.plan.given_plan import GivenPlan
from edfa.model.problem.instance import Instance

GEOCODER_HELP = (
    "The geocoder that is sent each address without a position: the URL of your own Nominatim server, photon:URL for "
    "your own Photon server, photon for komoot's public server, or nominatim for the OpenStreetMap Foundation's. "
    "Read Nominatim's policy first: https://operations.osmfoundation.org/policies/nominatim/"
)

_LIST: dict[str, Any] = {"nargs": "+", "action": "extend", "default": []}


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("how to read the instance")
    for rule in RULES.values():
        add_setting(group, rule)
    for name, (metavar, help) in (PAIRS | LISTS).items():
        group.add_argument(f"--{name.replace('_', '-')}", metavar=metavar, help=help, **_LIST)
    group.add_argument("--fleet", metavar="FILE", help="A table with a row for each vehicle, or for each kind.")
    help = "Plan on the roads of an OSRM server, which is sent the stops' positions, or of a map like region.osm.pbf."
    group.add_argument("--roads", metavar="URL|EXTRACT", help=help)
    group.add_argument("--geocoder", metavar="SERVICE", help=GEOCODER_HELP)
    group.add_argument("--matrix", metavar="FILE", help="A matrix of the travel times between the stops.")
    group.add_argument("--distance-matrix", metavar="FILE", help="A matrix of the distances between the stops.")
    group.add_argument("--skip-unservable", action="store_true", help="Leave out stops that no vehicle can serve.")


def add_instance_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("instance", help="A file, or a benchmark instance such as R101, R101.25 or C1_4_1.")
    parser.add_argument("other_files", nargs="*", metavar="FILE", help="More tables: customers, depots or vehicles.")


def add_plan_arguments(parser: argparse.ArgumentParser) -> None:
    help = f"The headers of the plan's columns. Fields: {', '.join(PLAN_FIELDS)}."
    parser.add_argument("--plan-columns", metavar="FIELD=HEADER", help=help, **_LIST)


def read_instance(source: str, options: argparse.Namespace, say_warnings: bool = True, **overrides: Any) -> Instance:
    """Read an instance, and say on standard error how it was read."""
    names = (*RULES, *LISTS, "matrix", "distance_matrix", "fleet", "roads", "geocoder", "skip_unservable")
    answers = {name: getattr(options, name) for name in names} | overrides
    answers |= {name: _pairs(options, name, form) for name, (form, _) in PAIRS.items()}
    with printing_the_log(say_warnings):
        return load(source, *getattr(options, "other_files", ()), **answers)


def read_plan(path: str, instance: Instance, options: argparse.Namespace) -> GivenPlan:
    try:
        plan = parse_plan(read_bytes(path), instance, _pairs(options, "plan_columns", "FIELD=HEADER"), options.encoding)
    except PlanColumnsError as error:
        flag = "--plan-columns vehicle=HEADER stop=HEADER, and any order=HEADER"
        raise InputError(f"{error} Give {flag}; or a file of lines such as 'Route #1: 5 3 7'.") from None
    if plan.columns:
        say(f"The plan's columns: {'; '.join(f'{field} = {title}' for field, title in plan.columns.items())}.")
    return plan


def _pairs(options: argparse.Namespace, name: str, form: str) -> dict[str, str | None]:
    """Return the values of a flag such as `--columns demand=Menge` as a dictionary."""
    pairs = {}
    for pair in getattr(options, name):
        key, found, value = pair.partition("=")
        if not found:
            raise InputError(f"--{name.replace('_', '-')} takes pairs of the form {form}, not {pair!r}.")
        pairs[key.strip()] = None if name.endswith("columns") and value.lower() in ("", "none") else value
    return pairs
