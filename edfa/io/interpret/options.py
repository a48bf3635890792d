"""What a file may leave out. Each answer is an argument of `edfa.load`, a flag, and a field on the page."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from edfa.io.parse.sheet import Sheet
from edfa.io.roads.network import Network
from edfa.io.text.fleet_headers import FLEET_FIELDS
from edfa.io.text.headers import FIELDS
from edfa.io.text.times import MINUTES_IN
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError, SettingError
from edfa.model.geometry import ROUNDINGS
from edfa.model.instance import MAX_CUSTOMERS, Instance
from edfa.search.settings import Setting

_UNITS = tuple(MINUTES_IN)
RULES = {
    rule.name: rule
    for rule in (
        Setting("capacity", float, "What one vehicle carries, in the unit of the demands.", 0),
        Setting("vehicles", int, "The most vehicles that a plan may use.", 1, 10**6),
        Setting(
            "late_cost", float, "Makes closing times soft: the cost of each minute, or unit of time, late.", 0, 10**12
        ),
        Setting("max_late", float, "With a late cost, the most minutes by which a stop may be late.", 0),
        Setting(
            "margin",
            float,
            "Aim to reach each stop this many minutes before it closes. A table with clock times gets 5.",
            0,
            10**6,
        ),
        Setting("balance", bool, "Even out the vehicles' hours, and say what that costs."),
        Setting("first_priority", str, "Which number is the most important priority.", choices=("lowest", "highest")),
        Setting(
            "depot", str, "The depot's id, its position as LAT,LON (or X,Y), or its address if those are looked up."
        ),
        Setting("depot_hours", str, "When vehicles may leave and must be back, such as 7:00-18:00."),
        Setting("speed", float, "The mean driving speed in km/h, or in x and y's unit an hour.", 0.001, 10**9),
        Setting("detour", float, "How much longer roads are than straight lines, such as 1.3.", 1, 10),
        Setting("road_factor", float, "Multiplies the roads' times, which are a car's: 1.2 for a slower van.", 0.1, 10),
        Setting("service", float, "Minutes at each stop that has no service time of its own.", 0),
        Setting(
            "time_unit",
            str,
            "The unit of windows that are plain numbers; hhmm reads 830 and 8.30 as 8:30.",
            choices=(*_UNITS, "hhmm"),
        ),
        Setting("small_hours", str, "When a window such as 11:00 to 1:00 ends.", choices=("afternoon", "night")),
        Setting("day", str, "The day to plan, if a column puts the stops on several."),
        Setting("service_unit", str, "The unit of service times such as 10, or 10:00.", choices=_UNITS),
        Setting("matrix_unit", str, "The unit of the travel time matrix.", choices=_UNITS),
        Setting("missing_legs", str, "What a gap in a matrix stands for.", choices=("no-road", "way-back")),
        Setting("coordinates", str, "What x and y hold, or a cell with both.", choices=("plane", "lon-lat", "lat-lon")),
        Setting(
            "rounding",
            str,
            "How distances from coordinates are rounded. Tenths cuts them to one decimal, as DIMACS does.",
            choices=tuple(ROUNDINGS),
        ),
        Setting("decimal", str, "The decimal mark, for numbers such as 1,234.", choices=(".", ",")),
        Setting("sheet", str, "The workbook's sheet that holds the stops."),
        Setting("encoding", str, "The encoding of the stops' file and the matrices, such as cp1251."),
    )
}


@dataclass
class Options:
    answers: dict[str, Any] = field(default_factory=dict)  # by the names in RULES
    columns: Mapping[str, str | None] = field(default_factory=dict)  # from field to header; None for no column
    ignore: tuple[str, ...] = ()  # headers
    matrix: bytes | None = None
    distance_matrix: bytes | None = None
    most_customers: int = MAX_CUSTOMERS  # a shared server allows its guests fewer
    fleet: Sheet | None = None  # in place of any that the file has
    fleet_columns: Mapping[str, str | None] = field(default_factory=dict)
    roads: Network | None = None

    def __post_init__(self) -> None:
        try:
            self.answers = {
                name: RULES[name].validate(value) for name, value in self.answers.items() if value is not None
            }
        except SettingError as error:
            raise InstanceError(str(error)) from None
        for name in self.columns:
            if name not in FIELDS:
                raise InstanceError(f"There is no field {name!r}. The fields are {', '.join(FIELDS)}.")
        for name in self.fleet_columns:
            if name not in FLEET_FIELDS:
                raise InstanceError(f"The fleet has no field {name!r}. Its fields are {', '.join(FLEET_FIELDS)}.")

    def get(self, name: str, default: Any = None) -> Any:
        return self.answers.get(name, default)


class Question(NamedTuple):
    option: str
    text: str
    suggestion: Any = None

    def __str__(self) -> str:
        example = "FIELD=HEADER" if self.option == "columns" else self.suggestion or "..."
        return f"{self.text} Give {self.option}= or --{self.option.replace('_', '-')} {shlex.quote(str(example))}"


@dataclass
class Reading:
    """How a file was read. It has an instance only if it has no questions."""

    format: str
    instance: Instance | None = None
    questions: list[Question] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)  # from field to header
    fleet: Sheet | None = None  # the table of vehicles that was used
    fleet_columns: dict[str, str] = field(default_factory=dict)
    vehicle_rows: list[int] = field(default_factory=list)  # for each vehicle of that table, the number of its row
    notes: list[str] = field(default_factory=list)  # what was ignored or defaulted, and the units
    warnings: list[str] = field(default_factory=list)  # notes on what could change the plan, which travel with it
    points: Floats | None = None  # of the stops, while it asks for the roads between them

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def asks(self, option: str) -> bool:
        return any(question.option == option for question in self.questions)

    def ask(self, option: str, text: str, suggestion: Any = None) -> None:
        if option == "ignore" or not self.asks(option):
            self.questions.append(Question(option, text, suggestion))

    def describe(self) -> list[str]:
        used = "; ".join(
            header if header.lower() == field else f"{field} = {header}" for field, header in self.columns.items()
        )
        columns = f" Columns: {used}." if used else ""
        return [f"Format: {self.format}.{columns}", *self.notes]
