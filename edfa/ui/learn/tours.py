"""Step 3 explains giant tours, their Hamming distance, and the paper's Eq. 4 for the length of a move."""

import streamlit as st

from edfa.algorithms.paper.firefly import Firefly
from edfa.algorithms.paper.operators import hamming_distance
from edfa.io import samples
from edfa.model.plan.solution import Solution
from edfa.plots.lesson import move_lengths
from edfa.search.budget import Budget
from edfa.search.settings import Setting
from edfa.ui.learn.linked import control
from edfa.ui.server.runs import Request
from edfa.ui.widgets.outputs import chart, lesson_text
from edfa.ui.widgets.player import watch_runs

_GENERATIONS = 60
_PAPERS_EXAMPLE = ([[1, 2, 5], [3, 4, 6, 7]], [[1, 2, 6], [7, 4], [5, 3]])


def show() -> None:
    lesson_text(
        "Now a firefly is a whole plan. Its routes are written one after another, as one list of customers. The "
        "Hamming distance *r* between two fireflies is the number of positions at which their lists differ. When a "
        "brighter firefly attracts a firefly, that firefly tries *n* successors of its own plan. In generation *g*, "
        "*n* is a random number from 2 to *r·γᵍ* (Eq. 4 of the paper by Osaba, Carballedo, Yang and Diaz)."
    )
    st.markdown("**The paper's example**")
    _show_pair(*(Solution(routes, len(routes), 0) for routes in _PAPERS_EXAMPLE))
    st.markdown("**From a real run**, on 25 customers")
    with st.container(horizontal=True, gap="large"):
        generation = control(Setting("generation", int, low=1, high=_GENERATIONS), 1, "Generation g")
        gamma = control(
            Setting("absorption", float, low=0.8, high=1),
            0.95,
            "Light absorption γ. Unlike in step 2, a lower γ weakens the move.",
            step=0.01,
        )
    swarm = Firefly(population=10, good_share=0, gamma=gamma, patience=0)
    if outcomes := watch_runs([Request(samples.sample("R104.25"), swarm, 1, Budget(_GENERATIONS))], "tours", None):
        swarms = [entry.swarm for entry in outcomes[0].result.history if entry.swarm]
        mover = int(swarms[-1].distances.argmax())
        before, after = swarms[generation - 1], swarms[generation]
        leader = int(after.drawn_by[mover])
        if leader < 0:
            st.markdown("In this generation our firefly is the brightest, so none attracts it. It tries 2 successors.")
        # Fireflies move in order, so a leader with a lower number has moved already.
        r = _show_pair((after if leader < mover else before)[leader if leader >= 0 else mover], before[mover])
        most = rf"r \cdot \gamma^g = {r} \times {gamma:g}^{{{generation}}} = {r * gamma**generation:.1f}"
        st.markdown(f"${most}$. The random number was **n = {after.tried[mover]}**.")
        chart(move_lengths(r, gamma, [int(one.tried[mover]) for one in swarms], generation), "lengths")
    st.markdown(
        "**A whole swarm**, on 100 customers. Does it gather, as the fireflies on the hills did? Compare the views "
        "*Swarm* and *Hamming distance*, and click a firefly."
    )
    watch_runs([Request(samples.sample("RC105"), Firefly(good_share=0), 7, Budget())], "swarm")


def _show_pair(brighter: Solution, dimmer: Solution) -> int:
    positions = []
    for (upper, upper_cell), (lower, lower_cell) in zip(_cells(brighter), _cells(dimmer), strict=True):
        positions.append(f"<div class='{'' if upper == lower else 'differs'}'>{upper_cell}{lower_cell}</div>")
    r = hamming_distance(brighter, dimmer)
    legend = f"<p><b>r = {r}</b>, the number of yellow positions. A blue line marks the start of a route.</p>"
    st.html(f"<div class='edfa-tours'><p>brighter firefly<br>our firefly</p>{''.join(positions)}{legend}</div>")
    return r


def _cells(plan: Solution) -> list[tuple[int, str]]:
    """Return each customer in the order of the giant tour, with its HTML."""
    return [
        (stop, f"<span class='{'starts' if stop == route[0] else ''}'>{stop}</span>")
        for route in plan.routes
        for stop in route
    ]
