"""Writes tables as an xlsx workbook, in which users' text never becomes a formula."""

import io
import re
from typing import Any

_WIDEST_COLUMN = 40  # characters
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def workbook_bytes(sheets: dict[str, list[list[Any]]], headers: dict[str, int] | None = None) -> bytes:
    """Return the workbook. `headers` holds the index of the header row, for each sheet where that is not the first."""
    import openpyxl  # slow to import

    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        _fill(book.create_sheet(name), rows, (headers or {}).get(name, 0))
    book.save(file)
    return file.getvalue()


def _fill(sheet: Any, rows: list[list[Any]], header: int) -> None:
    from openpyxl.styles import Font

    for row in rows:
        sheet.append([xml_text(value) if isinstance(value, str) else value for value in row])
    for column in sheet.columns:
        for cell in column:
            if isinstance(cell.value, str):
                cell.data_type = "s"  # Otherwise a name that starts with = would be a formula
        width = max(len(str(cell.value or "")) for cell in column[header:]) + 2
        sheet.column_dimensions[column[0].column_letter].width = min(width, _WIDEST_COLUMN)
        column[header].font = Font(bold=True)
    sheet.freeze_panes = f"A{header + 2}"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
