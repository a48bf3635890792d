"""`Table` holds a title, cells and a note, and writes them as CSV, LaTeX, Markdown or HTML."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from itertools import groupby

import pandas as pd

from edfa.io.text.csv_cells import csv_text
from edfa.io.write.latex_table import Cell, Layout, latex_table

_DEFAULT_DIGITS = 3


class PValue(float):
    """A probability in a table's cell, which is printed with six decimals."""


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    rows: list[list[object]]
    note: str = ""
    groups: Sequence[str] = ()  # for each column, the upper header that spans it
    digits: Sequence[int] = ()  # for each column, the number of digits after the decimal point
    bold: frozenset[tuple[int, int]] = frozenset()  # the row and column of each bold cell
    totals: frozenset[int] = frozenset()  # the rows that hold totals
    parts: Sequence[Sequence[int]] = ()  # columns that stay together on a page too narrow for all
    latex_caption: str = ""  # It replaces a title that has a number, because LaTeX numbers its tables itself.

    def cells(self) -> list[list[str]]:
        digits = self.digits or [_DEFAULT_DIGITS] * len(self.header)
        return [[_text(value, places) for value, places in zip(row, digits, strict=True)] for row in self.rows]

    def csv(self) -> str:
        return csv_text(self._flat_header(), self.rows)

    def latex(self) -> str:
        groups = self.groups or [""] * len(self.header)
        layout = Layout(groups, self.header, self._styled_cells(), self.totals, self._label_columns(), self.parts)
        return latex_table(self.latex_caption or self.title, layout, self.note)

    def markdown(self) -> str:
        """Return Markdown with aligned columns, so that the table is also easy to read in a terminal."""
        body = [[f"**{cell.text}**" if cell.bold else cell.text for cell in row] for row in self._styled_cells()]
        lines = [[" ".join(cell.replace("|", "\\|").split()) for cell in row] for row in (self._flat_header(), *body)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        lines.insert(1, ["-" * width for width in widths])
        text = "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in lines)
        return "\n\n".join(filter(None, [f"**{self.title}**", text, self.note]))

    def html(self) -> str:
        spans = "".join(
            f"<th colspan='{len(list(span))}'{' class=group' if name else ''}>{escape(name)}</th>"
            for name, span in groupby(self.groups)
        )
        lines = [f"<tr>{spans}</tr>"] if spans else []
        lines.append(f"<tr>{''.join(f'<th>{escape(name)}</th>' for name in self.header)}</tr>")
        for number, row in enumerate(self._styled_cells()):
            cells = "".join(
                f"<td><b>{escape(text)}</b></td>" if bold else f"<td>{escape(text)}</td>" for text, bold in row
            )
            lines.append(f"<tr class=total>{cells}</tr>" if number in self.totals else f"<tr>{cells}</tr>")
        return (
            f"<div class='edfa-table'><b>{escape(self.title)}</b><table>{''.join(lines)}</table>"
            f"<small>{escape(self.note)}</small></div>"
        )

    _repr_html_ = html

    def _flat_header(self) -> list[str]:
        if not self.groups:
            return self.header
        return [f"{group} {name}".strip() for group, name in zip(self.groups, self.header, strict=True)]

    def _styled_cells(self) -> list[list[Cell]]:
        return [
            [Cell(text, (row, column) in self.bold) for column, text in enumerate(texts)]
            for row, texts in enumerate(self.cells())
        ]

    def _label_columns(self) -> int:
        return 2 if len(self.header) > 1 and all(isinstance(row[1], str) for row in self.rows) else 1


def _text(value: object, digits: int) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "–"
    if not isinstance(value, float):
        return str(value)
    if isinstance(value, PValue):
        return "< 0.000001" if value < 1e-6 else f"{value:.6f}"
    return f"{value:z.{digits}f}"


def without_empty_columns(title: str, header: list[str], rows: list[list[object]], note: str = "") -> Table:
    kept = [column for column in range(len(header)) if any(pd.notna(row[column]) for row in rows)]
    return Table(title, [header[column] for column in kept], [[row[column] for column in kept] for row in rows], note)
