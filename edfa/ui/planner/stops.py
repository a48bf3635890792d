"""The view Stops and vehicles, in which the planner corrects a day's table and asks for its first plan."""

from functools import partial

import streamlit as st

from edfa.model.problem.instance import Instance
from edfa.planning.edits import correct, take_present_plan
from edfa.planning.solving import improve
from edfa.planning.store import Saved
from edfa.ui.planner import searching, storage
from edfa.ui.reading import present_plan, review
from edfa.ui.reading.draft import Draft, Edit
from edfa.ui.widgets.errors import keeping_errors
from edfa.ui.widgets.outputs import notice


def show(saved: Saved) -> None:
    def save(step: str, edit: Edit) -> None:
        storage.days().change(saved.id, lambda day: correct(day, step, edit(day.source)))

    key = f"planner.{saved.id}"
    in_use = sum(bool(duty.stops or duty.past) for duty in saved.day.duties.values())
    draft = Draft(saved.day.source, key, save, st.session_state.setdefault(f"{key}.asked", {}), in_use)
    with st.container():
        if saved.day.carried:
            notice(saved.day.carried, "info")
    review.show(draft, partial(_show_next_steps, saved, draft))


def _show_next_steps(saved: Saved, draft: Draft, instance: Instance) -> present_plan.Drawn:
    report, drawn = present_plan.judge(draft, instance)
    is_busy = searching.is_busy(saved.id)
    if not saved.day.duties:
        review.fleet_outlook(instance)
    with st.container(horizontal=True):
        if saved.day.duties:
            st.button("Back to the plan", type="primary", on_click=storage.go_to, args=(saved.id,))
        else:
            icon = ":material/route:"
            st.button("Find routes", on_click=_find_routes, args=(saved,), type="primary", icon=icon, disabled=is_busy)
        if report:
            st.button("Use my present plan", on_click=_take_present_plan, args=(saved,), disabled=is_busy)
    return drawn


def _find_routes(saved: Saved) -> None:
    with keeping_errors():
        searching.start_change(storage.days().open(saved.id), "Finding routes", improve)
        storage.go_to(saved.id)


def _take_present_plan(saved: Saved) -> None:
    with keeping_errors():
        storage.days().change(saved.id, take_present_plan)
        storage.go_to(saved.id)
