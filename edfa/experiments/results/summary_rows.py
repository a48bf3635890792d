"""Finds the rows that sum a table up, such as one of means. Their arithmetic shows them in any language."""

import re
from decimal import Decimal, InvalidOperation

import numpy as np

from edfa.model.arrays import Floats

SUMMARY_LABEL = re.compile(
    r"(grand |overall )?(totals?|sum|mean|average|avg|median|wins|std|sd|# ?best)(\.? (rank|gap))?\W*+", re.IGNORECASE
)

_SUMMARY_WORD = re.compile(r"#|\b(mean|average|avg|gap|rank|best|wins|time|dev)", re.IGNORECASE)
_LAST_ROWS = 8  # in which a median, a minimum or a deviation is looked for too
_MOST_CHANCE = 2e-4  # that a problem's results fit by luck
_MOST_CHANCE_IF_ODD = 0.2  # the same, if its label is the only one without a digit


def summary_rows(labels: list[str], values: Floats, cells: list[list[str]]) -> list[bool]:
    """`values` has a row for each label, and `cells` the text of each value, which shows how it was rounded."""
    is_summary = [False] * len(labels)
    overall, group = _Rows(), _Rows()
    has_digit = [bool(re.search(r"\d", label)) for label in labels]
    shape, all_have_digits = None, True
    for index, label in enumerate(labels):
        is_near_end = index >= len(labels) - _LAST_ROWS
        # Within a table, only a break in the pattern of numbered problems can be a group's summary.
        may_be_one = _shape(label) != shape and (is_near_end or all_have_digits)
        if may_be_one:
            most_chance = _MOST_CHANCE if is_near_end else _MOST_CHANCE / len(labels)
            if all_have_digits and not has_digit[index]:
                most_chance = _MOST_CHANCE_IF_ODD
            rounding = np.array([_half_last_digit(cell) for cell in cells[index]])
            try_all = is_near_end and (is_summary[index - 1] or most_chance == _MOST_CHANCE_IF_ODD)
            chance = min(rows.chance_of(values[index], rounding, try_all) for rows in (overall, group))
            is_summary[index] = chance < most_chance
        if is_summary[index]:
            group = _Rows()
        else:
            overall.add(values[index])
            group.add(values[index])
            shape, all_have_digits = _shape(label), all_have_digits and has_digit[index]
    return _with_followers(labels, is_summary)


def labelled_as_summaries(labels: list[str]) -> list[bool]:
    """These need not hold numbers."""
    return _with_followers(labels, [bool(SUMMARY_LABEL.fullmatch(label)) for label in labels])


def _with_followers(labels: list[str], is_summary: list[bool]) -> list[bool]:
    """What follows a summary at the foot of a table, and is not called like a problem, is more of the same."""
    are_numbered = all(re.search(r"\d", label) for label in labels[: [*is_summary, True].index(True)])
    for index in range(max(len(labels) - _LAST_ROWS, 1), len(labels)):
        if is_summary[index - 1] and not re.search(r"\d", labels[index]):
            is_summary[index] |= are_numbered or bool(_SUMMARY_WORD.search(labels[index]))
    return is_summary


class _Rows:
    """Problems' results, with running figures so that a long table takes linear time."""

    def __init__(self) -> None:
        self._rows: list[Floats] = []
        self._sum, self._count = np.zeros(1), np.zeros(1)
        self._least, self._most = np.full(1, np.nan), np.full(1, np.nan)

    def add(self, row: Floats) -> None:
        self._rows.append(row)
        self._sum, self._count = self._sum + np.nan_to_num(row), self._count + np.isfinite(row)
        self._least, self._most = np.fmin(self._least, row), np.fmax(self._most, row)

    def chance_of(self, row: Floats, rounding: Floats, try_all: bool) -> float:
        """That a row would fit a summary of these as well as it does, by luck. 1 if it fits none."""
        if len(self._rows) < 2:
            return 1.0
        given = np.isfinite(row) & (self._count > 0)
        figures = [self._sum[given] / self._count[given], self._sum[given]]
        if try_all and (self._count[given] > 2).all() and given.any():
            above = np.array(self._rows)[:, given]
            figures += [np.nanmedian(above, axis=0), self._least[given], self._most[given]]
            figures += [np.nanstd(above, axis=0, ddof=ddof) for ddof in (0, 1)]
        # The rows above may be rounded too.
        tolerance = 1.5 * rounding[given] + 1e-9 * np.abs(row[given])
        if not any((np.abs(row[given] - figure) <= tolerance).all() for figure in figures):
            return 1.0
        spread = (self._most - self._least)[given]
        chances = np.sort(2 * tolerance / np.maximum(spread, 2 * tolerance + 1e-300))
        return float(chances[:3].prod())  # algorithms' results go together, so further columns prove little


def _shape(label: str) -> str:
    return re.sub(r"\d+", "0", label)


def _half_last_digit(cell: str) -> float:
    try:
        exponent = Decimal(re.sub(r"[.,](?=.*[.,])|[ '’]", "", cell[:100]).replace(",", ".")).as_tuple().exponent
    except InvalidOperation:
        return 0.0
    return 0.5 * 10.0 ** max(min(exponent, 300), -300) if isinstance(exponent, int) else 0.0
