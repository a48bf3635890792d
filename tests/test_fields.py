"""What a page's fields save when a browser that lags behind reports them."""

from streamlit.testing.v1 import AppTest


def page():
    import streamlit as st

    from edfa.planning.source import Source
    from edfa.ui.reading.draft import Draft
    from edfa.ui.reading.forms import answer_field

    steps = st.session_state.setdefault("steps", [])
    if not st.session_state.get("has_left"):
        answer_field(Draft(Source("day", {}), "day", lambda step, edit: steps.append(step), {}), "balance")


def random_stops_page():
    import streamlit as st

    from edfa.model.problem.instance import MAX_CUSTOMERS
    from edfa.ui.reading.sources import choose_source

    if source := choose_source(MAX_CUSTOMERS, "upload", ""):
        st.session_state.setdefault("names", []).append(source.name)


def test_random_instances_are_named_after_all_that_made_them(monkeypatch):
    monkeypatch.setattr("edfa.ui.reading.sources.new_files", lambda *_: [])
    app = AppTest.from_function(random_stops_page, default_timeout=60).run()
    for customers, clustering, tightness, seed in ((60, 0.5, 0.5, 1), (60, 0.55, 0.5, 1), (6000, 1.0, 1.0, 2**32 - 1)):
        values = (customers, seed, clustering, tightness)
        for field, value in zip([*app.number_input, *app.slider], values, strict=True):
            field.set_value(value)
        next(button for button in app.button if button.label == "Generate").click().run()
    assert app.session_state["names"] == [
        "Random 60, clusters 50%, tightness 50%, seed 1",
        "Random 60, clusters 55%, tightness 50%, seed 1",
        "Random 6000, clusters 100%, tightness 100%, seed 4294967295",
    ]


def report_after_leaving(app, switch, value):
    app.session_state["has_left"] = True
    app.run()
    assert not app.toggle
    switch.set_value(value).run()


def test_a_field_that_has_left_the_page_saves_nothing_for_its_old_value():
    app = AppTest.from_function(page, default_timeout=60).run()
    report_after_leaving(app, app.toggle[0], False)
    assert app.session_state["steps"] == []


def test_a_change_in_the_last_moment_is_saved_and_only_once():
    app = AppTest.from_function(page, default_timeout=60).run()
    switch = app.toggle[0]
    for _ in range(2):
        report_after_leaving(app, switch, True)
        assert app.session_state["steps"] == ['Change the answer "Even out the hours"']
