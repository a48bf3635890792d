"""The row of controls at the top of the Solve page."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from edfa.algorithms import registry
from edfa.experiments.publish.paper import BEST_FIRST
from edfa.model.errors import InputError
from edfa.player.standalone import MOST_LANES
from edfa.search.run import SEED
from edfa.ui.server import catalogue
from edfa.ui.solve.link import Choice, Lane, lanes_named
from edfa.ui.solve.state import SETTINGS_LANE, apply, bound_to
from edfa.ui.widgets.inputs import select, setting_input
from edfa.ui.widgets.text import escaped

_COMPARE_HELP = (
    f"Add an algorithm to race against the first one. A race has up to {MOST_LANES} lanes. "
    "To compare two settings, add the same algorithm again."
)


def show_controls(choice: Choice) -> None:
    name, help = choice.lanes[0].name, catalogue.INSTANCE_HELP
    instance_box = bound_to("instance", choice.instance, _with_instance)
    select("Instance", catalogue.labels(), choice.instance, help=help, width=205, **instance_box)
    algorithm_box = bound_to(f"algorithm.{choice.is_race}", name, lambda old, new: old.with_lane(0, Lane.read(new)))
    if choice.is_race:  # The lanes need the room.
        select("Algorithm", {known: known for known in registry.entries()}, name, width=150, **algorithm_box)
    else:
        changes = ", ".join(f"{setting} = {text}" for setting, text in choice.lanes[0].changes.items())
        label = escaped(f"Algorithm, with {changes}") if changes else "Algorithm"
        select(label, catalogue.algorithm_labels(), name, **algorithm_box)
    _compare_with(choice)
    setting_input(
        SEED, choice.seed, width=120, **bound_to("seed", choice.seed, lambda old, new: replace(old, seed=new))
    )
    if not choice.is_race and _suits_the_papers_variants(choice.instance):
        papers_grid = lanes_named(*BEST_FIRST)
        st.button(
            "Race the paper's 4 variants",
            icon=":material/grid_view:",
            help="The paper by Osaba, Carballedo, Yang and Diaz has four variants of its Evolutionary Discrete Firefly "
            "Algorithm (EDFA): two ways to start, and two ways to choose a successor.",
            on_click=apply,
            args=(lambda old, _: replace(old, lanes=papers_grid, asks_for_luck=False),),
        )
    is_open = st.session_state.get(SETTINGS_LANE) is not None
    st.button(
        "Settings",
        icon=":material/tune:",
        type="primary" if is_open else "secondary",
        on_click=st.session_state.update,
        args=({SETTINGS_LANE: None if is_open else 0},),
    )


def _suits_the_papers_variants(key: str) -> bool:
    with suppress(InputError):  # The page reports the error where the run would be.
        return not (catalogue.is_upload(key) and catalogue.instance_for(key).rules.special_rules())
    return False


def _with_instance(choice: Choice, key: str) -> Choice:
    if catalogue.is_upload(key) and not catalogue.is_upload(choice.instance) and not choice.is_race:
        return Choice(key, lanes_named(registry.DEFAULT))  # An upload starts with the strongest algorithm.
    return replace(choice, instance=key)


def _compare_with(choice: Choice) -> None:
    """Draw a box with a chip for each further lane. Its list offers every algorithm, even one that has a lane."""
    chips = {lane: f"{lane + 1}. {choice.lanes[lane].title}" for lane in range(1, len(choice.lanes))}
    labels: dict[int | str, str] = {**chips, **catalogue.algorithm_labels()}  # type: ignore[dict-item]
    st.multiselect(
        "Compare with",
        list(labels),
        list(chips),
        labels.__getitem__,
        help=_COMPARE_HELP,
        max_selections=MOST_LANES - 1,
        placeholder="Add an algorithm",
        select_all=False,
        width="stretch" if choice.is_race else 185,
        wrap=False,
        **bound_to(f"versus.{list(chips.values())}", list(chips), _with_further_lanes),
    )


def _with_further_lanes(choice: Choice, chosen: list[int | str]) -> Choice:
    lanes = [choice.lanes[0]]
    for one in chosen:
        lane = choice.lanes[one] if isinstance(one, int) else Lane.read(one)
        # A lane that equals another needs other settings, so they open.
        if isinstance(one, str) and (lane in lanes or st.session_state.get(SETTINGS_LANE) is not None):
            st.session_state[SETTINGS_LANE] = len(lanes)
        lanes.append(lane)
    return replace(choice, lanes=tuple(lanes), asks_for_luck=choice.asks_for_luck and len(lanes) > 1)
