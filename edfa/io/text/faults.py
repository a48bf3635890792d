"""Recognise the cells whose value is unknown, because their spreadsheet could not calculate it."""

import re

# Excel's errors in English and as its other languages export them, and LibreOffice's.
_ERROR = re.compile(r"#(N/[ADBV]|NV|¡?DIV/0!|[¡¿]?[A-ZÄÖÜ_]{3,12}[!?])|Err:\d{3}")


class Faulty(str):
    """A workbook's cell that holds an error, or a formula that was never calculated."""

    fault: str

    @classmethod
    def of(cls, text: str, fault: str) -> "Faulty":
        cell = cls(text)
        cell.fault = fault
        return cell


def fault_in(cell: str) -> str | None:
    if isinstance(cell, Faulty):
        return cell.fault
    return f"the cell holds the error {cell}" if _ERROR.fullmatch(cell) else None
