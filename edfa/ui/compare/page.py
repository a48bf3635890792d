"""The Compare page, on which a user runs or reopens an experiment, or loads a table, and tests the differences."""

from datetime import datetime

import streamlit as st

from edfa.experiments.run.entries import short_labels
from edfa.experiments.store.experiment import Experiment
from edfa.io import samples
from edfa.model.plan.objective import OBJECTIVES
from edfa.model.problem.geometry import ROUNDINGS
from edfa.model.words import counted, listing
from edfa.ui.compare import experiments, own_table
from edfa.ui.compare.copying import fill_in
from edfa.ui.compare.design_form import own_design
from edfa.ui.compare.presets import choose_preset
from edfa.ui.compare.results import show_runs
from edfa.ui.server import sharing
from edfa.ui.widgets.errors import showing_errors
from edfa.ui.widgets.inputs import select
from edfa.ui.widgets.link_button import share_button
from edfa.ui.widgets.outputs import notice

_TABS = ("Presets", "Design your own", "Past experiments", "Test your own table")
_LOADED = "table"  # stands in the URL for the viewer's loaded table


def show() -> None:
    state = st.session_state
    state["compare.shown"] = st.query_params.get("experiment") or state.get("compare.shown")
    presets, own, past, table = st.tabs(_TABS, key="compare.tab", on_change="rerun")
    for tab, choose in ((presets, choose_preset), (own, own_design), (past, _choose_past), (table, _load_table)):
        with tab, showing_errors():
            if design := choose():
                _open(experiments.start(design).id)
    shown = state["compare.shown"]
    if not shown:
        st.info(
            "Is one algorithm really better, or was it luck? An experiment runs each on many instances, and "
            "statistical tests answer that. Start with the quick comparison.",
            icon=":material/science:",
        )
        return
    if st.query_params.get("experiment") != shown:
        st.query_params["experiment"] = shown
    with showing_errors():
        if shown == _LOADED and (upload := own_table.loaded_table()):
            own_table.show(upload)
        elif experiment := experiments.find(shown):
            _show_experiment(experiment)
        else:
            notice("There is no such experiment of yours on this server. Choose or start one above.")


def _open(shown: str) -> None:
    st.session_state["compare.shown"] = st.query_params["experiment"] = shown


def _title(experiment: Experiment) -> str:
    groups = samples.grouped([stored.name for stored in experiment.instances])
    where = listing(map(samples.group_words, groups))
    if len(groups) > 4:
        classes = dict.fromkeys(map(samples.class_of, groups))
        where = f"{len(experiment.instances)} instances of {listing(classes, 6)}"
    labels = short_labels(entry.label for entry in experiment.entries).values()
    parts = [f"{listing(labels)} on {where}", f"{counted(experiment.runs, 'run')} each", str(experiment.budget)]
    if experiment.first_seed != 1:
        parts.append(f"from seed {experiment.first_seed}")
    if experiment.objective == "distance":
        parts.append("by distance")
    if experiment.rounding:
        parts.append(f"distances {ROUNDINGS[experiment.rounding][1]}")
    if experiment.has_own_records:
        parts.append("with your records")
    return ", ".join(filter(None, parts))


def _edit(experiment: Experiment) -> None:
    fill_in(experiment)
    st.session_state["compare.tab"] = _TABS[1]


def _reopen() -> None:
    """Open the chosen experiment, and empty the box so that the same experiment can be chosen again."""
    if chosen := st.session_state["compare.past"]:
        _open(chosen)
    st.session_state["compare.past"] = None


def _close_table() -> None:
    if st.session_state.get("compare.shown") == _LOADED:
        st.session_state["compare.shown"] = None
        st.query_params.pop("experiment", None)


def _choose_past() -> None:
    titles = {
        one.id: f"{datetime.fromisoformat(one.started).astimezone():%Y-%m-%d %H:%M} · {_title(one)}"
        for one in experiments.past()
    }
    label, hint = "Reopen an experiment", "Choose one" if titles else "There are none yet"
    select(label, titles, None, "compare.past", on_change=_reopen, filter_mode="contains", placeholder=hint)


def _load_table() -> None:
    if own_table.load(on_removal=_close_table):
        _open(_LOADED)


def _show_experiment(experiment: Experiment) -> None:
    store, job = experiments.store(), experiments.job_of(experiment)
    running = job is not None and not job.done.is_set()
    runs = store.runs(experiment, with_curves=False)
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        st.text(_title(experiment), width="stretch")
        advice = "Fill in the form with this design."
        st.button("Change", icon=":material/edit:", help=advice, on_click=_edit, args=(experiment,))
        share_button("experiments" if sharing.is_shared() else "")
    if experiment.entries != experiment.entries_to_run_again:
        notice(
            "These runs used a setting that EDFA+ no longer has: objective or tail_swaps. New runs leave that setting "
            f"out, and all have the experiment's objective, which is the {OBJECTIVES[experiment.objective]}.",
            "info",
        )
    if running:
        _show_progress(experiment)
    elif (missing := experiment.size - runs["vehicles"].notna().sum()) > 0:
        if job and job.error:
            notice(job.error)
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button("Go on", icon=":material/play_arrow:", type="primary"):
                _open(experiments.start(store.design_of(experiment)).id)
                st.rerun()
            st.caption(f"{missing:,} of the {experiment.size:,} runs have no result yet. The finished ones are kept.")
    if len(runs):
        if len(runs) < experiment.size:
            notice(f"Partial results, from {len(runs):,} of {experiment.size:,} runs. They may still change.", "info")
        show_runs(runs, experiment)


@st.fragment(run_every=1.0)
def _show_progress(experiment: Experiment) -> None:
    job = experiments.job_of(experiment)
    if job is None or job.done.is_set():
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Cancel", icon=":material/stop:"):
            experiments.cancel(experiment)
            st.rerun()
        if st.button("Show results so far", icon=":material/refresh:"):
            st.rerun()
        progress, place = job.task.progress, experiments.queue().place(job)
        starting = "Starting. After installing, the solver first compiles for half a minute."
        text = str(progress) if progress.done else starting
        st.progress(progress.done / progress.total, f"Number {place} in the queue" if place else text)
