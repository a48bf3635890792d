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
        assert app.session_state["steps"] == ["Set even out the hours"]
