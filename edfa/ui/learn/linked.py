"""The lesson's controls. Their values are kept in the page's URL, so that a link restores them."""

from typing import Any

import streamlit as st

from edfa.model.errors import SettingError
from edfa.search.run import SEED
from edfa.search.settings import Setting
from edfa.ui.widgets import address
from edfa.ui.widgets.outputs import notice


def read_address(step: Setting) -> str:
    """Read any link that was followed, and return the session key of `step`. Call this before any control."""
    state = st.session_state
    state["learn.followed"], state["learn.taken"] = address.followed_link(), set()
    state["learn.link"] = {}
    return linked_key(step, 1)


def linked_key(rule: Setting, default: Any) -> str:
    """Return a control's session key. After a link was followed, set it to the link's value, or else the default."""
    state, key = st.session_state, f"learn.{rule.name}"
    link = state["learn.followed"]
    if link is not None and key not in state["learn.taken"]:
        state["learn.taken"].add(key)
        state.pop(f"{key}.example", None)
        try:
            state[key] = rule.parse(link[rule.name]) if rule.name in link else default
        except SettingError as error:
            notice(f"Part of the link was ignored: {error}")
            state[key] = default
    state.setdefault(key, default)
    return key


def control(rule: Setting, default: Any, label: str, **options: Any) -> Any:
    """Draw a toggle, a select box, a field or a slider, whichever suits the setting, and return its value."""
    options |= {"key": linked_key(rule, default), "help": rule.help or None, "persist_state": "session"}
    if rule.kind is bool:
        value: Any = st.toggle(label, **options)
    elif rule == SEED:
        value = st.number_input(label, int(rule.low or 0), int(rule.high or 0), **options)
    elif rule.choices:
        value = st.selectbox(label, rule.choices, format_func=rule.choice_label, **options)
    else:
        st.session_state[options["key"]] = min(st.session_state[options["key"]], rule.kind(rule.high))
        value = st.slider(label, rule.kind(rule.low), rule.kind(rule.high), **options)
    if value != default:
        st.session_state["learn.link"][rule.name] = str(value)
    return value


def write_address(step: int) -> None:
    """Write the URL, after all controls. Back leads to the previous step, and not to a slider's last value."""
    state = st.session_state
    adds_to_history = state["learn.followed"] is None and state.get("learn.last-step", step) != step
    state["learn.last-step"] = step
    address.show_link({"step": str(step)} | state["learn.link"], adds_to_history, part=f"step {step}")
