"""The `edfa` command. Results go to standard output, and messages to standard error.

It exits with 0 on success, 1 when a plan breaks a rule, and 2 on bad input.
"""

import argparse
import io
import os
import re
import shlex
import sys
from collections.abc import Sequence

from edfa._version import __version__
from edfa.cli import app, check, compare, locate, report, solve, stats
from edfa.model.errors import InputError


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # A terminal may lack the letters of a stop's name.
        sys.stdout.reconfigure(errors="backslashreplace")
    parser = argparse.ArgumentParser(prog="edfa", description="Solve vehicle routing problems with time windows.")
    parser.add_argument("--version", action="version", version=f"edfa {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (solve, check, locate, compare, stats, report, app):
        command = commands.add_parser(
            module.__name__.rpartition(".")[2],
            help=module.__doc__,
            description=module.__doc__,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        # This makes argparse take the position in `--depot -33.87,151.21` for a value and not an unknown flag.
        command._negative_number_matcher = re.compile(r"-\.?\d")
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    options = parser.parse_args(arguments)
    options.command_line = shlex.join(["edfa", *(sys.argv[1:] if arguments is None else arguments)])
    try:
        status: int = options.run(options)
        sys.stdout.flush()
    except InputError as error:
        has_flags = not error.remedy or error.remedy.options.keys() <= vars(options).keys()  # Commands differ in these.
        print(f"edfa: {error.for_command_line() if has_flags else error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # The program that read the output, such as `head`, has ended.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status
