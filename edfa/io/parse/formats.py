"""Tell a text file's format from its content."""

import re

from edfa.io.instance_json import parse_instance_json
from edfa.io.parse.cordeau import is_cordeau, parse_cordeau
from edfa.io.parse.grid import Table, delimiter_of
from edfa.io.parse.sheet import Sheet
from edfa.io.parse.sol import is_sol
from edfa.io.parse.solomon import is_solomon, parse_solomon
from edfa.io.parse.vroom import is_vroom, parse_vroom
from edfa.io.parse.vrplib import is_vrplib, parse_vrplib
from edfa.io.text.headers import match_columns
from edfa.model.errors import InstanceError
from edfa.model.problem.instance import MAX_CUSTOMERS, Instance
from edfa.model.words import listing

MOST_ROWS = 10 * MAX_CUSTOMERS  # of a table, which may hold the stops of several days

_FORMATS = ("tables (CSV, TSV and xlsx)", "Solomon's text", "Cordeau's text", "VRPLIB", "VROOM's JSON", "its own JSON")
_KEYWORD = re.compile(r"^[A-Z][A-Z_]{2,40} ?[:=]", re.M)  # as in "NB_DEPOTS: 1"
_BETWEEN_SLASHES = re.compile(r" /[\d.]{1,20}/ ?$", re.M)  # as in "C load capacity /200.0/"


def parse_program_file(file: Table, most_customers: int) -> Sheet | Instance | None:
    """Parse a file that has the format of EDFA or of another solver. Return None for a user's own table."""
    text = file.text
    if re.match(r"\s*+(\{|\[\s*+[{\[])", text):
        return parse_vroom(text, most_customers) if is_vroom(text) else parse_instance_json(text, most_customers)
    if is_vrplib(text):
        return parse_vrplib(text, most_customers)
    if is_sol(text[:2000]):
        raise InstanceError("This file holds routes, not stops. It can be checked against its instance.")
    if (lines := text.count("\n")) > MOST_ROWS:
        raise InstanceError(f"The file has {lines:,} lines, and the limit is {most_customers:,} customers.")
    if is_cordeau(text):
        return parse_cordeau(text)
    if is_solomon(text):
        return parse_solomon(text)
    if re.match(r"\s*+<[?!\w]", text) or (not delimiter_of(text) and _is_for_another_solver(file)):
        raise InstanceError(f"EDFA cannot read this format. It reads {listing(_FORMATS)}.")
    return None


def _is_for_another_solver(file: Table) -> bool:
    """Return whether the text sets values as other solvers' files do. A table may have a few keywords above it."""
    if _BETWEEN_SLASHES.search(file.text[-2000:]):
        return True
    return len(_KEYWORD.findall(file.text[:20_000])) > 2 and not any(
        len(match_columns(row.cells)) > 2 and ":" not in row.cells[-1] for row in file.grid.rows[:60]
    )
