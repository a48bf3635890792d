"""A viewer's own table of results: its upload, the questions about it, and its tests."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from edfa.experiments.analysis.statistics.verdicts import direction_text
from edfa.experiments.results.build import build
from edfa.model.words import counted
from edfa.plots.gaps import box_plots
from edfa.plots.pictures import Picture
from edfa.ui.compare.results import show_runs
from edfa.ui.compare.statistical_tests import Places, choose_tests, show_tests
from edfa.ui.compare.table_mapping import Upload, show_mapping
from edfa.ui.server import viewers
from edfa.ui.widgets.inputs import new_file
from edfa.ui.widgets.outputs import captioned, notice
from edfa.ui.widgets.text import escaped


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

    label = "A runs CSV from EDFA, or any table of algorithms' results, with a row for each problem or each run."
    if file := new_file(label, "compare.file", 30, removed):
        viewers.viewer().kept(_Loaded).table = Upload(*file)
    return bool(file)


def show(table: Upload) -> None:
    st.caption(escaped(table.name))
    proposal = show_mapping(table)
    if table.asked:
        return
    results = table.results = table.results or build(proposal.sheet, proposal.mapping)
    if results.notes:
        notice(" ".join(results.notes), "info")
    if results.mapping.layout == "runs":
        show_runs(results.table, None, Places.on_the_page())
        return
    places = Places.on_the_page()
    analysis = results.analyse(**choose_tests(list(results.table), places.controls))
    show_tests(analysis, places, [f"Your table has {counted(analysis.blocks, 'problem')}. {direction_text(analysis)}"])
    with st.expander("The table as it was read"):
        for part in (results.table, results.tiebreak):
            if part is not None:
                st.dataframe(part, placeholder="–")
    shown = results.table if results.tiebreak is None else results.tiebreak
    boxes = box_plots({name: shown[name] for name in shown}, "Result")
    captioned(
        Picture(
            "spread",
            "The results on all problems. A box holds the middle half, and its lines reach the extremes.",
            boxes,
        )
    )
