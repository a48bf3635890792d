"""A viewer's own table of results: its upload, the questions about it, and its tests."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from edfa.experiments.results.build import build
from edfa.plots.gaps import box_plots
from edfa.plots.pictures import Picture
from edfa.ui.compare.results import show_runs
from edfa.ui.compare.statistical_tests import show_tests
from edfa.ui.compare.table_mapping import Upload, show_mapping
from edfa.ui.server import viewers
from edfa.ui.widgets.inputs import new_file
from edfa.ui.widgets.outputs import captioned, notice


@dataclass
class _Loaded:
    """Holds a viewer's table, so that the table is still there after the page is reloaded."""

    table: Upload | None = None


def loaded_table() -> Upload | None:
    return viewers.viewer().kept(_Loaded).table


def load(on_removal: Callable[[], None]) -> bool:
    """Show the uploader, and return whether a file has just arrived."""

    def removed() -> None:
        viewers.viewer().kept(_Loaded).table = None
        on_removal()

    label = "A runs CSV, or any table of algorithms' results: with a row for each problem, or for each run."
    if file := new_file(label, "compare.file", 30, removed):
        viewers.viewer().kept(_Loaded).table = Upload(*file)
    return bool(file)


def show(table: Upload) -> None:
    st.text(table.name)
    proposal = show_mapping(table)
    if table.asked:
        return
    results = table.results = table.results or build(proposal.sheet, proposal.mapping)
    if results.notes:
        notice(" ".join(results.notes), "info")
    if results.mapping.layout == "runs":
        show_runs(results.table, None)
        return
    show_tests(results.analyse, list(results.table), st.container(horizontal=True))
    with st.expander("The table as it was read"):
        for part in (results.table, results.tiebreak):
            if part is not None:
                st.dataframe(part, placeholder="–")
    shown = results.table if results.tiebreak is None else results.tiebreak
    boxes = box_plots({name: shown[name] for name in shown}, "Result")
    captioned(Picture("spread", "The results over all problems: the quartiles and the extremes.", boxes))
