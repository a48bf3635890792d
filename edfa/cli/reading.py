"""The arguments that say how to read an instance."""

import argparse
from typing import Any

from edfa.cli.common import add_setting, say, saying_the_log, warn
from edfa.io.interpret.options import RULES
from edfa.io.loading import load
from edfa.io.parse.plans import PLAN_FIELDS, parse_plan
from edfa.io.text.files import read_bytes
from edfa.io.text.fleet_headers import FLEET_FIELDS
from edfa.io.text.headers import FIELDS
from edfa.model.errors import InputError
from edfa.model.given_plan import GivenPlan
from edfa.model.instance import Instance

GEOCODER_HELP = (
    "The geocoder that is sent each address without a position: the URL of your own Nominatim server, photon:URL for "
    "your own Photon server, photon for komoot's public server, or nominatim for the OpenStreetMap Foundation's. "
    "Read its policy first: https://operations.osmfoundation.org/policies/nominatim/"
)

_LIST: dict[str, Any] = {"nargs": "+", "action": "extend", "default": []}


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("what the instance's file leaves out")
    for rule in RULES.values():
        add_setting(group, rule)
    group.add_argument(
        "--columns",
        metavar="FIELD=HEADER",
        help=f"Fields: {', '.join(FIELDS)}. FIELD=none if the table lacks it.",
        **_LIST,
    )
    group.add_argument("--fleet", metavar="FILE", help="A table with a row for each vehicle.")
    group.add_argument("--fleet-columns", metavar="FIELD=HEADER", help=f"Fields: {', '.join(FLEET_FIELDS)}.", **_LIST)
    group.add_argument("--ignore", metavar="HEADER", help="Columns to go on without.", **_LIST)
    group.add_argument(
        "--roads",
        metavar="URL|EXTRACT",
        help="Plan on roads: an OSRM server, which is sent the stops' positions, or a file such as region.osm.pbf.",
    )
    group.add_argument("--geocoder", metavar="SERVICE", help=GEOCODER_HELP)
    group.add_argument("--matrix", metavar="FILE", help="Travel times from your own road router.")
    group.add_argument("--distance-matrix", metavar="FILE", help="Distances from your own road router.")
    group.add_argument("--skip-unservable", action="store_true", help="Leave out stops that no vehicle can serve.")


def add_plan_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--plan-columns", metavar="FIELD=HEADER", help=f"The plan's own headers for {', '.join(PLAN_FIELDS)}.", **_LIST
    )


def read_instance(source: str, options: argparse.Namespace, say_warnings: bool = True, **overrides: Any) -> Instance:
    """Says on standard error how the file was read."""
    names = (*RULES, "ignore", "matrix", "distance_matrix", "fleet", "roads", "geocoder", "skip_unservable")
    answers = {name: getattr(options, name) for name in names} | overrides
    answers["fleet_columns"] = _pairs(options.fleet_columns, "--fleet-columns", "capacity=Load")
    with saying_the_log(say_warnings):
        return load(source, columns=_pairs(options.columns, "--columns", "demand=Weight"), **answers)


def read_plan(path: str, instance: Instance, options: argparse.Namespace) -> GivenPlan:
    plan = parse_plan(
        read_bytes(path), instance, _pairs(options.plan_columns, "--plan-columns", "vehicle=Driver"), options.encoding
    )
    if plan.columns:
        say(f"The plan's columns: {'; '.join(f'{field} = {title}' for field, title in plan.columns.items())}.")
    for warning in plan.warnings:
        warn(f"{warning} If it does, give --plan-columns order=HEADER.")
    return plan


def _pairs(pairs: list[str], flag: str, example: str) -> dict[str, str | None]:
    columns = {}
    for pair in pairs:
        field, found, header = pair.partition("=")
        if not found:
            raise InputError(f"{flag} takes pairs such as {example}, not {pair!r}.")
        columns[field.strip()] = None if header.lower() in ("", "none") else header
    return columns
