"""Other days that might be, side by side with the present one."""

from functools import partial
from html import escape

import streamlit as st

from edfa.model.words import counted
from edfa.planning.day import Day, PlanError, Rates
from edfa.planning.reading import instance_of
from edfa.planning.situation import Figures, Situation
from edfa.planning.store import Saved
from edfa.planning.what_if import Comparison, Suppositions, compare, variants
from edfa.ui.planner import keeping, searching


def show(saved: Saved, situation: Situation) -> None:
    _form(saved, situation)
    job = searching.latest(saved.id)
    outcome = job.task.outcome if job else None
    if not isinstance(outcome, Comparison) or outcome.present != saved.day:
        st.caption("Each is planned from your plan, with its pins and locks. Nothing changes until you adopt one.")
        return
    columns = st.columns(len(outcome.tried) + 1, gap="small", border=True)
    columns[0].html(_card("Your plan", situation, situation.figures, []))
    for index, (column, tried) in enumerate(zip(columns[1:], outcome.tried, strict=True)):
        column.html(_card(tried.day.step, situation, tried.figures, tried.remarks))
        column.button("Adopt", f"planner.adopt.{index}", on_click=_adopt, args=(saved, tried.day), width="stretch")
    if situation.figures.cost is None:
        st.caption("To see money too, type what your vehicles cost, and compare again.")


def _form(saved: Saved, situation: Situation) -> None:
    key, units = f"planner.{saved.id}.what-if", situation.instance.units
    trips = sorted((trip for trip in situation.trips.values()), key=lambda trip: len(trip.calls))
    driving = [trip.vehicle for trip in trips if not situation.duties[trip.number].is_out]
    driving = driving or [situation.rules.vehicles[0].name]
    listed = instance_of(saved.day.source).rules
    with st.form(key, border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            supposed = Suppositions(
                st.selectbox("One more vehicle like", driving, len(driving) - 1),
                st.selectbox("One fewer: without", driving),
                st.number_input(f"Windows wider at each end{' (min)' if units.clock else ''}", 1, 1440, 30, 5),
                st.number_input("Drives take longer (%)", 1, 500, 20, 5),
            )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            rates = saved.day.rates
            if not (listed and listed.prices_vehicles):
                by_distance = "Cost of a km" if units.distance == "km" else "Cost of a unit of distance"
                labels = zip(("Cost of a vehicle for the day", by_distance, "Cost of an hour"), rates, strict=True)
                help = "Optional. Once costs are given, plans are made for the least cost."
                rates = Rates(*(st.number_input(one, 0.0, 1e9, rate, 1.0, "%g", help=help) for one, rate in labels))
            is_asked = st.form_submit_button("Compare", type="primary", disabled=searching.is_busy(saved.id))
    if is_asked:
        with keeping.telling_faults():
            keeping.days().change(saved.id, lambda day: day.after("Set the costs", rates=rates))
            now = keeping.days().open(saved.id)
            others = variants(now.day, supposed)
            searching.start(now, "Planning each of them", partial(compare, now.day, others), len(others))
        st.rerun()


def _adopt(saved: Saved, other: Day) -> None:
    def adopt(day: Day) -> Day:
        if day != saved.day:
            raise PlanError("The day has changed since this was compared. Please compare again.")
        return other.after(f"Adopt: {other.step}")

    with keeping.telling_faults():
        keeping.days().change(saved.id, adopt)
        keeping.go_to(saved.id)


def _card(title: str, situation: Situation, figures: Figures, remarks: list[str]) -> str:
    units, present = situation.instance.units, situation.figures

    def row(name: str, text: str, value: float, usual: float, digits: int, more_is_better: bool = False) -> str:
        change = round(value - usual, digits)
        look = "better" if (change > 0) == more_is_better else "worse"
        mark = f"<small class='{look}'>{change:+,.{digits}f}</small>" if change else ""
        return f"<dt>{name}</dt><dd>{escape(text)} {mark}</dd>"

    hour = 60 if units.clock else 1
    rows = [
        row("Stops served", f"{figures.served:,} of {figures.stops:,}", figures.served, present.served, 0, True),
        row("Vehicles", f"{figures.vehicles:,}", figures.vehicles, present.vehicles, 0),
        row(
            "Hours" if units.clock else "Time",
            f"{figures.duration / hour:,.1f}",
            figures.duration / hour,
            present.duration / hour,
            1,
        ),
        row("Distance", f"{figures.distance:,.1f} {units.distance}", figures.distance, present.distance, 1),
    ]
    if figures.cost is not None and present.cost is not None:
        rows.append(row("Money", f"{figures.cost:,.2f}", figures.cost, present.cost, 2))
    broken = [f"It breaks {counted(figures.broken_rules, 'rule')}."] if figures.broken_rules else []
    remark = escape(" ".join(remarks + broken))
    return f"<div class='edfa-what-if'><b>{escape(title)}</b><dl>{''.join(rows)}</dl>{remark}</div>"
