"""Step 2 lets the original firefly algorithm search for the highest hill of a landscape."""

import numpy as np
import streamlit as st

from edfa.lesson.continuous import PEAKS, fly
from edfa.plots.lesson import landscape
from edfa.search.settings import Setting
from edfa.ui.learn.linked import control
from edfa.ui.widgets.outputs import chart

_fly = st.cache_resource(max_entries=200, show_spinner=False)(fly)


def show() -> None:
    left, right = st.columns(2, gap="large")
    with left:
        st.markdown(
            "A firefly is a point. The higher it is on a hill, the brighter it is. Each firefly moves toward every "
            "brighter firefly, with a little randomness. The attraction gets weaker with the distance *r*. Can you "
            "make the swarm split over several hills, or gather on one hill?"
        )
        st.latex(r"x_i \leftarrow x_i + \beta_0 e^{-\gamma r^2}(x_j - x_i) + \alpha\,(\mathrm{rand} - 0.5)")
        beta0 = control(Setting("beta0", float, low=0, high=1), 0.2, "Attraction β₀ (beta0)", step=0.05)
        gamma = control(Setting("gamma", float, low=0, high=2), 0.3, "Light absorption γ (gamma)", step=0.01)
        alpha = control(Setting("alpha", float, low=0, high=2), 0.15, "Randomness α (alpha)", step=0.05)
        history = _fly(beta0, gamma, alpha)
        near = (np.linalg.norm(history[-1][:, None] - PEAKS[:, :2], axis=2) < 1).sum(axis=0)
        st.caption(
            f"At the end, fireflies sit on {np.count_nonzero(near)} of the 4 hills. The highest hill is at the top "
            f"right, and has {near[0]} of the 25 fireflies."
        )
    with right:
        chart(landscape(history), "landscape")
