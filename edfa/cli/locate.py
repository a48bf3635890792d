"""Look up a table's addresses, and save it with their positions and any doubts, for you to check."""

import argparse
from pathlib import Path

from edfa.cli.common import add_setting, printing_the_log, say, warn
from edfa.cli.reading import GEOCODER_HELP
from edfa.io.addresses.table import table_csv
from edfa.io.locating import HOW_TO_CHECK, lines_to_check, look_up_addresses
from edfa.io.parse.sheet import Sheet
from edfa.io.reader import parse
from edfa.io.reader.options import RULES, Options
from edfa.io.text.files import read_bytes
from edfa.io.write.saving import require_format, require_no_input, require_writable, write_file
from edfa.model.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("table", help="A CSV file or a workbook with a row for each stop, and a column of addresses.")
    parser.add_argument("--geocoder", required=True, metavar="SERVICE", help=GEOCODER_HELP)
    parser.add_argument("--out", required=True, type=Path, metavar="FILE", help="The CSV file to write.")
    for name in ("sheet", "encoding"):
        add_setting(parser, RULES[name])


def run(options: argparse.Namespace) -> int:
    require_writable(options.out)
    require_no_input(options.out, [options.table])
    require_format(options.out, [".csv"], "The table")
    answers = {"sheet": options.sheet, "encoding": options.encoding}
    sheet = parse([(Path(options.table).stem, read_bytes(options.table))], Options(answers))
    if not isinstance(sheet, Sheet):
        raise InputError(f"{options.table} is an exported instance, and has no addresses.")
    with printing_the_log():
        sheet, _, missing = look_up_addresses(sheet, Options(), options.geocoder)
    write_file(options.out, table_csv(sheet))
    lines = lines_to_check(sheet, missing)
    for line in lines:
        warn(line)
    if lines:
        say(f"Check these rows in {options.out} before you plan with it. {HOW_TO_CHECK}")
    return 1 if lines else 0
