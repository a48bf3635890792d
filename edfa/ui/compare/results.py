"""Shows an experiment's results as tests, tables, pictures and single runs."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from edfa.experiments.analysis import summary
from edfa.experiments.publish import paper, reproduction, summary_tables
from edfa.experiments.publish.instance_table import instance_table
from edfa.experiments.results.runs import runs_csv
from edfa.experiments.store.experiment import Experiment
from edfa.experiments.store.runs_frame import swept_columns
from edfa.model.explain.plan_text import figures_text, unserved_notes
from edfa.plots.day_chart import timeline
from edfa.plots.route_map import route_map
from edfa.ui.compare import experiments
from edfa.ui.compare.figures import show_against_time, show_pictures
from edfa.ui.compare.statistical_tests import show_tests
from edfa.ui.widgets.inputs import select, view_selector
from edfa.ui.widgets.outputs import chart, download, notice, table_with_exports, warnings

_VIEWS = ("Tests", "Table", "Pictures", "Against time", "The paper's tables", "Runs and routes")
_TESTS, _TABLE, _PICTURES, _AGAINST_TIME, _PAPER, _RUNS = _VIEWS


def show_runs(runs: pd.DataFrame, experiment: Experiment | None) -> None:
    """Show the view that the user chose. The curves of a stored experiment are loaded only if the view needs them."""
    with_curves = partial(experiments.store().runs, experiment) if experiment else lambda: runs
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        view = view_selector({one: one for one in _VIEWS}, "compare.view", default=_TESTS, persist_state="session")
        help = "A row for each run. The command `edfa report` makes tables and figures of it."
        download("Runs CSV", "runs.csv", lambda: runs_csv(with_curves()), help)
    short = summary.with_short_labels(runs)
    if view == _RUNS or summary.finished(runs).empty:
        _runs(runs, experiment)
        return
    if view == _TESTS or summary.comparable(runs).empty:
        _tests(short)
        return
    warnings(summary.notes_on(short))
    if view == _TABLE:
        table_with_exports(instance_table(short))
    elif view == _PICTURES:
        show_pictures(runs)
    elif view == _AGAINST_TIME:
        show_against_time(summary.with_short_labels(with_curves()))
    else:
        _paper_tables(runs)


def _tests(runs: pd.DataFrame) -> None:
    row, usual = st.container(horizontal=True), summary.default_ranking(runs)
    with row:
        by = select("Rank by", summary.RANKINGS, usual, f"compare.by.{usual}", persist_state="session")
    usual = summary.default_blocks(runs)
    blocks = row.selectbox(
        "Problems are",
        summary.BLOCKS,
        summary.BLOCKS.index(usual),
        key=f"compare.blocks.{usual}",
        help="The tests rank the algorithms within each problem, or block. The paper takes the means of Solomon's six "
        "classes. Instances give the tests more to go on.",
        persist_state="session",
    )
    if blocks == "classes":
        st.caption("As in the paper, each class's mean counts as one problem. Choose instances for a stronger test.")
    show_tests(partial(summary.analyse_runs, runs, by, blocks), list(summary.finished(runs)["algorithm"].unique()), row)
    table_with_exports(summary_tables.totals_table(runs))


def _paper_tables(runs: pd.DataFrame) -> None:
    st.caption(
        f"These runs in the form of the paper's tables. {reproduction.RESULTS_LEGEND} The paper's figures appear "
        "for its four variants, with their own stopping rules, on whole classes."
    )
    if reproduction.is_papers_experiment(runs):
        notice("\n".join(paper.DISAGREEMENTS), "info")
    for table in reproduction.paper_tables(runs):
        table_with_exports(table)


def _runs(runs: pd.DataFrame, experiment: Experiment | None) -> None:
    columns = ["instance", "algorithm", "seed", "vehicles", "distance", "seconds", *swept_columns(runs).values()]
    if runs["error"].any():
        columns.append("error")
    shown = summary.with_short_labels(runs)[columns]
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
        stored = experiments.store().stored_run(experiment, run["instance"], run["algorithm"], int(run["seed"]))
        instance, solution = stored.instance, stored.best
        st.text(f"{run['instance']}, {run['algorithm']}, seed {run['seed']}: {figures_text(instance, solution)}")
        warnings(unserved_notes(instance, solution))
        if solution.vehicles > (instance.max_vehicles or solution.vehicles):
            notice(f"This plan does not fit the fleet of {instance.max_vehicles}.", "warning")
        chart(route_map(instance, solution.routes, 440, solution.driven_by), "routes")
    chart(timeline(instance, solution), "timeline")
