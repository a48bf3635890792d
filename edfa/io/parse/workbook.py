"""The cells of an xlsx workbook, as Excel shows them."""

import datetime
import io
import math
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any
from xml.etree import ElementTree

from edfa.io.text.faults import Faulty
from edfa.io.text.numbers import Exact
from edfa.model.errors import InstanceError
from edfa.model.words import shortened

MAX_UNPACKED_MB = 50
MAX_SHEETS = 200

# What follows the name in the opening tag of a row that is not hidden, and has content before it ends.
_SHOWN_ROW = rb'(?![^>]*hidden="[1t])[^>]*+>(?>(?:<(?!/?(?:\w+:)?row\b)[^>]*+>|\s)*)[^<]'
_TEXTS_IN_BLOCK = 500
_HAS_MARKUP = re.compile(rb"mergeCell|hidden|[<:]f[ >/]")

NumberedCells = tuple[int, list[str]]


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InstanceError("This is an old .xls workbook, or one with a password. Save it as .xlsx or CSV.")
    return data.startswith(b"PK\x03\x04")


class Workbook:
    def __init__(self, data: bytes, most_cells: int) -> None:
        self._cells_left = self._most_cells = most_cells
        with _reporting_damage():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            if sum(entry.file_size for entry in self._archive.infolist()) > MAX_UNPACKED_MB * 2**20:
                raise InstanceError(f"Unpacked, the workbook is larger than the limit of {MAX_UNPACKED_MB} MB.")
            self._book, self._sheets = _open(data)
            if not 0 < len(self._sheets) <= MAX_SHEETS:
                raise InstanceError(f"The workbook has {len(self._sheets)} sheets; from 1 to {MAX_SHEETS} are read.")
            self.visible = {name for name, sheet in self._sheets.items() if sheet.sheet_state == "visible"}
            self._sizes = sizes = {name: self._sheet_xml(name).count(b"</c>") for name in self._sheets}
        # The visible sheets come first, and among them the one with the most cells.
        self.names = sorted(self._sheets, key=lambda name: (name not in self.visible, -sizes[name]))

    def top(self, name: str, rows: int) -> list[NumberedCells]:
        """Return a sheet's first rows, which are enough to tell what it holds."""
        with _reporting_damage():
            return list(islice(self._rows(name), rows))

    def shown_rows(self, name: str) -> int:
        part = self._sheet_xml(name)
        return len(re.findall(_opening_tag(b"row", part) + _SHOWN_ROW, part))

    def read(self, name: str) -> tuple[list[NumberedCells], set[int], list[str]]:
        """Return the rows, the numbers of the hidden ones, and the merged ranges whose value was copied down."""
        self._cells_left = self._most_cells
        self._count_cells(self._sizes[name])  # so that a sheet past the limit is refused at once
        with _reporting_damage():
            rows = dict(self._rows(name))
            hidden_rows, merged, formulas = _read_markup(self._sheet_xml(name))
            self._mark_uncalculated(rows, formulas)
            numbers = list(rows)
            copied = [cells for cells in merged if self._copy_down(rows, numbers, cells)]
        return list(rows.items()), hidden_rows, copied

    def _sheet_xml(self, name: str) -> bytes:
        return self._archive.read(self._sheets[name]._worksheet_path)

    def _rows(self, name: str) -> Iterator[NumberedCells]:
        self._cells_left = self._most_cells
        for number, row in enumerate(self._sheets[name].iter_rows(), start=1):
            self._count_cells(len(row) + 1)
            if row:
                yield number, [_text(cell, self._book.epoch) for cell in row]

    def _count_cells(self, cells: int) -> None:
        self._cells_left -= cells
        if self._cells_left < 0:
            raise InstanceError(f"The sheet has more than the limit of {self._most_cells:,} cells.")

    def _mark_uncalculated(self, rows: dict[int, list[str]], formulas: dict[str, str | None]) -> None:
        """Mark the formulas without a value. Some programs store none. Others store 0 and ask Excel to calculate."""
        from openpyxl.utils import coordinate_to_tuple

        asks_excel = self._book.calculation and self._book.calculation.fullCalcOnLoad
        only_placeholders = asks_excel and set(formulas.values()) <= {"0", None}
        for address, value in formulas.items():
            if value is None or only_placeholders:
                row, column = coordinate_to_tuple(address)
                fault = f"cell {address} has a formula but no value. Open the workbook in Excel, and save it"
                rows[row][column - 1] = Faulty.of("(not calculated)", fault)

    def _copy_down(self, rows: dict[int, list[str]], numbers: list[int], merged: str) -> bool:
        """Copy a merged cell into each of its rows that has other content, and return whether there was such a row."""
        from openpyxl.utils import range_boundaries

        column, first, _, last = range_boundaries(merged)
        if first == last or len(rows.get(first, ())) < column or not rows[first][column - 1]:
            return False
        self._count_cells(min(last - first, len(rows)))
        below = [rows[number] for number in numbers[bisect_right(numbers, first) : bisect_left(numbers, last + 1)]]
        below = [cells for cells in below if any(cells)]
        for cells in below:
            self._count_cells(max(column - len(cells), 0))
            cells += [""] * (column - len(cells))
            cells[column - 1] = rows[first][column - 1]
        return bool(below)


def _open(data: bytes) -> tuple[Any, dict[str, Any]]:
    """Return openpyxl's workbook, and its sheets by name.

    `openpyxl.load_workbook` parses all texts, and whole sheets if they do not state their size. That takes seconds for
    a workbook that is then refused for its size. So these are only those of its steps that the cells need.
    """
    from openpyxl.reader import excel  # slow to import

    class Sheet(excel.ReadOnlyWorksheet):
        def _get_size(self) -> None:
            """Leave the size open. The stated one is often wrong."""

    reader = excel.ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_workbook()
    excel.apply_stylesheet(reader.archive, reader.wb)
    part = reader.package.find(excel.SHARED_STRINGS)
    texts = _SharedTexts(reader.archive.read(part.PartName[1:])) if part else ()
    sheets = {}
    for entry, link in reader.parser.find_sheets():
        if link.target in reader.valid_files and "chartsheet" not in link.Type:
            sheets[entry.name] = Sheet(reader.wb, entry.name, link.target, texts)
            sheets[entry.name].sheet_state = entry.state
    return reader.wb, sheets


class _SharedTexts:
    """The list of texts to which a workbook's cells refer. It is parsed in blocks, each when it is first needed."""

    def __init__(self, xml: bytes) -> None:
        self._xml, self._blocks = xml, dict[int, list[str]]()
        texts = re.finditer(_opening_tag(b"si", xml), xml)
        self._starts = [match.start() for match in islice(texts, 0, None, _TEXTS_IN_BLOCK)]

    def __getitem__(self, index: int) -> str:
        from openpyxl.reader.strings import read_string_table

        block, place = divmod(index, _TEXTS_IN_BLOCK) if self._starts else (0, index)
        if block not in self._blocks:
            self._blocks[block] = read_string_table(io.BytesIO(self._document(block)))
        return self._blocks[block][place]

    def _document(self, block: int) -> bytes:
        """Return the XML without the texts of the other blocks."""
        if not self._starts:  # It is not in UTF-8, so it was not divided.
            return self._xml
        xml, bounds = self._xml, [*self._starts, self._xml.rindex(b"</")]
        return xml[: bounds[0]] + xml[bounds[block] : bounds[block + 1]] + xml[bounds[-1] :]


def _opening_tag(name: bytes, xml: bytes) -> bytes:
    """Return a pattern for the tag with the prefix that this XML gives it. A fixed text is found much faster."""
    first = re.search(rb"<(\w+:)?%b\b" % name, xml)
    return (first[0] if first else b"<" + name) + rb"\b"


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not use
            yield
    except InstanceError:
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part makes its parsers raise
        cause = shortened(str(error), 100)
        raise InstanceError(f"The file is damaged, or not an .xlsx workbook ({cause}). Save it again.") from None


def _read_markup(part: bytes) -> tuple[set[int], list[str], dict[str, str | None]]:
    """Return what openpyxl's stream leaves out: hidden rows, merged ranges, and each formula's value by its address."""
    hidden_rows, merged, formulas = set[int](), list[str](), dict[str, str | None]()
    if not _HAS_MARKUP.search(part):
        return hidden_rows, merged, formulas
    for _, element in ElementTree.iterparse(io.BytesIO(part)):
        tag, address = element.tag.rpartition("}")[2], element.get("r")
        if tag == "c" and address and element.find("{*}f") is not None:
            value = element.findtext("{*}v")
            formulas[address] = value if value or element.get("t") in ("str", "inlineStr") else None
        elif tag == "row":
            if address and element.get("hidden") in ("1", "true"):
                hidden_rows.add(int(address))
            element.clear()
        elif tag == "mergeCell":
            merged.append(element.get("ref", ""))
    return hidden_rows, merged, formulas


def _text(cell: Any, epoch: datetime.datetime) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Faulty.of(str(value), f"cell {cell.coordinate} holds the error {shortened(str(value))}")
    if isinstance(value, datetime.datetime) and value.year < 1905:  # a time of 24:00 or more
        # The calendar of 1900 has a leap day too many, for which openpyxl moves its first dates.
        value = value - max(epoch, datetime.datetime(1899, 12, 31))
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, str | bool | datetime.date | datetime.time) or not math.isfinite(value):
        return str(value)
    if value == int(value):
        padded = re.fullmatch("0{1,30}", cell.number_format or "")  # an id shown as 007
        return Exact(str(int(value)).zfill(len(padded[0]) if padded else 0))
    return Exact(repr(value))
