"""The panel of settings beside the player. Every change starts a new run at once."""

from dataclasses import replace
from typing import Any

import streamlit as st

from edfa.model.plan.objective import OBJECTIVES, default_objective
from edfa.search.budget import LIMITS
from edfa.search.settings import Setting, settings_of
from edfa.ui.server import catalogue
from edfa.ui.solve.link import Choice
from edfa.ui.solve.state import SETTINGS_LANE, bound_to
from edfa.ui.widgets.inputs import if_changed, setting_input, synced_key, view_selector
from edfa.ui.widgets.outputs import explained
from edfa.ui.widgets.text import escaped

_USUAL_MAIN = 3  # If an algorithm marks no setting as a main one, this many are shown.
_MOST_STEPS = 200  # A slider with a wider range offers only round numbers.
_ROUND_NUMBERS = [float(f"{digits}e{power}") for power in range(-2, 7) for digits in (1, 1.5, 2, 3, 4, 5, 6, 8)]


def show_settings(choice: Choice) -> None:
    index = _choose_lane(choice)
    algorithm = choice.lanes[index].algorithm
    rules = settings_of(algorithm)
    main = [rule for rule in rules if rule.is_main] or rules[:_USUAL_MAIN]
    if not rules:
        st.text(f"{choice.lanes[index].name} has no settings.")
    for rule in main:
        with st.container(gap="xxsmall"):
            _main_input(rule, getattr(algorithm, rule.name), _binding(choice, index, rule))
            explained(rule.help, style="aside")
    if folded := [rule for rule in rules if rule not in main]:
        with st.expander("More settings"):
            for rule in folded:
                setting_input(rule, getattr(algorithm, rule.name), **_binding(choice, index, rule))
    with st.expander("Limits and objective" + (" of all lanes" if choice.is_race else "")):
        _limit_inputs(choice)
        _objective_input(choice)


def _choose_lane(choice: Choice) -> int:
    state = st.session_state
    index = min(state[SETTINGS_LANE], len(choice.lanes) - 1)
    if choice.is_race:
        labels = {place: escaped(f"{place + 1}. {lane.title}") for place, lane in enumerate(choice.lanes)}
        key = synced_key(f"solve.lane.{list(labels.values())}", index)
        on_change = if_changed(key, index, lambda: state.update({SETTINGS_LANE: state[key]}))
        view_selector(labels, key, "Lane", default=index, on_change=on_change)
    return index


def _binding(choice: Choice, index: int, rule: Setting) -> dict[str, Any]:
    def change(old: Choice, value: object) -> Choice:
        return old.with_lane(index, old.lanes[index].with_setting(rule.name, value))

    algorithm = choice.lanes[index].algorithm
    return bound_to(f"{index}.{type(algorithm).__name__}.{rule.name}", getattr(algorithm, rule.name), change)


def _main_input(rule: Setting, value: Any, binding: dict[str, Any]) -> None:
    """Draw a slider for a number with a range, and buttons for a choice."""
    if rule.choices:
        st.radio(rule.label, rule.choices, rule.choices.index(value), rule.choice_label, **binding)
    elif rule.kind not in (int, float) or rule.low is None or rule.high is None or rule.low == rule.high:
        setting_input(rule, value, help=None, **binding)
    elif rule.high - rule.low <= _MOST_STEPS * (step := 1 if rule.kind is int else 0.01):
        st.slider(rule.label, rule.kind(rule.low), rule.kind(rule.high), rule.kind(value), step, **binding)
    else:
        inside = (rule.kind(number) for number in _ROUND_NUMBERS if rule.low <= number <= rule.high)
        offered = sorted({rule.kind(rule.low), *inside, rule.kind(value), rule.kind(rule.high)})
        st.select_slider(rule.label, offered, value, "{:,.10g}".format, **binding)


def _limit_inputs(choice: Choice) -> None:
    """Draw the limits as text fields. A field for numbers cannot both start with a value and be emptied."""
    st.caption("A run ends at the first limit that it reaches, or earlier by the algorithm's own rule.")
    for limit in LIMITS:

        def change(old: Choice, text: str, limit: Setting = limit) -> Choice:
            return replace(old, budget=replace(old.budget, **{limit.name: limit.parse(text) if text.strip() else None}))

        value = getattr(choice.budget, limit.name)
        text = "" if value is None else f"{value:.12g}"
        st.text_input(limit.label, text, help=limit.help, placeholder="no limit", **bound_to(limit.name, text, change))


def _objective_input(choice: Choice) -> None:
    usual = default_objective(catalogue.instance_for(choice.instance))
    chosen = choice.objective or usual
    names = list(dict.fromkeys([usual, "vehicles", "distance", chosen]))
    binding = bound_to(
        f"objective.{usual}", chosen, lambda old, new: replace(old, objective=None if new == usual else new)
    )
    st.radio("Objective", names, names.index(chosen), lambda name: OBJECTIVES[name].capitalize(), **binding)
