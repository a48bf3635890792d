"""The Compare page's form, without a browser."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import edfa
from edfa.experiments.store.database import Store
from tests.instances import random_instance

STORED = Path(__file__).parent / "stored"


def page():
    """The form. Run only records the design, so that no test waits for runs."""
    import streamlit as st

    from edfa.ui.compare import experiments
    from edfa.ui.compare.page import fill_in, own_design
    from edfa.ui.server import viewers

    st.session_state.setdefault("tab", viewers.Tab(viewers.Viewer("host", False), "session"))
    if experiment := st.session_state.pop("change", None):
        fill_in(experiment)
    if design := own_design():
        st.session_state["started"] = experiments.store().register(design)
        st.session_state["notes"] = design.notes


def form_for(experiment):
    app = AppTest.from_function(page, default_timeout=60)
    app.session_state["change"] = experiment
    return app.run()


def run(app):
    next(button for button in app.button if button.label == "Run the experiment").click().run()
    assert not app.exception
    return app.session_state["started"]


def experiment_of(instances=("R101.25",), algorithms=("I1",), **options):
    edfa.compare(instances, algorithms, runs=1, workers=1, **options)
    return Store().experiments()[0]


DESIGNS = {
    "a sweep with the default": {"algorithms": ["HR-OF:gamma=0.5/0.95", "g=FR-OF:gamma=0.5/0.6"], "generations": 2},
    "a sweep with no limit": {"algorithms": ["HR-OF:gamma=0.95,population=4"]},
    "a stated patience": {"algorithms": ["HR-OF:patience=20", "calm=FR-OF:patience=20"], "generations": 2},
    "own records": {"best_known": {"R101.25": (7, 600)}},
    "another rounding": {"rounding": "nearest"},
    "own instances": {"instances": [random_instance(1), replace(random_instance(2), name="R101")]},
    "a class in another order": {"instances": ["C208.25", "C2.25"]},
    "costs": {"instances": [STORED / "instance-3" / "vans.json"], "algorithms": ["EDFA+"], "successors": 9},
}
DESIGNS["costs that do not count"] = DESIGNS["costs"] | {"objective": "vehicles"}


@pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)
def test_change_and_then_run_gives_the_same_experiment(design):
    experiment = experiment_of(**design)
    again = run(form_for(experiment))
    assert (again.entries, again.instances, again.id) == (experiment.entries, experiment.instances, experiment.id)


def test_the_form_refuses_a_python_file_in_its_own_terms():
    app = AppTest.from_function(page, default_timeout=60)
    app.session_state["design.entries"] = ["mine.py:kicks=2"]
    next(button for button in app.run().button if button.label == "Run the experiment").click().run()
    assert app.exception[0].message.endswith("Choose from the list under Algorithms.")


def test_another_objective_drops_the_records_and_the_rounding():
    own = replace(edfa.load("R101.25"), name="mine")
    app = form_for(experiment_of([own], objective="distance", rounding="tenths", best_known={"mine": 600}))
    app.radio("design.convention").set_value(("distance", None))
    changed = run(app)
    assert (changed.instances[0].problem, changed.has_own_records) == (own.digest, False)


def test_an_experiment_that_stopped_before_its_limit_is_copied_as_it_ran(tmp_path):
    """Its stored entries have a limit and the paper's patience."""
    (old,) = Store(shutil.copy(STORED / "store-2" / "runs.sqlite", tmp_path / "default.sqlite")).experiments()
    app = form_for(old)
    assert all(entry.endswith(",patience=20") for entry in app.multiselect("design.entries").value)
    assert [entry.settings for entry in run(app).entries] == [entry.settings for entry in old.entries]


def test_the_form_gives_every_algorithm_the_limit_and_takes_each_algorithm_once():
    app = AppTest.from_function(page, default_timeout=60)
    app.session_state["design.entries"] = ["HR-OF", "HR-OF:gamma=0.95", "FR-OF:patience=20"]
    assert not app.run().checkbox
    assert [entry.settings for entry in run(app).entries] == ["HR-OF:patience=0", "FR-OF"]
    assert "HR-OF:gamma=0.95 is the same algorithm as HR-OF" in app.session_state["notes"][0]


def test_an_error_that_one_page_has_kept_is_not_shown_on_another():
    def pages():
        import streamlit as st

        from edfa.ui.widgets import address, errors

        address.enter_page("Planner")
        errors.keep_error("That day is gone.")
        for name in ("Compare", "Planner"):
            address.enter_page(name)
            st.text(f"{name}: {errors.take_error()}")

    assert [text.value for text in AppTest.from_function(pages).run().text] == [
        "Compare:",
        "Planner: That day is gone.",
    ]
