"""Writes and reads a day as JSON, for the store and for a day's own file. A change of format needs a new VERSION."""

import base64
import datetime
import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import TEXT, WORKBOOK, Sheet
from edfa.io.reader.options import Answers, validated
from edfa.io.text.numbers import Exact
from edfa.io.typed_json import Amount, Checked, Integer, Number, decoded, object_with, parsed, refusing_damage
from edfa.model.errors import InputError
from edfa.planning.day import Day, Duty, Rates
from edfa.planning.former_reading import as_read_before
from edfa.planning.source import LONGEST_NAME, Attachment, CellEdits, Source

FORMAT, VERSION = "edfa-day", 3
ENDING = ".edfa-day.json"

Document = dict[str, Any]


def _cell(cell: Any) -> str:
    """Return a cell of the vehicles' table, which is text or a number that a workbook held."""
    if not isinstance(cell, str) and not (isinstance(cell["number"], str) and math.isfinite(float(cell["number"]))):
        raise ValueError("the number is out of range")
    return cell if isinstance(cell, str) else Exact(cell["number"])


_FileContent = Annotated[bytes, Checked(lambda text: base64.b64decode(text, validate=True))]


@dataclass
class _StoredFile:
    name: str
    digest: str


@dataclass
class _StoredFleet:
    format: str
    name: str
    header: list[str]
    rows: dict[Integer, list[Annotated[Any, Checked(_cell)]]]
    point_is_usual: bool
    is_typed: bool
    notes: list[str]
    warnings: list[str]
    hidden_rows: set[Integer]

    def __post_init__(self) -> None:
        if any(len(cells) != len(self.header) or not cells for cells in self.rows.values()):
            raise ValueError("a vehicle's row does not fit its header")


@dataclass
class _StoredSource:
    name: str
    files: dict[str, _StoredFile]
    answers: Annotated[Answers, Checked(validated)]
    settled: Annotated[Answers, Checked(validated)]
    edits: dict[str, Annotated[CellEdits, object_with(*CellEdits._fields)]]
    fleet: _StoredFleet | None
    plan_columns: dict[str, str | None]
    roads: str
    accepts_doubts: bool
    is_from_0_3: bool


@dataclass
class _StoredDay:
    """The fields of `Day`. None has a default, because a day that lacks one is damaged."""

    source: _StoredSource
    date: Annotated[str, Checked(lambda text: str(datetime.date.fromisoformat(text)))]
    duties: dict[str, Annotated[Duty, object_with()]]
    pinned: frozenset[Integer]
    cancelled: frozenset[Integer]
    reasons: dict[Integer, str]
    now: Number | None
    extra_vehicles: tuple[str, ...]
    wider_by: Amount
    slower_by: Amount
    rates: Annotated[Rates, object_with(*Rates._fields)]
    sheet_columns: tuple[str, ...] | None
    carried: str
    step: str


@dataclass
class _OlderSource:
    files: dict[str, _StoredFile]
    answers: Document
    edits: Document
    fleet: Document | None


@dataclass
class _OlderDay:
    """The parts of a day of version 1 or 2 that the migrations read, and that must be checked before them."""

    source: _OlderSource
    duties: Document
    extra_vehicles: list[str]


def day_file(day: Day) -> str:
    files = {file.digest: base64.b64encode(file.content).decode() for file in day.source.files.values()}
    return json.dumps({"format": FORMAT, "version": VERSION, "day": day_document(day), "files": files}) + "\n"


def is_day_file(content: bytes) -> bool:
    return content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") and f'"{FORMAT}"'.encode() in content[:200]


def parse_day_file(content: bytes, most_customers: int) -> Day:
    with refusing_damage("This saved day"):
        document = decoded(Document, parsed(content))
        if decoded(int, document["version"], "version") > VERSION:
            raise InputError("This day was saved by a newer version of EDFA. Please upgrade.")
        files = decoded(dict[str, _FileContent], document["files"], "files")
        if any(Attachment.of("", file).digest != digest for digest, file in files.items()):
            raise ValueError("a file within it has changed")
        return _day(decoded(Document, document["day"], "day"), files.__getitem__, most_customers)


def parse_day(text: bytes, content_of: Callable[[str], bytes], most_customers: int) -> Day:
    """Read a day from the store. `content_of` returns the content of the file that has a given digest."""
    with refusing_damage("This saved day"):
        return _day(parsed(text), content_of, most_customers)


def day_document(day: Day) -> Document:
    return {
        "version": VERSION,
        "source": _source_document(day.source),
        "duties": {name: _duty_document(duty) for name, duty in day.duties.items()},
        "pinned": sorted(day.pinned),
        "cancelled": sorted(day.cancelled),
        "rates": day.rates._asdict(),
        **{name: getattr(day, name) for name in ("date", "reasons", "now", "extra_vehicles", "wider_by", "slower_by")},
        **{name: getattr(day, name) for name in ("sheet_columns", "carried", "step")},
    }


def _source_document(source: Source) -> Document:
    return {
        "files": {role: {"name": file.name, "digest": file.digest} for role, file in source.files.items()},
        "edits": {sheet: {"cells": own.cells, "deleted": sorted(own.deleted)} for sheet, own in source.edits.items()},
        "fleet": source.fleet and _fleet_document(source.fleet),
        **{name: getattr(source, name) for name in ("name", "answers", "settled", "is_from_0_3")},
        **{name: getattr(source, name) for name in ("plan_columns", "roads", "accepts_doubts")},
    }


def _fleet_document(sheet: Sheet) -> Document:
    """Mark each cell that a workbook held as a number, because its point is then certain to be a decimal point."""
    rows = {row.number: [{"number": one} if isinstance(one, Exact) else one for one in row.cells] for row in sheet.rows}
    plain = ("format", "name", "header", "point_is_usual", "is_typed", "notes", "warnings")
    return {"rows": rows, "hidden_rows": sorted(sheet.hidden_rows), **{name: getattr(sheet, name) for name in plain}}


def _duty_document(duty: Duty) -> Document:
    past = duty.past and duty.past._asdict() | {"aboard": sorted(duty.past.aboard)}
    fields = duty._asdict() | {"past": past}
    return {name: value for name, value in fields.items() if value != Duty._field_defaults[name]}


def _from_version_1(document: Document) -> Document:
    """A plan of version 1 was made without a margin and without asking about doubtful positions, and stays as it is."""
    source, duties = document["source"], document["duties"]
    answers = source["answers"] | ({"margin": 0.0} if duties else {})
    # An extra vehicle whose model had been renamed was like the fleet's first.
    extras = [like if like in duties else next(iter(duties), like) for like in document["extra_vehicles"]]
    return document | {
        "source": source | {"answers": answers, "accepts_doubts": bool(duties)},
        "extra_vehicles": extras,
    }


def _from_version_2(document: Document) -> Document:
    """In version 3, the choices of columns are among the answers, and a text file's table has a name."""
    source, fleet = document["source"], document["source"]["fleet"]
    answers = source["answers"] | {name: source[name] for name in ("columns", "fleet_columns", "ignore")}
    edits = {sheet or source["files"]["stops"]["name"]: own for sheet, own in source["edits"].items()}
    if fleet:
        sheets = decoded(list[str], fleet["sheets"], "source.fleet.sheets")
        fleet = fleet | {"format": WORKBOOK if sheets else TEXT, "name": [*sheets, ""][0]}
    changes = {"answers": answers, "edits": edits, "fleet": fleet, "settled": {}, "is_from_0_3": True}
    return document | {"source": source | changes}


def _day(document: Document, content_of: Callable[[str], bytes], most_customers: int) -> Day:
    is_older = decoded(int, document.get("version", 1), "version") < 3
    if is_older:
        decoded(_OlderDay, document)
    if "version" not in document:
        document = _from_version_1(document)
    stored = decoded(_StoredDay, _from_version_2(document) if is_older else document)
    source = _source(stored.source, content_of, most_customers)
    if is_older:
        source = as_read_before(source, has_plan=bool(stored.duties))
    fields: Document = {"source": source}
    return Day(**vars(stored) | fields)


def _source(stored: _StoredSource, content_of: Callable[[str], bytes], most_customers: int) -> Source:
    if "stops" not in stored.files:
        raise KeyError("source.files.stops")
    fields: Document = {
        "name": stored.name[:LONGEST_NAME],
        "files": {role: Attachment(one.name, one.digest, content_of(one.digest)) for role, one in stored.files.items()},
        "fleet": stored.fleet and _fleet(stored.fleet),
    }
    return Source(**vars(stored) | fields, most_customers=most_customers)


def _fleet(stored: _StoredFleet) -> Sheet:
    rows = [Row(number, cells) for number, cells in stored.rows.items()]
    fields: Document = {"format": WORKBOOK if stored.format == WORKBOOK else TEXT, "rows": rows}
    return Sheet(**vars(stored) | fields)
