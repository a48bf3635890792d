"""Experiments that start with one click."""

from functools import cache
from typing import NamedTuple

import streamlit as st

from edfa.experiments.publish.paper import BEST_FIRST, RUNS
from edfa.experiments.run.design import Design, make_design
from edfa.search.budget import Budget


class Preset(NamedTuple):
    label: str
    about: str
    algorithms: tuple[str, ...]
    runs: int
    budget: Budget = Budget()


@cache
def design_of(preset: Preset) -> Design:
    return make_design(["solomon"], preset.algorithms, preset.runs, preset.budget)


PRESETS = (
    Preset(
        "Quick comparison",
        "The paper's four variants, once on each of Solomon's 56 instances. It takes about 15 seconds.",
        BEST_FIRST,
        1,
    ),
    Preset(
        "The paper's experiment",
        "The same with 20 seeds, which is 4,480 runs. It takes about 3 minutes.",
        BEST_FIRST,
        RUNS,
    ),
    Preset(
        "Fireflies against four rivals",
        "HR-OF against simulated annealing, a genetic algorithm, the Bat Algorithm and Golden Ball. Each run tries "
        "30,000 changed plans (successors). It takes about 3 minutes.",
        ("HR-OF", "SA", "GA", "Bat", "GoldenBall"),
        1,
        Budget(successors=30_000),
    ),
)
QUICK = PRESETS[0]


def choose_preset() -> Design | None:
    chosen = None
    for preset, column in zip(PRESETS, st.columns(len(PRESETS)), strict=True):
        if column.button(
            preset.label, icon=":material/play_arrow:", type="primary" if preset is QUICK else "secondary"
        ):
            chosen = preset
        column.caption(preset.about)
    return design_of(chosen) if chosen else None
