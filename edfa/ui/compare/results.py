"""An experiment's results: tests, tables, pictures and runs."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from edfa.experiments import paper, reproduction, summary, tables
from edfa.experiments.results.runs import runs_csv
from edfa.experiments.store import Experiment
from edfa.plots import comparison
from edfa.plots.routes import route_map
from edfa.plots.timeline import timeline
from edfa.ui.compare import experiments
from edfa.ui.compare.tests import show_tests
from edfa.ui.widgets.outputs import chart, download, notice, table_with_exports

_VIEWS = ("Tests", "The paper's tables", "Pictures", "Runs and routes")


def show_runs(runs: pd.DataFrame, experiment: Experiment | None) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        view = st.segmented_control(
            "View",
            _VIEWS,
            default=_VIEWS[0],
            required=True,
            key="compare.view",
            wrap=True,
            label_visibility="collapsed",
            persist_state="session",
        )
        download(
            "Runs CSV",
            "runs.csv",
            lambda: runs_csv(runs),
            "A row for each run. It can be loaded again under Test your own table.",
        )
    if view == "Runs and routes" or summary.finished(runs).empty:
        _runs(runs, experiment)
    elif view == "Tests":
        _tests(runs)
    elif view == "Pictures":
        _pictures(runs, experiment)
    else:
        _paper_tables(runs)


def _tests(runs: pd.DataFrame) -> None:
    row = st.container(horizontal=True)
    by = row.selectbox("Rank by", list(summary.RANKINGS), format_func=summary.RANKINGS.__getitem__, key="compare.by")
    usual = summary.default_blocks(runs)
    blocks = row.selectbox(
        "Problems are",
        summary.BLOCKS,
        summary.BLOCKS.index(usual),
        key=f"compare.blocks.{usual}",
        help="The tests rank the algorithms within each problem, or block. The paper takes the means of Solomon's six "
        "classes. Instances give the tests more to go on.",
    )
    if blocks == "classes":
        st.caption("As in the paper, each class's mean counts as one problem. Choose instances for a stronger test.")
    show_tests(partial(summary.analyse_runs, runs, by, blocks), list(summary.finished(runs)["algorithm"].unique()), row)
    table_with_exports(tables.totals_table(runs))


def _paper_tables(runs: pd.DataFrame) -> None:
    st.caption(
        f"{reproduction.RESULTS_LEGEND} The paper's figures appear for its four variants, "
        "with their own stopping rules, on whole classes."
    )
    notice("\n".join(paper.DISAGREEMENTS), "info")
    for table in reproduction.paper_tables(runs):
        table_with_exports(table)


def _pictures(runs: pd.DataFrame, experiment: Experiment | None) -> None:
    gaps = summary.with_gaps(runs)
    st.caption(
        "Extra means above the best known or, where none is known, above the best of these runs. Read the two "
        "together: more vehicles can drive less."
    )
    st.subheader("Spread over all runs", False)
    for (measure, title), column in zip(comparison.MEASURES.items(), st.columns(2), strict=True):
        with column:
            values = {label: group[measure] for label, group in gaps.groupby("algorithm", sort=False)}
            chart(comparison.box_plots(values, title), f"boxes.{measure}")
    st.subheader("Instance by instance", False)
    measure = st.radio(
        "Mean of", ["gap", "extra_vehicles"], format_func=comparison.MEASURES.__getitem__, horizontal=True
    )
    chart(comparison.gap_heat_map(gaps, measure), "heat")
    if experiment:
        st.subheader("Quality against time", False)
        effort = st.radio(
            "Time in",
            ["seconds", "successors"],
            horizontal=True,
            help="A successor is one changed plan that was tried.",
        )
        curves = experiments.store().curves(experiment)
        for measure, column in zip(comparison.MEASURES, st.columns(2), strict=True):
            with column:
                chart(comparison.quality_curves(curves, gaps, measure, effort), f"curves.{measure}")


def _runs(runs: pd.DataFrame, experiment: Experiment | None) -> None:
    columns = [name for name in ("instance", "algorithm", "seed", "vehicles", "distance", "seconds") if name in runs]
    if "error" in runs and runs["error"].any():
        columns.append("error")
    shown = runs[columns]
    formats = {name: st.column_config.NumberColumn(format="%.2f") for name in ("distance", "seconds")}
    if experiment is None:
        st.caption("A runs CSV holds no routes. Reopen the experiment under Past experiments to see them.")
        st.dataframe(shown, hide_index=True, column_config=formats, placeholder="–")
        return
    st.caption("Click a run to see its routes.")
    left, right = st.columns(2)
    event: Any = left.dataframe(
        shown, height=480, hide_index=True, column_config=formats, placeholder="–",
        on_select="rerun", selection_mode="single-cell", key=f"compare.runs.{experiment.id}",
    )  # fmt: skip
    run = runs.iloc[min(event.selection.cells[0][0], len(runs) - 1) if event.selection.cells else 0]
    with right:
        if run["error"]:
            notice(f"{run['algorithm']} failed on {run['instance']}: {run['error']}")
            return
        instance, solution = experiments.store().solution(
            experiment, run["instance"], run["algorithm"], int(run["seed"])
        )
        distance = instance.units.distance_text(solution.distance)
        st.text(
            f"{run['instance']}, {run['algorithm']}, seed {run['seed']}: "
            f"{solution.vehicles} vehicles, distance {distance}"
        )
        if solution.vehicles > (instance.max_vehicles or solution.vehicles):
            notice(f"This plan does not fit the fleet of {instance.max_vehicles}.", "warning")
        chart(route_map(instance, solution.routes, 440), "routes")
    chart(timeline(instance, solution), "timeline")
