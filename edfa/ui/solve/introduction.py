"""Introduces the problem and the algorithm on the Solve page, until the run has something to play."""

import streamlit as st

from edfa.model.plan.objective import OBJECTIVES, default_objective
from edfa.ui.server.runs import Request
from edfa.ui.widgets.maps import show_map


def introduce(request: Request) -> None:
    instance = request.instance
    left, right = st.columns([3, 2])
    with left:
        show_map(instance, [], "introduction")
    with right:
        st.subheader("The problem", False)
        st.text(
            f"{instance.name} has {instance.customers:,} {'stop' if instance.customers == 1 else 'stops'}. "
            "The vehicles start at the depot, which is the square, and visit each stop once. No vehicle may be "
            "overloaded, or arrive after a stop's time window has closed. Point at a stop to see what it needs."
        )
        st.text(f"The aim: {OBJECTIVES[request.objective or default_objective(instance)]}.")
        st.subheader("The search", False)
        if request.algorithm.member == "firefly":
            st.text("Each firefly is one whole plan: the better the plan, the brighter it glows.")
        st.text(f"{request.title}: {' '.join((type(request.algorithm).__doc__ or '').split())}")
