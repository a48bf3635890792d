"""The cells of an xlsx workbook."""

import datetime
import io
import re
import warnings
import zipfile
from typing import Any

from edfa.io.text.numbers import Exact
from edfa.model.errors import InstanceError

MAX_UNPACKED_MB = 50

_UNCALCULATED = re.compile(rb'<c r="([A-Z]+\d+)"(?![^>]*t="str")[^>]*><f[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InstanceError("This is an old .xls workbook, or one with a password. Save it as .xlsx or CSV.")
    return data.startswith(b"PK\x03\x04")


def workbook_rows(
    data: bytes, sheet: str | None, most_cells: int
) -> tuple[list[tuple[int, list[str]]], tuple[str, ...]]:
    """The numbered rows of a sheet, by default the fullest visible one, and all sheets' names, its own first."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not use
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_MB * 2**20:
                raise InstanceError(f"Unpacked, the workbook is larger than the limit of {MAX_UNPACKED_MB} MB.")
            return _read(data, archive, sheet, most_cells)
    except InstanceError:
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part makes its parsers raise
        raise InstanceError(f"The file is damaged, or not an .xlsx workbook ({error}). Save it again.") from None


def _read(
    data: bytes, archive: zipfile.ZipFile, name: str | None, most_cells: int
) -> tuple[list[tuple[int, list[str]]], tuple[str, ...]]:
    import openpyxl  # slow to import

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if name is not None and name not in sheets:
        raise InstanceError(f"The workbook has no sheet {name!r}. It has: {', '.join(sheets)}.")
    parts = {title: archive.read(sheet._worksheet_path) for title, sheet in sheets.items()}
    name = name or max(sheets, key=lambda title: (sheets[title].sheet_state == "visible", parts[title].count(b"</c>")))
    if formula := _UNCALCULATED.search(parts[name]):
        raise InstanceError(f"Cell {formula[1].decode()} has a formula but no value. Open the workbook and save it.")
    sheets[name].reset_dimensions()  # the stated ones are often wrong
    rows, cells = [], 0
    for number, row in enumerate(sheets[name].iter_rows(), start=1):
        cells += len(row) + 1
        if cells > most_cells:
            raise InstanceError(f"The sheet has more than the limit of {most_cells:,} cells.")
        if row:
            rows.append((number, [_text(cell) for cell in row]))
    return rows, (name, *(title for title in sheets if title != name))


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str | bool):
        return "" if value is None else str(value)
    if isinstance(value, datetime.datetime) and value.year < 1905:  # a time of 24:00 or more
        value = value - datetime.datetime(1899, 12, 31)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime.date | datetime.time):
        return str(value)
    if value == int(value):
        padded = re.fullmatch("0+", cell.number_format or "")  # an id shown as 007
        return Exact(str(int(value)).zfill(len(padded[0]) if padded else 0))
    return Exact(repr(value))
