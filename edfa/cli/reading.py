"""The arguments that say how to read an instance."""

import argparse
from typing import Any

from edfa.cli.common import add_setting, saying_the_log
from edfa.io.interpret.options import RULES
from edfa.io.loading import load
from edfa.io.text.headers import FIELDS
from edfa.model.errors import InputError
from edfa.model.instance import Instance


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("what the instance's file leaves out")
    for rule in RULES.values():
        add_setting(group, rule)
    lists: dict[str, Any] = {"nargs": "+", "action": "extend", "default": []}
    group.add_argument(
        "--columns",
        metavar="FIELD=HEADER",
        help=f"Fields: {', '.join(FIELDS)}. FIELD=none if the table lacks it.",
        **lists,
    )
    group.add_argument("--ignore", metavar="HEADER", help="Columns to go on without.", **lists)
    group.add_argument("--matrix", metavar="FILE", help="Travel times from your own road router.")
    group.add_argument("--distance-matrix", metavar="FILE", help="Distances from your own road router.")
    group.add_argument("--skip-unservable", action="store_true", help="Leave out stops that no vehicle can serve.")


def read_instance(source: str, options: argparse.Namespace) -> Instance:
    """Says on standard error how the file was read."""
    columns = {}
    for pair in options.columns:
        field, found, header = pair.partition("=")
        if not found:
            raise InputError(f"--columns takes pairs such as demand=Weight, not {pair!r}.")
        columns[field.strip()] = None if header.lower() in ("", "none") else header
    names = (*RULES, "ignore", "matrix", "distance_matrix", "skip_unservable")
    with saying_the_log():
        return load(source, columns=columns, **{name: getattr(options, name) for name in names})
