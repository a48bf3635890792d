"""Experiments that start with one click."""

from typing import NamedTuple

import streamlit as st

from edfa.experiments.publish.paper import BEST_FIRST
from edfa.experiments.run.design import Design, make_design
from edfa.search.budget import Budget
from edfa.ui.server import catalogue


class Preset(NamedTuple):
    label: str
    about: str
    algorithms: tuple[str, ...]
    runs: int
    budget: Budget = Budget()

    def design(self) -> Design:
        return make_design(["solomon"], self.algorithms, self.runs, self.budget)


PRESETS = (
    Preset(
        "Quick comparison",
        "The paper's four variants, once on each of Solomon's 56 instances. 10 to 15 s on two cores.",
        BEST_FIRST,
        1,
    ),
    Preset(
        "The paper's experiment", "The same with 20 seeds: 4,480 runs. About 3 minutes on two cores.", BEST_FIRST, 20
    ),
    Preset(
        "Fireflies against four rivals",
        "HR-OF, annealing, a genetic algorithm, bats and Golden Ball, all with the paper's operator and 30,000 "
        "changed plans (successors) a run. About 3 minutes.",
        ("HR-OF", "SA", "GA", "Bat", "GoldenBall"),
        1,
        Budget(successors=30_000),
    ),
)


def choose_preset() -> Design | None:
    chosen = None
    for preset, column in zip(PRESETS, st.columns(len(PRESETS)), strict=True):
        if column.button(
            preset.label, icon=":material/play_arrow:", type="primary" if preset is PRESETS[0] else "secondary"
        ):
            chosen = preset
        column.caption(preset.about)
    st.caption(catalogue.VARIANT_NAMES)
    return chosen.design() if chosen else None
