"""Step 1 lets the student route eight customers by hand, and then compares that plan with the solver's."""

from itertools import groupby

import streamlit as st

from edfa.algorithms import registry
from edfa.lesson.puzzle import puzzle
from edfa.model.plan.checker import check
from edfa.model.plan.objective import FEWEST_VEHICLES
from edfa.model.plan.scheduler import schedule
from edfa.model.plan.trip import Visit
from edfa.model.words import counted
from edfa.plots.route_map import route_map
from edfa.search.budget import Budget
from edfa.ui.server.runs import Request
from edfa.ui.widgets.outputs import chart, lesson_text, notice
from edfa.ui.widgets.player import watch_runs


def show() -> None:
    instance = puzzle()
    clicks: list[int] = st.session_state.setdefault("learn.clicks", [])

    def visit(stop: int) -> None:
        if 0 <= stop <= instance.customers and (stop not in clicks if stop else any(clicks[-1:])):
            clicks.append(stop)

    lesson_text(
        "A vehicle can carry **12 boxes**, and stays 5 minutes at each customer. Each visit must **start within its "
        "time window**, so a vehicle that is early waits. Click the customers in the order of their visits. Click the "
        "depot to start the next vehicle. The plan with the fewest vehicles wins, and then the shortest plan."
    )
    routes = [list(stops) for are_customers, stops in groupby(clicks, bool) if are_customers]  # the depot ends a route
    left, right = st.columns(2, gap="large")
    with left:
        figure = route_map(instance, routes, 460)
        figure["data"][-2]["text"] = [
            f"<b>{instance.ids[c]}</b>: {_boxes(instance.demand[c])}<br>"
            f"minute {instance.ready[c]:g} to {instance.due[c]:g}"
            for c in range(1, instance.customers + 1)
        ]
        figure["data"][-2]["marker"]["size"] = 16
        hours = f"<b>Depot</b><br>back by minute {instance.due[0]:g}"
        figure["data"][-1] |= {"mode": "markers+text", "text": [hours], "textposition": "bottom center"}
        figure["layout"]["margin"] |= {"t": 40, "l": 45, "r": 45}
        chart(figure, "puzzle", visit)
    with right:
        with st.container(horizontal=True, gap="xsmall"):
            for customer in range(1, instance.customers + 1):
                st.button(instance.ids[customer], on_click=visit, args=(customer,), disabled=customer in clicks)
        with st.container(horizontal=True):
            st.button(
                "Next vehicle",
                icon=":material/local_shipping:",
                on_click=visit,
                args=(0,),
                disabled=not any(clicks[-1:]),
            )
            st.button(
                "Undo",
                icon=":material/undo:",
                on_click=lambda: clicks.__delitem__(slice(-1, None)),
                disabled=not clicks,
            )
            st.button("Start again", on_click=clicks.clear, disabled=not clicks)
        _show_trips(routes)
        is_judged = sum(map(len, routes)) == instance.customers and _compare_with_solver(routes)
    if is_judged:
        st.markdown("**The vehicles drive the fireflies' plan**")
        watch_runs([_request()], "day", view="drive")


def _boxes(number: float) -> str:
    return "1 box" if number == 1 else f"{number:g} boxes"


def _request() -> Request:
    return Request(puzzle(), registry.resolve("FR-OF"), 1, Budget())


def _show_trips(routes: list[list[int]]) -> None:
    instance = puzzle()
    for number, route in enumerate(routes, start=1):
        trip = schedule(instance, instance.vehicle(number), route)
        visits = " → ".join(f"{visit.id} at minute {visit.arrival:.0f}{_remark(visit)}" for visit in trip.visits[1:])
        over = " :red-badge[overloaded]" if trip.load > instance.capacity else ""
        figures = f"{trip.load:g} of 12 boxes{over}, distance {trip.distance:.1f}"
        st.markdown(f"**Vehicle {number}**: {figures}  \n{visits}")


def _remark(visit: Visit) -> str:
    late = visit.arrival - puzzle().due[visit.stop]
    if late > 0:
        return f" :red-badge[{late:.1f} min late]"
    return f" (waits {visit.wait:.0f} min)" if visit.wait >= 0.5 else ""


def _compare_with_solver(routes: list[list[int]]) -> bool:
    """Say whether the student's plan beats the solver's. Return False if no comparison could be shown yet."""
    report = check(puzzle(), routes)
    if not report.feasible:
        notice("All customers are visited, but the plan breaks a rule. Undo, and try another order.", "warning")
        return False
    if outcomes := watch_runs([_request()], "puzzle", view=None):
        best = outcomes[0].result.best
        yours, its = (FEWEST_VEHICLES.rank(plan.vehicles, round(plan.distance, 6)) for plan in (report, best))
        if yours == its:
            verdict = "Your plan is just as good!"
        else:
            verdict = "You beat the fireflies!" if yours < its else "The fireflies win. Try again?"
        notice(
            f"You: {counted(report.vehicles, 'vehicle')}, distance {report.distance:.1f}. "
            f"The fireflies: {counted(best.vehicles, 'vehicle')}, distance {best.distance:.1f}. {verdict}",
            "info",
        )
        with st.expander("The routes of the fireflies"):
            _show_trips(best.routes)
    return outcomes is not None
