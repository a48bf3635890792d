"""Shows an experiment's results: the answer and the tests first, and then tables, pictures and single runs."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from edfa.experiments.analysis import summary
from edfa.experiments.publish import paper, reproduction
from edfa.experiments.publish.instance_table import instance_table
from edfa.experiments.results.runs import runs_csv
from edfa.experiments.store.experiment import Experiment
from edfa.experiments.store.runs_frame import swept_columns
from edfa.model.explain.plan_text import figures_text, unserved_notes
from edfa.plots.day_chart import timeline
from edfa.plots.route_map import route_map
from edfa.ui.compare import experiments
from edfa.ui.compare.figures import show_against_time, show_pictures
from edfa.ui.compare.overview import overview_of
from edfa.ui.compare.report_download import report_button
from edfa.ui.compare.statistical_tests import Places, choose_tests, show_tests
from edfa.ui.compare.winners import show_winners
from edfa.ui.widgets.inputs import select, view_selector
from edfa.ui.widgets.outputs import chart, download, notice, table_with_exports, warnings

_VIEWS = ("Totals", "Each instance", "Pictures", "Over time", "The paper's tables", "Runs and routes")
_TOTALS, _TABLE, _PICTURES, _AGAINST_TIME, _PAPER, _RUNS = _VIEWS
_BLOCK_LABELS = {"instances": "each instance", "classes": "the mean of each class"}


def show_runs(runs: pd.DataFrame, experiment: Experiment | None, places: Places) -> None:
    """Show the results. The curves of a stored experiment are loaded only where they are needed."""
    with_curves = partial(experiments.store().runs, experiment) if experiment else lambda: runs
    short = summary.with_short_labels(runs)
    if summary.comparable(runs).empty:
        with places.answer:
            warnings(["No instance has a result from every algorithm.", *summary.notes_on(short)])
        _runs(runs, experiment)
        return
    choices = _choose(short, places)
    overview = overview_of(short, choices)
    show_tests(overview.analysis, places, overview.about)
    if overview.winners:
        with places.below:
            show_winners(overview.winners, runs, choices["by"], experiment)
    with places.buttons:
        report_button(with_curves, choices)
        help = "A row for each run. The command `edfa report` makes tables and figures from this file."
        download("Runs CSV", "runs.csv", lambda: runs_csv(with_curves()), help)
    st.subheader("More about these runs", False)
    view = view_selector({one: one for one in _VIEWS}, "compare.view", default=_TOTALS, persist_state="session")
    if view == _TOTALS:
        table_with_exports(overview.totals)
    elif view == _TABLE:
        table_with_exports(instance_table(short))
    elif view == _PICTURES:
        show_pictures(runs)
    elif view == _AGAINST_TIME:
        show_against_time(summary.with_short_labels(with_curves()))
    elif view == _PAPER:
        _paper_tables(runs)
    else:
        _runs(runs, experiment)


def _choose(runs: pd.DataFrame, places: Places) -> dict[str, Any]:
    """Show the controls of the tests, and return the arguments for `summary.analyse_runs`."""
    ranking, blocks = summary.default_ranking(runs), summary.default_blocks(runs)
    help = "The tests rank the algorithms on each problem. Instances give the tests more problems than classes do."
    with places.controls:
        by = select("Rank by", summary.RANKINGS, ranking, f"compare.by.{ranking}", persist_state="session")
        blocks = select(
            "Test on", _BLOCK_LABELS, blocks, f"compare.blocks.{blocks}", help=help, persist_state="session"
        )
    names = list(summary.finished(runs)["algorithm"].unique())
    return {"by": by, "blocks": blocks, **choose_tests(names, places.controls)}


def _paper_tables(runs: pd.DataFrame) -> None:
    st.caption(
        f"These runs in the form of the paper's tables. {reproduction.RESULTS_LEGEND} The paper's numbers appear "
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
