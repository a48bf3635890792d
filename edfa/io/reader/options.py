"""What the user can say about a file. Each answer is an argument of `edfa.load`, a flag, and a field on the page."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from edfa.io.parse.sheet import Sheet
from edfa.io.roads.network import Network
from edfa.io.text.fleet_headers import FLEET_FIELDS
from edfa.io.text.headers import DEPOT_FIELDS, FIELDS
from edfa.io.text.times import MINUTES_IN
from edfa.model.errors import InstanceError, SettingError
from edfa.model.problem.geometry import ROUNDINGS
from edfa.model.problem.instance import MAX_CUSTOMERS
from edfa.model.problem.rules import MAX_LOAD_KINDS
from edfa.model.words import quoted
from edfa.search.settings import Setting

Answers = dict[str, Any]  # by the names in RULES, PAIRS and LISTS

PLAN, LEAVE_OUT = "plan", "leave-out"
ROLES = ("stops", "details", "vehicles", "depots", "times", "distances", "unused")
TOPICS = ("file", "positions", "units", "matrix")  # the kinds of concern that a user can accept
# By a table's role: the answer that chooses its columns, and its fields.
COLUMN_ANSWERS = {"stops": "columns", "vehicles": "fleet_columns", "depots": "depot_columns"}
FIELDS_OF = {"stops": FIELDS, "vehicles": FLEET_FIELDS, "depots": DEPOT_FIELDS}
SKILL = "skill: "  # begins the field of a column that says yes or no to one skill
PREFERENCES = ("margin", "late_cost", "max_late", "balance")  # the answers that any instance can take


def _choice(name: str, title: str, help: str, choices: dict[str, str]) -> Setting:
    """`choices` maps each stored value to the words that a page shows for it."""
    return Setting(name, str, help, choices=tuple(choices), title=title, choice_titles=tuple(choices.values()))


_UNITS = {unit: unit.capitalize() for unit in MINUTES_IN}
_TYPED_IN = (
    Setting("capacity", float, "What one vehicle carries, in the unit of the loads.", 0),
    Setting("vehicles", int, "The most vehicles that a plan may use.", 1, 10**6, title="Fleet size"),
    Setting(
        "late_cost",
        float,
        "Allow stops to be late, at this cost for each minute or unit of time.",
        0,
        10**12,
        title="Cost of a minute late",
    ),
    Setting(
        "max_late",
        float,
        "If lateness has a cost, a stop may be late by at most this many minutes.",
        0,
        title="Longest delay allowed (min)",
    ),
    Setting(
        "margin",
        float,
        "Plan to arrive this many minutes before a stop closes. For a table of clock times, the default is 5.",
        0,
        10**6,
        title="Time to spare before a stop closes (min)",
    ),
    Setting(
        "balance",
        bool,
        "Give the vehicles working days of similar length, and say what that costs.",
        title="Even out the hours",
    ),
    Setting("depot", str, "The depot's id, its position (latitude,longitude or x,y), or an address to look up."),
    Setting("depot_hours", str, "When vehicles may leave and must be back, such as 7:00-18:00."),
    Setting(
        "speed",
        float,
        "The mean driving speed in km/h, or in units of x and y per hour.",
        0.001,
        10**9,
        title="Speed (km/h)",
    ),
    Setting(
        "detour", float, "How much longer roads are than straight lines, such as 1.3.", 1, 10, title="Detour factor"
    ),
    Setting(
        "road_factor",
        float,
        "Multiply a car's times on the roads by this: 1.2 for a slower van.",
        0.1,
        10,
        title="Multiply the times by",
    ),
    Setting(
        "service",
        float,
        "The minutes spent at each stop that has no service time of its own.",
        0,
        title="Default service time (min)",
    ),
    Setting("day", str, "The day to plan, if a column puts the stops on several days.", title="Day to plan"),
    Setting("sheet", str, "The sheet, or the file, that has a row for each stop."),
    Setting("encoding", str, "The encoding of the stops' file and the matrices, such as cp1251."),
)
_CHOICES = (
    _choice(
        "time_unit",
        "Unit of the time windows",
        "The unit of windows that are plain numbers. As clock times (hhmm), 830 and 8.30 mean 8:30.",
        _UNITS | {"hhmm": "Clock times: 830 is 8:30"},
    ),
    _choice("service_unit", "Unit of the service times", "The unit of service times such as 10, or 10:00.", _UNITS),
    _choice(
        "small_hours",
        "A window that ends at 1:00",
        "Whether a window such as 11:00 to 1:00 ends at 13:00 or at night.",
        {"afternoon": "Ends in the afternoon", "night": "Ends at night"},
    ),
    _choice(
        "reversed_windows",
        "A window such as 16:00-14:00",
        "How to read a window such as 16:00 to 14:00.",
        {"swap": "Has its two times swapped", "overnight": "Lasts until the next day"},
    ),
    _choice(
        "hidden_rows",
        "Hidden rows",
        "What to do with a workbook's hidden rows.",
        {PLAN: "Plan them", LEAVE_OUT: "Leave them out"},
    ),
    _choice(
        "blank_capacity",
        "A vehicle with a blank capacity carries",
        "What a vehicle carries if its capacity is blank.",
        {"smallest": "As much as the smallest vehicle", "nothing": "Nothing", "unlimited": "Any amount"},
    ),
    _choice(
        "first_priority",
        "The most important stops have",
        "Whether the lowest or the highest number in the column of priorities marks the most important stops.",
        {"lowest": "The lowest priority number", "highest": "The highest priority number"},
    ),
    _choice(
        "coordinates",
        "The two numbers of a position",
        "What the columns x and y hold, or a cell with two numbers.",
        {"plane": "x and y, not degrees", "lon-lat": "Longitude, then latitude", "lat-lon": "Latitude, then longitude"},
    ),
    _choice(
        "rounding",
        "Rounding of distances",
        "How distances from coordinates are rounded. DIMACS cuts them to tenths.",
        {name: words.capitalize() for name, (_, words) in ROUNDINGS.items()},
    ),
    _choice(
        "decimal",
        "Decimal mark",
        "The decimal mark, for numbers such as 1,234.",
        {".": "A point, as in 1.5", ",": "A comma, as in 1,5"},
    ),
    _choice("matrix_unit", "Unit of the matrix's times", "The unit of the travel time matrix.", _UNITS),
    _choice(
        "matrix_origins",
        'In a JSON matrix, {"A": {"B": 5}} leads',
        "Whether the inner or the outer keys of a JSON matrix are the places where the legs start.",
        {"inner": "From B to A, as in pandas", "outer": "From A to B"},
    ),
    _choice(
        "missing_legs",
        "A gap in the matrix means",
        "What a gap in a matrix stands for.",
        {"no-road": "There is no road", "way-back": "The same as the way back"},
    ),
)
RULES = {rule.name: rule for rule in (*_TYPED_IN, *_CHOICES)}
# The answers that are pairs, and those that are lists: how one entry is written, and what it is for.
PAIRS = {
    "columns": ("FIELD=HEADER", f"The stops' columns. None means no column. Fields: {', '.join(FIELDS)}."),
    "fleet_columns": ("FIELD=HEADER", f"The vehicles' columns. Fields: {', '.join(FLEET_FIELDS)}."),
    "depot_columns": ("FIELD=HEADER", f"The depots' columns. Fields: {', '.join(DEPOT_FIELDS)}."),
    "roles": ("TABLE=ROLE", f"What a sheet or a file holds: {', '.join(ROLES)}."),
    "keys": ("TABLE=HEADER", "The column of the stops that names each stop's row in a table of details."),
    "statuses": ("WORD=ACTION", f"What a word in the column of statuses means: {PLAN} or {LEAVE_OUT}."),
    "slots": ("WORD=WINDOW", "The window, such as 7:00-9:00, for which a word such as Early stands."),
}
LISTS = {
    "ignore": ("HEADER", "The columns not to use. To name a column of one table only, write vehicles:HEADER."),
    "accept": ("TOPIC", f"Go on although something looks wrong with: {', '.join(TOPICS)}."),
}

_FURTHER_FIELD = re.compile(rf"(demand|pickup|capacity|status)_[2-{MAX_LOAD_KINDS}]|{SKILL}.+")


@dataclass
class Options:
    """The user's answers, and everything else that is given with a file."""

    answers: Answers = field(default_factory=dict)
    matrix: bytes | None = None
    distance_matrix: bytes | None = None
    most_customers: int = MAX_CUSTOMERS  # a shared server allows its guests fewer
    fleet: Sheet | None = None  # It replaces any vehicles that the file lists.
    roads: Network | None = None
    settled: Answers = field(default_factory=dict)  # how a saved day was read; the user's answers come first
    is_from_0_3: bool = False  # for a day of release 0.3.0, which went on with a warning where we now ask or refuse

    def __post_init__(self) -> None:
        self.answers, self.settled = validated(self.answers), validated(self.settled)

    def get(self, name: str, default: Any = None) -> Any:
        return self.answers.get(name, self.settled.get(name, default))

    def has_matrix(self, sheet: Sheet) -> bool:
        return bool(self.matrix or self.distance_matrix or sheet.matrix_tables or sheet.router_matrices)


def answers_help() -> list[str]:
    """Return a line on each answer for the docstring of `edfa.load`."""
    lines = [f"{name} ({rule.allowed()}): {rule.help}" for name, rule in RULES.items()]
    lines += [f"{name} (a dict from {form.replace('=', ' to ')}): {help}" for name, (form, help) in PAIRS.items()]
    return lines + [f"{name} (a list of {form}): {help}" for name, (form, help) in LISTS.items()]


def ignored_headers(answers: Answers, role: str) -> set[str]:
    """Return in lower case the headers that this role's table goes without. Each is written HEADER or role:HEADER."""
    return {name.lower().removeprefix(f"{role}:") for name in answers.get("ignore", ())}


def validated(answers: Answers) -> Answers:
    """Return the answers in the form in which they are stored, without those that are None or empty."""
    try:
        valid = {name: _valid(name, value) for name, value in answers.items() if value is not None}
    except SettingError as error:
        raise InstanceError(str(error)) from None
    return {name: value for name, value in valid.items() if name in RULES or value}


def _valid(name: str, value: Any) -> Any:
    if name in LISTS:
        entries = list(dict.fromkeys(map(str, [value] if isinstance(value, str) else value)))
        _require_among(entries if name == "accept" else (), TOPICS, "topic")
        return entries
    if name not in PAIRS:
        return RULES[name].validate(value)
    if not isinstance(value, Mapping):
        raise InstanceError(f"{name} must be pairs of the form {PAIRS[name][0]}.")
    for role in (role for role, answer in COLUMN_ANSWERS.items() if answer == name):
        _require_among((one for one in value if not _FURTHER_FIELD.fullmatch(one)), FIELDS_OF[role], "field")
        return {one: title and str(title) for one, title in value.items()}
    _require_among(value.values() if name == "roles" else (), ROLES, "role")
    _require_among(value.values() if name == "statuses" else (), (PLAN, LEAVE_OUT), "action")
    return {str(key): str(text) for key, text in value.items()}


def _require_among(given: Iterable[str], allowed: Collection[str], noun: str) -> None:
    for one in given:
        if one not in allowed:
            raise InstanceError(f"There is no {noun} {quoted(str(one))}. The {noun}s are {', '.join(allowed)}.")
