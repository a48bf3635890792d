"""Controls whose values stand in the page's address."""

from typing import Any

import streamlit as st

from edfa.model.errors import SettingError
from edfa.search.settings import Setting
from edfa.ui.widgets.outputs import notice


def linked(rule: Setting, default: Any) -> str:
    """The session key of a control, which starts at the link's value or else at the default."""
    key = f"learn.{rule.name}"
    if key not in st.session_state:
        try:
            st.session_state[key] = rule.parse(st.query_params[rule.name]) if rule.name in st.query_params else default
        except SettingError as error:
            notice(f"Part of the link was ignored: {error}")
            st.session_state[key] = default
    return key


def control(rule: Setting, default: Any, label: str, **options: Any) -> Any:
    """A toggle, a select box or a slider, as suits the setting."""
    options |= {"key": linked(rule, default), "help": rule.help or None, "persist_state": "session"}
    if rule.kind is bool:
        value: Any = st.toggle(label, **options)
    elif rule.choices:
        value = st.selectbox(label, rule.choices, **options)
    else:
        st.session_state[options["key"]] = min(st.session_state[options["key"]], rule.kind(rule.high))
        value = st.slider(label, rule.kind(rule.low), rule.kind(rule.high), **options)
    if value != default:
        st.session_state["learn.link"][rule.name] = str(value)
    return value


def remember() -> None:
    if st.query_params.to_dict() != st.session_state["learn.link"]:
        st.query_params.from_dict(st.session_state["learn.link"])
