"""Controls for stepping through a move in slow motion, and the list of the move's stages."""

from collections.abc import Hashable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from edfa.search.settings import Setting
from edfa.ui.learn.linked import control, linked_key


def stepper(name: str, moments: int, example: Hashable) -> int:
    """Draw a Step button and a slider, and return the index of the chosen moment. A new `example` resets it to 0."""
    state, rule = st.session_state, Setting(name, int, low=0, high=moments - 1)
    key = linked_key(rule._replace(high=999), 0)
    if state.setdefault(f"{key}.example", example) != example:
        state[f"{key}.example"], state[key] = example, 0
    with st.container(horizontal=True, vertical_alignment="center", gap="medium", wrap=False):
        forward, is_at_end = partial(state.update, {key: state[key] + 1}), state[key] >= moments - 1
        st.button("Step", type="primary", icon=":material/skip_next:", disabled=is_at_end, on_click=forward)
        return control(rule, 0, "Progress of the move")


def show_stages(stages: Mapping[Any, str], now: object) -> None:
    items = "".join(f"<li class='{'now' if stage == now else ''}'>{text}</li>" for stage, text in stages.items())
    st.html(f"<ol class='edfa-lines'>{items}</ol>")
