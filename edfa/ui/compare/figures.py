"""Shows an experiment's figures, in the views Pictures and Over time."""

import pandas as pd
import streamlit as st

from edfa.experiments.analysis import summary, targets
from edfa.experiments.publish import summary_tables
from edfa.plots import pictures
from edfa.plots.pictures import Picture
from edfa.ui.widgets.inputs import select
from edfa.ui.widgets.outputs import captioned, in_columns, notice, table_with_exports


def show_pictures(runs: pd.DataFrame) -> None:
    short = summary.with_short_labels(runs)
    if not summary.is_by_distance(runs):
        st.caption("Look at vehicles and distance together, because a plan with more vehicles can be shorter.")
    if sweeps := pictures.of_sweeps(runs):
        st.subheader("The effect of each setting", False)
        _in_pairs(sweeps)
    st.subheader("Over all runs", False)
    _in_pairs([*pictures.of_spread(short), pictures.of_profile(short)])
    st.subheader("Instance by instance", False)
    for picture in pictures.of_instances(short):
        captioned(picture)


def show_against_time(runs: pd.DataFrame) -> None:
    curve_runs = targets.with_curves(runs)
    if curve_runs.empty:
        notice(
            "This file does not say how the runs improved over time. An experiment under Past experiments does.", "info"
        )
        return
    row = st.container(horizontal=True, gap="large")
    usual = targets.default_target(curve_runs)
    labels = {target: f"within {target:g}%" for target in targets.TARGETS}
    help, options = (
        "By default, this is the hardest target that half of all runs reach.",
        {"width": 200, "persist_state": "session"},
    )
    with row:
        within = select(
            "Target", labels, None, "compare.target", help=help, placeholder=f"within {usual:g}%", **options
        )
    effort = row.radio(
        "Measure the effort in",
        targets.EFFORTS,
        key="compare.effort",
        help="A successor is one changed plan that was tried.",
        horizontal=True,
        persist_state="session",
    )
    if note := targets.coverage_note(curve_runs, runs):
        st.caption(note)
    within = usual if within is None else within
    _in_pairs([*pictures.of_targets(curve_runs, within, effort), *pictures.of_convergence(curve_runs, effort)])
    table_with_exports(summary_tables.target_table(curve_runs, within, effort))


def _in_pairs(shown: list[Picture]) -> None:
    for picture, column in in_columns(shown, 2, gap="large"):
        with column:
            captioned(picture)
