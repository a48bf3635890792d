"""The host's form for a new challenge."""

from dataclasses import replace

import streamlit as st

from edfa.algorithms import registry
from edfa.algorithms.paper.operators import OperatorSettings
from edfa.classroom.challenge import KIND_NAMES, MOST_BY_HAND, Kind, Rules
from edfa.experiments.publish.paper import BEST_FIRST
from edfa.lesson.puzzle import puzzle
from edfa.model.errors import InstanceError
from edfa.model.problem.instance import Instance
from edfa.model.problem.rounding import rounded
from edfa.ui.classroom.current import asked_kind, follow_newest, room
from edfa.ui.server import catalogue
from edfa.ui.widgets.inputs import convention_input, select

_ABOUT = {
    Kind.BY_HAND: "Students build routes by tapping, and see lateness and load as they go.",
    Kind.TUNE_IT: "Students choose an algorithm and its settings. All runs have the same budget.",
    Kind.HAND_IN: "Students upload a plan from a program of their own.",
    Kind.LUCK: "Each student runs a different seed. The board shows a histogram and statistical tests.",
}
_PUZZLE = "puzzle"
_FIRST_CHOICES = {Kind.BY_HAND: _PUZZLE, Kind.TUNE_IT: "RC105", Kind.HAND_IN: "R101", Kind.LUCK: "RC105"}
_MOST_SUCCESSORS = 200_000
_MOST_MINUTES = 60 * 24 * 60


def show_form() -> bool:
    """Draw the form, and return whether the host has just opened a challenge with it."""
    kinds = list(Kind)
    asked = asked_kind() or kinds[0]
    left, right = st.columns(2, gap="large")
    kind = left.radio(
        "Challenge",
        kinds,
        kinds.index(asked),
        KIND_NAMES.__getitem__,
        f"classroom.kind.{asked}",
        captions=list(_ABOUT.values()),
    )
    with right, st.form(f"classroom.new.{kind}", border=False):
        labels = {_PUZZLE: "The lesson's puzzle · 8 customers"} | catalogue.labels()
        key = select(
            "Instance", labels, _FIRST_CHOICES[kind], None, help=catalogue.INSTANCE_HELP, filter_mode="contains"
        )
        with st.container(horizontal=True):
            minutes = st.number_input(
                "Countdown in minutes", 0.1, float(_MOST_MINUTES), None, 1.0, "%g", placeholder="none"
            )
            customers = successors = None
            if kind == Kind.BY_HAND:
                customers = st.number_input(
                    "Number of customers",
                    2,
                    MOST_BY_HAND,
                    12,
                    help="If the instance has more customers, the challenge uses only the first ones.",
                )
            elif kind == Kind.TUNE_IT:
                successors = st.number_input(
                    "Successors in a run",
                    100,
                    _MOST_SUCCESSORS,
                    5000,
                    1000,
                    help="A successor is one new plan that an algorithm tries.",
                )
        with st.expander("More rules"):
            objective, rounding = convention_input(f"classroom.convention.{kind}")
            algorithms = _choose_algorithms(kind)
        if not st.form_submit_button("Open the challenge", type="primary", icon=":material/play_arrow:"):
            return False
    instance = puzzle() if key == _PUZZLE else catalogue.instance_for(key)
    if not instance.is_plain:
        raise InstanceError(
            "A challenge cannot use an instance that has a table of vehicles, pickups, prizes, or several time "
            "windows for one stop."
        )
    instance = _first_customers(instance, customers)
    rules = Rules(kind, objective, tuple(algorithms), successors)
    room().open_challenge(rounded(instance, rounding) if rounding else instance, rules, minutes)
    follow_newest()
    return True


def _choose_algorithms(kind: Kind) -> list[str]:
    known = registry.entries()
    if kind == Kind.LUCK:
        return st.multiselect("Algorithms", BEST_FIRST, BEST_FIRST[:2], select_all=False)
    if kind == Kind.TUNE_IT:
        alike = [name for name, entry in known.items() if isinstance(entry.algorithm, OperatorSettings)]
        advice = (
            "The default algorithms all change a plan in the paper's way, so the same budget gives them the same work."
        )
        return st.multiselect("Algorithms to choose from", list(known), alike, help=advice)
    return []


def _first_customers(instance: Instance, most: int | None) -> Instance:
    if most is None or instance.customers <= most:
        return instance
    name = instance.name.removesuffix(f".{instance.customers}")
    return replace(instance.without(range(most + 1, instance.customers + 1)), name=f"{name}.{most}")
