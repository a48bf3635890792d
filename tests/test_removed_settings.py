"""Experiments that were stored with the settings `objective` and `tail_swaps`, which EDFA+ no longer has.

Each store holds three experiments that a release made: all entries by distance, only one entry by distance, and
sweeps of `tail_swaps`. The runs CSV of each experiment lies beside its store.
"""

import shutil
from pathlib import Path

import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

import edfa
from edfa.experiments.results import read_results
from edfa.experiments.run.runner import run_design
from edfa.experiments.store.database import Store
from edfa.experiments.store.removed_settings import without_removed_settings
from edfa.report.contents import contents_of
from tests.test_compare_form import form_for, run

STORED = Path(__file__).parent / "stored" / "removed-settings"
# For each experiment, the oldest first: the objective and the entries of its new runs.
RUN_AGAIN = {
    "by-distance": ("distance", {"EDFA+": "EDFA+", "few": "EDFA+:population=2"}),
    "mixed": ("vehicles", {"EDFA+": "EDFA+", "I1": "I1"}),
    "tail-swaps": ("vehicles", {"EDFA+:population=2": "EDFA+:population=2", "t": "EDFA+"}),
}


@pytest.fixture(params=["format-1", "format-2", "format-3"])
def folder(request, tmp_path):
    shutil.copy(STORED / request.param / "runs.sqlite", tmp_path / "default.sqlite")
    return STORED / request.param


def experiments():
    return dict(zip(RUN_AGAIN, reversed(Store().experiments()), strict=True))


def test_the_experiments_open_whole_with_their_plans_and_reports(folder):
    for name, experiment in experiments().items():
        runs, loaded = Store().runs(experiment), read_results((folder / f"{name}.csv").read_bytes()).table
        compared = ["instance", "algorithm", "settings", "objective", "vehicles", "distance"]
        pd.testing.assert_frame_equal(runs[compared], loaded[compared], check_dtype=False)
        for _, row in runs.iterrows():
            stored = edfa.stored_run(row)
            assert (stored.objective, stored.best.distance) == (row["objective"], pytest.approx(row["distance"]))
        for table in (runs, loaded):
            assert "EDFA+" in contents_of(table, None, "seconds", by=None, blocks=None).method
    assert list(edfa.plots.sweep(runs, "tail_swaps").data[0].x) == [0, 0.2]


def test_change_and_go_on_both_drop_the_settings_and_keep_the_experiments_objective(folder):
    for name, old in experiments().items():
        changed = run(form_for(old))
        assert (changed.objective, {entry.label: entry.settings for entry in changed.entries}) == RUN_AGAIN[name]
        assert Store().register(Store().design_of(old)).id == changed.id


@pytest.mark.parametrize("folder", ["format-3"], indirect=True)
def test_runs_by_distance_give_the_same_plans_again(folder):
    store, old = Store(), experiments()["by-distance"]
    again = store.runs(run_design(store.design_of(old), store, workers=1))
    assert again["distance"].tolist() == pytest.approx(store.runs(old)["distance"].tolist())


def compare_page():
    import streamlit as st

    from edfa.ui.compare import page
    from edfa.ui.server import viewers

    st.session_state.setdefault("tab", viewers.Tab(viewers.Viewer("host", False), "session"))
    page._show_experiment(st.session_state["experiment"])


@pytest.mark.parametrize("folder", ["format-3"], indirect=True)
def test_the_page_says_what_new_runs_leave_out(folder):
    app = AppTest.from_function(compare_page, default_timeout=60)
    app.session_state["experiment"] = experiments()["mixed"]
    assert not app.run().exception
    assert any("a setting that EDFA+ no longer has" in text.value for text in app.text)


@pytest.mark.parametrize(
    ("text", "settings", "kept"),
    [
        ("EDFA+:objective=distance,spacing=0,tail_swaps=0.2", "", "EDFA+:spacing=0"),
        ("mine objective=distance spacing=0", "EDFA+:objective=distance,spacing=0", "mine spacing=0"),
        ("Mine:objective=distance", "", "Mine:objective=distance"),
    ],
)
def test_only_the_removed_settings_of_edfa_plus_are_dropped(text, settings, kept):
    assert without_removed_settings(text, settings) == kept
