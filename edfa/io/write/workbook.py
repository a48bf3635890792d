"""Tables as an xlsx workbook, in which users' text stays text."""

import io
import re
from typing import Any

_WIDEST_COLUMN = 40  # characters
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def workbook_bytes(sheets: dict[str, list[list[Any]]]) -> bytes:
    """Each sheet's first row is its header."""
    import openpyxl  # slow to import

    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        _fill(book.create_sheet(name), rows)
    book.save(file)
    return file.getvalue()


def _fill(sheet: Any, rows: list[list[Any]]) -> None:
    for row in rows:
        sheet.append([_NOT_IN_XML.sub(" ", value) if isinstance(value, str) else value for value in row])
    for column in sheet.columns:
        for cell in column:
            if isinstance(cell.value, str):
                cell.data_type = "s"  # or a name that starts with = would be a formula
        width = max(len(str(cell.value)) for cell in column) + 2
        sheet.column_dimensions[column[0].column_letter].width = min(width, _WIDEST_COLUMN)
    sheet.freeze_panes = "A2"
