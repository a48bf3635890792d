"""Step 5 offers some races of the Solve page, each of which shows the effect of one idea."""

import streamlit as st

from edfa.algorithms import registry
from edfa.experiments.publish.paper import BEST_FIRST
from edfa.io import samples
from edfa.search.budget import Budget
from edfa.search.run import SEED
from edfa.search.settings import Setting
from edfa.ui.learn.linked import control, linked_key
from edfa.ui.server import catalogue
from edfa.ui.shell import page
from edfa.ui.solve.link import Choice, lanes_named, to_link
from edfa.ui.solve.results import replay_download
from edfa.ui.widgets import address
from edfa.ui.widgets.outputs import lesson_text
from edfa.ui.widgets.player import watch_runs

_GENERATIONS = 60
_PAIRS = {"A good start": ("FR-OF", "HR-OF"), "Copying legs": ("HR-OF", "EDFA+")}
_FOUR = Setting("four", bool)


def show() -> None:
    lesson_text(
        "FR-OF starts from random plans, and HR-OF starts half of its fireflies with a heuristic. Their race shows "
        "how much **a good start** helps. In both, a firefly copies nothing from the others. The fireflies of EDFA+ "
        "**copy legs and routes**, and also have stronger moves."
    )
    row = st.container(horizontal=True, vertical_alignment="bottom", key="choices")
    with row:
        choice = _choose()
        st.page_link(page("solve"), label="Open on Solve", query_params=address.pairs_of(to_link(choice)))
    with st.container(key="lesson-race"):
        outcomes = watch_runs(choice.requests(), "race")
    if outcomes:
        replay_download(outcomes, "race.html")


def _choose() -> Choice:
    sides = [Setting(side, str, choices=tuple(registry.entries())) for side in ("left", "right")]
    usual = _PAIRS["A good start"]
    keys = [*(linked_key(side, name) for side, name in zip(sides, usual, strict=True)), linked_key(_FOUR, False)]
    for label, pair in _PAIRS.items():
        st.button(label, on_click=st.session_state.update, args=(dict(zip(keys, (*pair, False), strict=True)),))
    is_grid = control(_FOUR, False, "The paper's 4 variants")
    names = [
        control(side, name, side.label, width=125, disabled=is_grid) for side, name in zip(sides, usual, strict=True)
    ]
    bundled = tuple(filter(samples.is_bundled, samples.sizes()))
    instance = control(
        Setting("instance", str, catalogue.INSTANCE_HELP, choices=bundled), "R107", "Instance", width=125
    )
    seed, lanes = control(SEED, 1, "Seed", width=75), lanes_named(*(BEST_FIRST if is_grid else names))
    # With a limit of seconds, every race would differ, and a busy server would give poor plans.
    is_timed = any(lane.algorithm.default_budget(samples.sample(instance)).seconds for lane in lanes)
    return Choice(instance, lanes, seed, Budget(_GENERATIONS) if is_timed else Budget())
