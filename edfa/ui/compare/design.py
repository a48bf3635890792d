"""Choosing what to run: a preset, or a design of one's own."""

from dataclasses import replace
from typing import NamedTuple

import streamlit as st

from edfa.algorithms import registry
from edfa.experiments.design import RUNS, Design, make_design
from edfa.experiments.paper import BEST_FIRST
from edfa.io import samples
from edfa.search.budget import Budget
from edfa.ui.server import catalogue
from edfa.ui.widgets.inputs import budget_inputs, setting_input, setting_inputs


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
        ("HR-OF=HR-OF:patience=0", "SA", "GA", "Bat", "GoldenBall"),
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


def own_design() -> Design | None:
    state, known = st.session_state, registry.entries()
    groups = {"solomon": "Solomon's 56 instances"} | {name: f"Class {name}" for name in samples.CLASSES}
    names = groups | catalogue.labels()
    state["design.instances"] = [key for key in state.get("design.instances", ["solomon"]) if key in names]
    state.setdefault("design.entries", ["HR-OF", "FR-OF"])
    left, right = st.columns(2)
    instances = left.multiselect(
        "Instances",
        list(names),
        format_func=names.__getitem__,
        key="design.instances",
        help=catalogue.INSTANCE_HELP,
        persist_state="session",
    )
    entries = right.multiselect(
        "Algorithms",
        list(dict.fromkeys([*known, *state["design.entries"]])),
        key="design.entries",
        accept_new_options=True,
        persist_state="session",
        help="You can also type an entry with settings, such as `small=HR-OF:population=10`, or a sweep, such as "
        "`HR-OF:gamma=0.8/0.9/0.95`.\n\n" + "\n".join(f"- {name}: {entry.summary}" for name, entry in known.items()),
    )
    with right.popover("Add one with other settings", icon=":material/tune:"), st.container(width=620):
        _add_variant()
    left.caption("To give every algorithm the same budget, set a limit below. With none, each stops by its own rule.")
    first, rest = st.columns([1, 3])
    with first:
        runs = setting_input(RUNS, 3, "design.runs", persist_state="session")
    with rest:
        budget = budget_inputs(Budget(), "design", persist_state="session")
    if not st.button("Run the experiment", type="primary", icon=":material/play_arrow:"):
        return None
    return make_design(instances, entries, runs, budget, catalogue.instance_for)


def _add_variant() -> None:
    name = st.selectbox("Based on", list(registry.entries()), key="design.base")
    base = registry.resolve(name)
    algorithm = replace(base, **setting_inputs(base, f"design.{name}"))
    row = st.container(horizontal=True, vertical_alignment="bottom")
    label = row.text_input("Label", placeholder="optional", max_chars=40, key="design.label").replace(":", " ").strip()
    entry = f"{label}={registry.name_of(algorithm)}" if label else registry.name_of(algorithm)

    def add() -> None:
        st.session_state["design.entries"] = list(dict.fromkeys([*st.session_state["design.entries"], entry]))

    row.button("Add to the experiment", on_click=add)
