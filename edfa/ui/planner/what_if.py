"""The view What if, which compares the plan with variants of the day, such as one with another vehicle."""

from functools import partial

import streamlit as st

from edfa.model.problem.vehicles import vehicle_text
from edfa.planning.day import Day, PlanError, Rates
from edfa.planning.reading import instance_of
from edfa.planning.situation import Situation
from edfa.planning.store import Saved
from edfa.planning.what_if import SEARCHES, Comparison, ScenarioSettings, compare
from edfa.ui.planner import searching, storage
from edfa.ui.planner.what_if_cards import card_html
from edfa.ui.widgets.errors import keeping_errors


def show(saved: Saved, situation: Situation) -> None:
    _form(saved, situation)
    job = searching.latest(saved.id)
    outcome = job.task.outcome if job else None
    if not isinstance(outcome, Comparison) or outcome.present != saved.day or not outcome.tried:
        st.caption(
            "Each scenario starts from your plan, and keeps what you have fixed. Nothing changes until you choose one."
        )
        return
    improved, units = outcome.tried[0], situation.instance.units
    is_unchanged = Situation(improved.day).routes == situation.routes
    columns = st.columns(len(outcome.tried), gap="small", border=True)
    for index, (column, tried) in enumerate(zip(columns, outcome.tried, strict=True)):
        if tried is improved and is_unchanged:
            column.html(card_html("Your plan", tried, improved.figures, units))
        else:
            column.html(card_html(tried.day.step, tried, improved.figures, units))
            column.button("Adopt", f"planner.adopt.{index}", on_click=_adopt, args=(saved, tried.day), width="stretch")
    if not is_unchanged:
        st.caption("Your plan can be improved as the day is now. The scenarios are compared with the improved plan.")
    if situation.figures.cost is None:
        st.caption("To see costs too, type what your vehicles cost, and compare again.")


def _form(saved: Saved, situation: Situation) -> None:
    key, units = f"planner.{saved.id}.what-if", situation.instance.units
    trips = sorted((trip for trip in situation.trips.values()), key=lambda trip: len(trip.calls))
    driving = [trip.vehicle for trip in trips if not situation.duties[trip.number].is_out]
    driving = driving or [situation.rules.vehicles[0].name]
    with st.form(key, border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            supposed = ScenarioSettings(
                st.selectbox("Add a copy of this vehicle", driving, len(driving) - 1, vehicle_text),
                st.selectbox("Remove this vehicle", driving, 0, vehicle_text),
                st.number_input(f"Widen each end of the windows by{' (min)' if units.clock else ''}", 1, 1440, 30, 5),
                st.number_input("Extra driving time (%)", 1, 500, 20, 5),
            )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            rates = saved.day.rates
            if not instance_of(saved.day.source).rules.prices_vehicles:
                by_distance = "Cost of a km" if units.distance == "km" else "Cost of a unit of distance"
                labels = zip(("Cost of a vehicle for the day", by_distance, "Cost of an hour"), rates, strict=True)
                help = "Costs are optional. If you give costs, the search looks for the cheapest plan."
                rates = Rates(*(st.number_input(one, 0.0, 1e9, rate, 1.0, "%g", help=help) for one, rate in labels))
            is_asked = st.form_submit_button("Compare", type="primary", disabled=searching.is_busy(saved.id))
    if is_asked:
        with keeping_errors():
            storage.days().change(saved.id, lambda day: day.after("Set the costs", rates=rates))
            now = storage.days().open(saved.id)
            searching.start(now, "Planning each scenario", partial(compare, now.day, supposed), SEARCHES)
        st.rerun()


def _adopt(saved: Saved, other: Day) -> None:
    def adopt(day: Day) -> Day:
        if day != saved.day:
            raise PlanError("The day has changed since the scenarios were compared. Please compare again.")
        return other.after(f"Adopt: {other.step}")

    with keeping_errors():
        storage.days().change(saved.id, adopt)
        storage.go_to(saved.id)
