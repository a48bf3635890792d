"""A viewer's own table of results, with their choices on how it is read."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st

from edfa.experiments.results import read_results
from edfa.experiments.results.runs import is_runs
from edfa.experiments.results.selection import Results
from edfa.experiments.statistics import analyse
from edfa.model.errors import InputError
from edfa.plots.gaps import box_plots
from edfa.plots.pictures import Picture
from edfa.ui.compare.results import show_runs
from edfa.ui.compare.tests import show_tests
from edfa.ui.server import viewers
from edfa.ui.widgets.inputs import if_changed, new_file
from edfa.ui.widgets.outputs import captioned, notice

_MARKS = {"": "As in the file", ".": "Point: 1.5", ",": "Comma: 1,5"}
_DIRECTIONS = {False: "Lower", True: "Higher"}


@dataclass
class _Table:
    name: str
    data: bytes
    decimal: str = ""
    algorithms: tuple[str, ...] = ()
    measure: str | None = None
    higher_is_better: bool = False
    key: str = field(default_factory=lambda: secrets.token_hex(4))
    results: Results | None = None  # until a choice changes

    def read(self) -> Results:
        if self.results is None:
            self.results = read_results(self.data, self.decimal or None, self.algorithms, self.measure)
        return self.results


@dataclass
class _Loaded:
    """It outlives a refresh."""

    table: _Table | None = None


def _loaded() -> _Loaded:
    return viewers.viewer().kept(_Loaded)


def is_loaded() -> bool:
    return _loaded().table is not None


def load(on_removal: Callable[[], None]) -> bool:
    """The uploader. Returns whether a file has just arrived."""

    def removed() -> None:
        _loaded().table = None
        on_removal()

    label = "A runs CSV, or any table of algorithms' results: with a row for each problem, or for each run."
    if file := new_file(label, "compare.file", 30, removed):
        _loaded().table = _Table(*file)
    return bool(file)


def show() -> None:
    table = _loaded().table
    assert table is not None
    st.text(table.name)
    row = st.container(horizontal=True)
    try:
        results = table.read()
    except InputError as error:
        notice(error)
        _choose_mark(table, row)
        return
    _choose_columns(table, results, row)
    _choose_mark(table, row)
    if results.notes:
        notice("\n".join(results.notes), "info")
    if is_runs(results.table):
        show_runs(results.table, None)
        return
    if results.seems_higher_is_better and not table.higher_is_better:
        notice("Lower is taken to be better, but the headers suggest otherwise.", "warning")
    test = partial(analyse, results.table, tiebreak=results.tiebreak, higher_is_better=table.higher_is_better)
    show_tests(test, results.algorithms, st.container(horizontal=True))
    with st.expander("The table as it was read"):
        for part in (results.table, results.tiebreak):
            if part is not None:
                st.dataframe(part, placeholder="–")
    shown = results.table if results.tiebreak is None else results.tiebreak
    boxes = box_plots({name: shown[name] for name in shown}, "Result")
    captioned(Picture("spread", "The results over all problems: the quartiles and the extremes.", boxes))


def _bound_to(table: _Table, choice: str, shown: object, **resets: Any) -> dict[str, Any]:
    """The arguments that make a widget change this choice, and have the file read again."""
    key = f"compare.{table.key}.{choice}"

    def change() -> None:
        changes = {choice: st.session_state[key], "results": None, **resets}
        _loaded().table = replace(table, key=secrets.token_hex(4), **changes)

    return {"key": key, "on_change": if_changed(key, shown, change)}


def _choose_mark(table: _Table, row: Any) -> None:
    marks = list(_MARKS)
    options = _bound_to(table, "decimal", table.decimal)
    row.selectbox("Decimal mark", marks, marks.index(table.decimal), _MARKS.__getitem__, width=160, **options)


def _choose_columns(table: _Table, results: Results, row: Any) -> None:
    options = _bound_to(table, "algorithms", list(results.algorithms), measure=None)
    row.multiselect("Algorithms", results.offered, results.algorithms, **options)
    if len(results.measures) > 1:
        row.selectbox("Measure", results.measures, width=200, **_bound_to(table, "measure", results.measures[0]))
    if not is_runs(results.table):
        options = _bound_to(table, "higher_is_better", table.higher_is_better, results=results)
        row.radio(
            "Better is", list(_DIRECTIONS), int(table.higher_is_better), _DIRECTIONS.get, horizontal=True, **options
        )
