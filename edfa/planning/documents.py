"""A day as JSON: for the store, and as one file that opens elsewhere. A change here needs a new VERSION."""

import base64
import datetime
import json
import math
from collections.abc import Callable
from typing import Any

from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import TEXT, WORKBOOK, Sheet
from edfa.io.reader.options import Answers, validated
from edfa.io.text.numbers import Exact
from edfa.model.errors import InputError
from edfa.planning.day import Day, Duty, Past, Rates
from edfa.planning.former_reading import as_read_before
from edfa.planning.source import LONGEST_NAME, Attachment, CellEdits, Columns, Source

FORMAT, VERSION = "edfa-day", 3
ENDING = ".edfa-day.json"

Document = dict[str, Any]

_LARGEST = 1e12
_USUAL = Duty._field_defaults


def day_file(day: Day) -> str:
    files = {file.digest: base64.b64encode(file.content).decode() for file in day.source.files.values()}
    return json.dumps({"format": FORMAT, "version": VERSION, "day": day_document(day), "files": files}) + "\n"


def is_day_file(content: bytes) -> bool:
    return content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") and f'"{FORMAT}"'.encode() in content[:200]


def parse_day_file(content: bytes, most_customers: int) -> Day:
    def parse() -> Day:
        document = json.loads(content)
        if document["version"] > VERSION:
            raise InputError("This day was saved by a newer version of EDFA. Please upgrade.")
        files = {digest: base64.b64decode(text, validate=True) for digest, text in document["files"].items()}
        if any(Attachment.of("", file).digest != digest for digest, file in files.items()):
            raise ValueError("a file within it has changed")
        return _day(document["day"], files.__getitem__, most_customers)

    return _whole(parse)


def parse_day(text: bytes, content_of: Callable[[str], bytes], most_customers: int) -> Day:
    """`content_of` finds a file by its digest."""
    return _whole(lambda: _day(json.loads(text), content_of, most_customers))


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
    """A cell that a workbook held as a number is marked, since its point is then certain to be a decimal one."""
    rows = {row.number: [{"number": one} if isinstance(one, Exact) else one for one in row.cells] for row in sheet.rows}
    plain = ("format", "name", "header", "point_is_usual", "is_typed", "notes", "warnings")
    return {"rows": rows, "hidden_rows": sorted(sheet.hidden_rows), **{name: getattr(sheet, name) for name in plain}}


def _duty_document(duty: Duty) -> Document:
    past = duty.past and duty.past._asdict() | {"aboard": sorted(duty.past.aboard)}
    return {name: value for name, value in (duty._asdict() | {"past": past}).items() if value != _USUAL[name]}


def _whole(parse: Callable[[], Day]) -> Day:
    try:
        return parse()
    except KeyError as error:
        raise InputError(f"This saved day is damaged: it lacks {error}.") from None
    except (TypeError, ValueError, AttributeError, ArithmeticError, RecursionError) as error:
        if type(error) is InputError:
            raise
        raise InputError(f"This saved day is damaged: {str(error).rstrip('.')}.") from None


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
    """The choices of columns have become answers, and a text file's table has got a name."""
    source, fleet = document["source"], document["source"]["fleet"]
    answers = source["answers"] | {name: source[name] for name in ("columns", "fleet_columns", "ignore")}
    edits = {sheet or source["files"]["stops"]["name"]: own for sheet, own in source["edits"].items()}
    if fleet:
        fleet = fleet | {"format": WORKBOOK if fleet["sheets"] else TEXT, "name": [*fleet["sheets"], ""][0]}
    changes = {"answers": answers, "edits": edits, "fleet": fleet, "settled": {}, "is_from_0_3": True}
    return document | {"source": source | changes}


def _day(document: Document, content_of: Callable[[str], bytes], most_customers: int) -> Day:
    if "version" not in document:
        document = _from_version_1(document)
    is_older = document.get("version", 1) < 3
    source = _source((_from_version_2(document) if is_older else document)["source"], content_of, most_customers)
    now, columns = document["now"], document["sheet_columns"]
    return Day(
        as_read_before(source, has_plan=bool(document["duties"])) if is_older else source,
        str(datetime.date.fromisoformat(document["date"])),
        duties={_text(name): _duty(duty) for name, duty in document["duties"].items()},
        pinned=frozenset(map(int, document["pinned"])),
        cancelled=frozenset(map(int, document["cancelled"])),
        reasons={int(key): _text(reason) for key, reason in document["reasons"].items()},
        now=None if now is None else _number(now),
        extra_vehicles=_texts(document["extra_vehicles"]),
        wider_by=_number(document["wider_by"], 0),
        slower_by=_number(document["slower_by"], 0),
        rates=Rates(*(_number(document["rates"][name], 0) for name in Rates._fields)),
        sheet_columns=None if columns is None else _texts(columns),
        carried=_text(document["carried"]),
        step=_text(document["step"]),
    )


def _source(document: Document, content_of: Callable[[str], bytes], most_customers: int) -> Source:
    files = {
        _text(role): Attachment(_text(file["name"]), file["digest"], content_of(file["digest"]))
        for role, file in document["files"].items()
    }
    if "stops" not in files:
        raise KeyError("stops")
    return Source(
        _text(document["name"])[:LONGEST_NAME],
        files,
        _answers(document["answers"]),
        _answers(document["settled"]),
        {_text(sheet): _edits(edits) for sheet, edits in document["edits"].items()},
        _fleet(document["fleet"]) if document["fleet"] else None,
        _columns(document["plan_columns"]),
        most_customers,
        _text(document["roads"]),
        bool(document["accepts_doubts"]),
        bool(document["is_from_0_3"]),
    )


def _edits(document: Document) -> CellEdits:
    cells = {
        int(_number(int(row), 1)): {int(column): _text(text) for column, text in own.items()}
        for row, own in document["cells"].items()
    }
    return CellEdits(cells, frozenset(int(_number(row, 1)) for row in document["deleted"]))


def _fleet(document: Document) -> Sheet:
    header, rows = list(_texts(document["header"])), []
    for number, cells in document["rows"].items():
        if len(cells) != len(header) or not header:
            raise ValueError("a vehicle's row does not fit its header")
        texts = [Exact(_number_text(cell["number"])) if isinstance(cell, dict) else _text(cell) for cell in cells]
        rows.append(Row(int(_number(int(number))), texts))
    return Sheet(
        WORKBOOK if document["format"] == WORKBOOK else TEXT,
        header,
        rows,
        _text(document["name"]),
        point_is_usual=bool(document["point_is_usual"]),
        is_typed=bool(document["is_typed"]),
        notes=list(_texts(document["notes"])),
        warnings=list(_texts(document["warnings"])),
        hidden_rows=set(map(int, document["hidden_rows"])),
    )


def _duty(document: Document) -> Duty:
    flags = (bool(document.get(name)) for name in ("is_locked", "is_out"))
    past = _past(document["past"]) if document.get("past") else None
    row, slot = (None if document.get(name) is None else int(document[name]) for name in ("row", "break_slot"))
    return Duty(tuple(map(int, document.get("stops", ()))), next(flags), next(flags), past, row, slot)


def _past(document: Document) -> Past:
    visits = {int(key): tuple(map(_number, times)) for key, times in document["visits"].items()}
    rest = tuple(map(_number, document["rest"]))
    if len(rest) not in (0, 2) or any(len(times) != 4 for times in visits.values()):
        raise ValueError("a vehicle's past lacks a time")
    aboard = frozenset(map(int, document["aboard"]))
    return Past(_number(document["departure"]), visits, rest, aboard, bool(document["is_homeward"]))


def _answers(document: Document) -> Answers:
    """`validated` refuses what it does not know."""
    return validated(json.loads(_text(json.dumps(document, ensure_ascii=False))))


def _columns(document: Document) -> Columns:
    return {_text(field): None if title is None else _text(title) for field, title in document.items()}


def _text(value: str) -> str:
    return value.encode(errors="replace").decode()


def _texts(values: list[str]) -> tuple[str, ...]:
    return tuple(map(_text, values))


def _number_text(text: str) -> str:
    if not math.isfinite(float(text)):
        raise ValueError(f"{text} is out of range")
    return _text(text)


def _number(value: float, least: float = -_LARGEST) -> float:
    if not least <= value <= _LARGEST:
        raise ValueError(f"{value} is out of range")
    return float(value)
