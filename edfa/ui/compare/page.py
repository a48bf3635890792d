"""The Compare page. It opens on a result, and its other tabs start or reopen an experiment, or load a table."""

from dataclasses import replace
from datetime import datetime

import streamlit as st

from edfa.experiments.analysis.effort import EQUAL_EFFORT, unequal_successors
from edfa.experiments.run.entries import algorithms_by_label, short_labels
from edfa.experiments.store.experiment import Experiment
from edfa.io import samples
from edfa.model.plan.objective import OBJECTIVES
from edfa.model.problem.geometry import ROUNDINGS
from edfa.model.words import counted, listing
from edfa.ui.compare import experiments, own_table, shown
from edfa.ui.compare.copying import fill_in
from edfa.ui.compare.design_form import own_design
from edfa.ui.compare.presets import choose_preset
from edfa.ui.compare.results import show_runs
from edfa.ui.compare.statistical_tests import Places
from edfa.ui.server import sharing, viewers
from edfa.ui.widgets.errors import showing_errors
from edfa.ui.widgets.inputs import select
from edfa.ui.widgets.link_button import share_button
from edfa.ui.widgets.outputs import aside, notice, warnings

_TAB = "compare.tab"
_RESULT, _DESIGN = "Result", "Design your own"
_TABS = (_RESULT, "Presets", _DESIGN, "Past experiments", "Test your own table")
_RUNS_PER_SECOND = 500  # While an experiment runs, a larger one is analysed less often.


def show() -> None:
    shown.follow_address()
    if shown.is_newly_opened():
        st.session_state[_TAB] = _RESULT
    result, *tabs = st.tabs(_TABS, key=_TAB, on_change="rerun")
    for tab, choose in zip(tabs, (choose_preset, own_design, _choose_past, _load_table), strict=True):
        with tab, showing_errors():
            if design := choose():
                shown.start_and_open(design)
                st.rerun()
    if result.open:
        with result, showing_errors():
            _show_result()


def _show_result() -> None:
    shown_id = shown.current()
    if shown_id == shown.LOADED_TABLE and (upload := own_table.loaded_table()):
        own_table.show(upload)
    elif experiment := experiments.find(shown_id):
        warnings(shown.notes_on(shown_id))
        _show_experiment(experiment)
    else:
        notice("There is no such experiment of yours on this server. Choose or start one in the other tabs.")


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
    st.session_state[_TAB] = _DESIGN


def _reopen() -> None:
    """Open the chosen experiment, and empty the box so that the same experiment can be chosen again."""
    if chosen := st.session_state["compare.past"]:
        shown.open_result(chosen)
    st.session_state["compare.past"] = None


def _choose_past() -> None:
    titles = {
        one.id: f"{datetime.fromisoformat(one.started).astimezone():%Y-%m-%d %H:%M} · {_title(one)}"
        for one in experiments.past()
    }
    label, hint = "Reopen an experiment", "Choose one" if titles else "There is no experiment yet"
    select(label, titles, None, "compare.past", on_change=_reopen, filter_mode="contains", placeholder=hint)


def _load_table() -> None:
    if own_table.load(on_removal=shown.close_table):
        shown.open_result(shown.LOADED_TABLE)
        st.rerun()


def _show_experiment(experiment: Experiment) -> None:
    """Show the results, which fill in by themselves while the experiment runs."""
    if not experiments.is_running(experiment):
        _show_stored_runs(experiment, is_running=False)
        return
    _show_progress(experiment)

    # A class that opens the page together must leave the server time for the runs.
    @st.fragment(run_every=max(5 if viewers.viewer().is_guest else 2, experiment.size / _RUNS_PER_SECOND))
    def results_so_far() -> None:
        with showing_errors():
            _show_stored_runs(experiment, is_running=True)

    results_so_far()


def _show_stored_runs(experiment: Experiment, is_running: bool) -> None:
    runs = experiments.store().runs(experiment, with_curves=False)
    if not is_running and (missing := experiment.size - runs["vehicles"].notna().sum()) > 0:
        _offer_to_go_on(experiment, missing)
    if experiment.entries != experiment.entries_to_run_again:
        notice(
            "These runs used a setting that EDFA+ no longer has: objective or tail_swaps. New runs leave that setting "
            f"out, and all have the experiment's objective, which is the {OBJECTIVES[experiment.objective]}.",
            "info",
        )
    places = Places.on_the_page()
    with places.beside if len(runs) else places.answer:
        aside(f"{_title(experiment)}.")
    if len(runs):
        show_runs(runs, experiment, places)
    if not is_running:
        with places.buttons if len(runs) else places.answer.container(horizontal=True):
            advice = "Copy this experiment into the form, to run it with changes."
            st.button("Change", icon=":material/edit:", help=advice, on_click=_edit, args=(experiment,))
            if len(runs) and not experiment.budget and unequal_successors(runs):
                _equal_effort_button(experiment)
            share_button("experiments" if sharing.is_shared() else "")


def _equal_effort_button(experiment: Experiment) -> None:
    help = f"Run the experiment again, with {EQUAL_EFFORT} for every run."
    if st.button("Give all the same effort", icon=":material/balance:", type="primary", help=help):
        design = experiments.store().design_of(experiment)
        shown.start_and_open(
            replace(design, algorithms=algorithms_by_label(design.algorithms, EQUAL_EFFORT), budget=EQUAL_EFFORT)
        )
        st.rerun()


def _offer_to_go_on(experiment: Experiment, missing: int) -> None:
    if (job := experiments.job_of(experiment)) and job.error:
        notice(job.error)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Go on", icon=":material/play_arrow:", type="primary"):
            shown.start_and_open(experiments.store().design_of(experiment))
            st.rerun()
        st.text(f"{missing:,} of the {experiment.size:,} runs have no result yet, so the answer may still change.")


@st.fragment(run_every=1.0)
def _show_progress(experiment: Experiment) -> None:
    job = experiments.job_of(experiment)
    if job is None or job.done.is_set():
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Cancel", icon=":material/stop:"):
            experiments.cancel(experiment)
            st.rerun()
        progress, place = job.task.progress, experiments.queue().place(job)
        starting = "The runs are starting. After an installation, the solver first compiles for half a minute."
        text = f"{progress}. The answer may still change." if progress.done else starting
        waiting = f"Waiting to start. This experiment is number {place} in the queue."
        st.progress(progress.done / progress.total, waiting if place else text)
