"""Step 4 shows in slow motion how the paper's Algorithm 2 changes a plan."""

import streamlit as st

from edfa.algorithms.paper.operators import OperatorSettings
from edfa.io import samples
from edfa.lesson.slow_motion import Moment, slow_motion
from edfa.model.plan.solution import Solution
from edfa.model.words import counted
from edfa.plots.route_map import route_map
from edfa.search.settings import Setting, settings_of
from edfa.ui.learn.linked import control
from edfa.ui.learn.stepper import show_stages, stepper
from edfa.ui.widgets.outputs import chart, lesson_text, notice

_LINES = {
    0: "Start from the firefly's plan",
    1: "Eject some customers",
    2: "Remove the routes that are now empty",
    4: "Shorten the other routes (optional)",
    7: "Try each customer in the nearest route (optional)",
    10: "Insert the customers one by one, where they add the least distance",
    12: "Keep the new plan only if it is better",
}


def show() -> None:
    lesson_text(
        "A firefly makes a successor with the paper's *Algorithm 2*. It takes some customers out of their routes, "
        "which the paper calls *ejecting*, and inserts them again. If all of them fit into other routes, a vehicle is "
        "saved. The paper ejects the customers of a random route, and skips the optional steps."
    )
    rules = {rule.name: rule for rule in settings_of(OperatorSettings)}
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        pool = control(rules["pool"], "random-route", "Customers to eject", width=280)
        seed = control(Setting("plan", int, low=1, high=20), 1, "Example", width=200)
        optimise = control(Setting("optimise", bool), False, "Shorten the other routes")
        nearest = control(Setting("nearest", bool), False, "Try the nearest route first")
    settings = OperatorSettings(
        pool=pool, pool_customers=8, optimize_routes="both" if optimise else "none", proximity_reinsertion=nearest
    )
    instance = samples.sample("R104.25")
    with st.spinner("Preparing the solver. After an installation, it first compiles for up to half a minute."):
        start, result, moments = slow_motion(instance, settings, seed)
    left, right = st.columns([3, 2], gap="large")
    with left:
        moment = moments[stepper("moment", len(moments), (settings, seed))]
        # Routes keep their colours when one before them is dropped.
        gone = [index for index, route in enumerate(moments[1].routes) if not route] if moment.line >= 2 else []
        routes = list(moment.routes)
        for index in gone if moment.line < 12 or result < start else ():
            routes.insert(index, [])
        figure = route_map(instance, routes, 400)
        sizes = dict.fromkeys(moment.pool, 14) | {moment.inserted or 0: 20}
        figure["data"][-2]["marker"]["size"] = [sizes.get(stop, 9) for stop in range(1, instance.customers + 1)]
        chart(figure, "operator")
    with right:
        notice(_explanation(moment, start, result), "info")
        show_stages(_LINES, moment.line)


def _explanation(moment: Moment, start: Solution, result: Solution) -> str:
    before, after = (f"{counted(plan.vehicles, 'vehicle')}, distance {plan.distance:.1f}" for plan in (start, result))
    if moment.line == 0:
        return f"The plan has {before}."
    if moment.line == 12:
        outcome = "accepted" if result < start else "rejected"
        return f"The successor has {after}. The old plan has {before}. The successor is {outcome}."
    ejected = ", ".join(map(str, moment.pool))
    pool = f"Still ejected (the empty circles on the map): {ejected}." if ejected else "All are on a route again."
    if not moment.inserted:
        return pool
    outcome = "fits into no route, and gets a new route" if [moment.inserted] in moment.routes else "is inserted"
    return f"Customer {moment.inserted} {outcome}. {pool}"
