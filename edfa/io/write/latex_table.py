"""Writes a table as LaTeX that needs no package, and fits the A4 page of the article class.

A large table gets a smaller font, down to 7 pt. If it still does not fit, it is continued in further tables.
"""

import math
import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from edfa.io.write.latex import escape

_PAGE_WIDTH, _PAGE_HEIGHT = 343, 580  # points
_PADDING = 3  # points, on each side of a cell
_WIDEST_CELL, _WIDEST_TIGHT_CELL = 24.0, 13.0  # ems
_BOLD = 1.16  # Bold text is this many times as wide.
_CAPTION_LINE, _CAPTION_CHARACTERS = 15, 55  # The height of a caption's line in points, and its characters.


class Cell(NamedTuple):
    text: str
    bold: bool = False


class Layout(NamedTuple):
    groups: Sequence[str]  # for each column, the header that spans it, or nothing
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    ruled: frozenset[int] = frozenset()  # rows that are set apart by lines
    label_columns: int = 1  # These first columns are aligned left, and repeated in each further table
    parts: Sequence[Sequence[int]] = ()  # Groups of other columns that stay together if the table is split.


class _Font(NamedTuple):
    points: int
    leading: float
    em: float  # the smaller sizes of Computer Modern are wider


_FONTS = (_Font(9, 11, 9.25), _Font(8, 9.5, 8.5), _Font(7, 8, 7.98))


class _Wrapped(NamedTuple):
    """The lines of each cell, and each column's width in ems."""

    header: list[list[str]]
    rows: list[list[list[str]]]
    widths: list[float]


def latex_table(caption: str, layout: Layout, note: str = "") -> str:
    # Take the largest font among those that need the fewest tables.
    choices = [(size, _wrap(layout, is_tight)) for size in _FONTS for is_tight in (False, True)]
    size, wrapped = min(choices, key=lambda choice: len(_pieces(layout, choice[0], choice[1], caption, note)))
    tables = []
    pieces = _pieces(layout, size, wrapped, caption, note)
    for number, (columns, rows) in enumerate(pieces):
        heading = breakable(f"{caption} (continued)" if number else caption)
        has_note = note and number == len(pieces) - 1
        lines = [
            r"\begin{table}[htbp]\centering",
            *([r"\addtocounter{table}{-1}"] if number else []),
            rf"\caption{{{heading}}}\smallskip",
            rf"\fontsize{{{size.points}}}{{{size.leading}}}\selectfont\setlength{{\tabcolsep}}{{{_PADDING}pt}}",
            *_tabular(layout, wrapped, columns, rows),
            *([rf"\par\smallskip\parbox{{\linewidth}}{{\raggedright {breakable(note)}}}"] if has_note else []),
            r"\end{table}",
        ]
        tables.append("\n".join(lines) + "\n")
    return "\n".join(tables)


def _pieces(
    layout: Layout, size: _Font, wrapped: _Wrapped, caption: str, note: str
) -> list[tuple[list[int], list[int]]]:
    """Return the columns and the rows of each of the tables into which the layout is split."""
    caption_height = _CAPTION_LINE * (2 + len(caption) // _CAPTION_CHARACTERS)
    note_lines = math.ceil(1.1 * _ems(note) * size.em / _PAGE_WIDTH)
    pieces = []
    for columns in _split_columns(layout, wrapped, size):
        group_lines = max(len(_group_lines(layout, wrapped, span)) for span in _spans(layout, columns))
        other_lines = 2 + group_lines + max(map(len, wrapped.header)) + note_lines
        lines = int((_PAGE_HEIGHT - caption_height) / size.leading) - other_lines
        pieces += [(columns, rows) for rows in _split_rows(wrapped, layout.ruled, lines)]
    return pieces


def breakable(text: str) -> str:
    """Escape running text, and allow line breaks within a long label or path."""
    return " ".join(r"\allowbreak{}".join(map(escape, _lines(word, _WIDEST_TIGHT_CELL))) for word in text.split())


def _ems(text: str) -> float:
    """Estimate the text's width in Computer Modern. The estimate is a little too large."""
    return sum(map(_character_ems, text))


def _character_ems(character: str) -> float:
    if character.isdigit() and character.isascii():
        return 0.5
    if character in ".,:;!'il":
        return 0.28
    if character in " -()[]fjrstI":
        return 0.4
    if "U+" in escape(character):
        return 5.0
    if character.islower() and character not in "mwæœ" and character.isascii():
        return 0.56
    return 0.79 if character.isupper() and character not in "MWÆŒ" else 1.03


def _lines(text: str, most_ems: float) -> list[str]:
    """Break the text into lines after spaces and commas. A word is broken only if it is too long for a line."""
    if _ems(text) <= most_ems:
        return [text]
    lines = [""]
    for word in re.findall(r"[^ ,:/]*[ ,:/]?", text):
        for part in [word] if _ems(word.strip()) <= most_ems else word:
            if lines[-1] and _ems((lines[-1] + part).strip()) > most_ems:
                lines.append("")
            lines[-1] += part
    return [line.strip() for line in lines]


def _wrap(layout: Layout, is_tight: bool) -> _Wrapped:
    """In a tight table, a header is no wider than its column's cells or its longest word."""
    widest = _WIDEST_TIGHT_CELL if is_tight else _WIDEST_CELL
    rows = [[_lines(cell.text, widest) for cell in row] for row in layout.rows]
    header, widths = [], []
    for column, title in enumerate(layout.header):
        cells = zip((row[column] for row in rows), (row[column] for row in layout.rows), strict=True)
        width = max((max(map(_ems, lines)) * (_BOLD if cell.bold else 1) for lines, cell in cells), default=0)
        longest_word = min(max(map(_ems, title.split()), default=0), widest)
        header.append(_lines(title, max(width, longest_word) if is_tight else widest))
        widths.append(max(width, *map(_ems, header[-1])))
    return _Wrapped(header, rows, widths)


def _spans(layout: Layout, columns: Sequence[int]) -> list[list[int]]:
    """Return the runs of columns that share a group's header. A column without a group stands alone."""
    return [list(span) for _, span in groupby(columns, lambda column: layout.groups[column] or column)]


def _split_columns(layout: Layout, wrapped: _Wrapped, size: _Font) -> list[list[int]]:
    def fits(columns: list[int]) -> bool:
        return sum(wrapped.widths[column] * size.em + 2 * _PADDING for column in columns) <= _PAGE_WIDTH

    labels = list(range(layout.label_columns))
    others = list(range(layout.label_columns, len(layout.header)))
    if fits(labels + others):
        return [labels + others]
    tables = []
    for part in layout.parts or [others]:
        tables.append(labels)
        for span in _spans(layout, part):
            for columns in [span] if fits(labels + span) else [[column] for column in span]:
                if tables[-1] != labels and not fits(tables[-1] + columns):
                    tables.append(labels)
                tables[-1] = tables[-1] + columns
    return tables


def _split_rows(wrapped: _Wrapped, ruled: frozenset[int], most_lines: int) -> list[list[int]]:
    """A table ends after a ruled row, such as a total, if one is in its second half."""
    heights = [max(map(len, row)) + (0.15 if number in ruled else 0) for number, row in enumerate(wrapped.rows)]
    tables: list[list[int]] = [[]]
    for number in range(len(heights)):
        last = tables[-1]
        if last and sum(heights[row] for row in [*last, number]) > most_lines:
            after_rules = (place + 1 for place, row in enumerate(last) if row in ruled and 2 * place > len(last))
            end = max(after_rules, default=len(last))
            tables[-1:] = [last[:end], last[end:]]
        tables[-1].append(number)
    return tables


def _tabular(layout: Layout, wrapped: _Wrapped, columns: list[int], rows: list[int]) -> list[str]:
    sides = {column: "l" if column < layout.label_columns else "r" for column in columns}
    lines = [rf"\begin{{tabular}}{{{''.join(sides.values())}}}", r"\hline"]
    if any(layout.groups[column] for column in columns):
        lines += _group_header(layout, wrapped, columns)
    lines += [_row([_stacked(wrapped.header[column], sides[column]) for column in columns]), r"\hline"]
    for row in rows:
        cells = [_stacked(wrapped.rows[row][column], sides[column]) for column in columns]
        bold = [layout.rows[row][column].bold for column in columns]
        if row in layout.ruled and lines[-1] != r"\hline":
            lines.append(r"\hline")
        cells = [rf"\textbf{{{cell}}}" if is_bold else cell for cell, is_bold in zip(cells, bold, strict=True)]
        lines.append(_row(cells))
        if row in layout.ruled or row == rows[-1]:
            lines.append(r"\hline")
    return [*lines, r"\end{tabular}"]


def _group_lines(layout: Layout, wrapped: _Wrapped, span: list[int]) -> list[str]:
    padding = 2 * _PADDING / _FONTS[0].em
    return _lines(layout.groups[span[0]], sum(wrapped.widths[column] + padding for column in span) - padding)


def _group_header(layout: Layout, wrapped: _Wrapped, columns: list[int]) -> list[str]:
    cells, rules = [], []
    for span in _spans(layout, columns):
        lines, first = _group_lines(layout, wrapped, span), columns.index(span[0]) + 1
        cells.append(rf"\multicolumn{{{len(span)}}}{{c}}{{{_stacked(lines, 'c')}}}")
        if layout.groups[span[0]]:
            rules.append(rf"\cline{{{first}-{first + len(span) - 1}}}")
    return [_row(cells), "".join(rules)]


def _stacked(lines: list[str], side: str) -> str:
    if len(lines) == 1:
        return re.sub(r"^-(?=\d)", "$-$", escape(lines[0]))
    body = r"\\".join(map(escape, lines))
    return rf"\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}{body}\end{{tabular}}"


def _row(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"
