"""Input fields for settings, budgets and files."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from edfa.model.plan.objective import OBJECTIVES
from edfa.model.problem.geometry import ROUNDINGS
from edfa.search.algorithm import Algorithm
from edfa.search.budget import LIMITS, Budget
from edfa.search.settings import Setting, settings_of
from edfa.ui.server import sharing, viewers
from edfa.ui.widgets.outputs import in_columns, notice

Convention = tuple[str, str | None]  # an objective, and the rounding of distances if there is any

_CONVENTION_LABELS: dict[Convention, str] = {
    ("vehicles", None): "Fewest vehicles, then distance",
    ("distance", "tenths"): "DIMACS: distance, cut to one decimal",
    ("distance", None): "Exact distance",
}


def select(label: str, labels: Mapping[Any, str], chosen: Any, key: str | None, **options: Any) -> Any:
    """Draw a select box of the keys of `labels`, which starts at `chosen`. If that is no key, the box starts empty."""
    index = list(labels).index(chosen) if chosen in labels else None
    return st.selectbox(label, list(labels), index, labels.__getitem__, key, **options)


def view_selector(labels: Mapping[Any, str], key: str, label: str = "View", **options: Any) -> Any:
    """Draw a row of buttons, of which one is always chosen."""
    options = {"required": True, "wrap": True, "label_visibility": "collapsed", **options}
    return st.segmented_control(label, list(labels), format_func=labels.__getitem__, key=key, **options)


def setting_input(rule: Setting, value: Any, key: str, **options: Any) -> Any:
    """Draw a field that starts at `value`, and return its value. With a `placeholder` it may be empty, giving None."""
    options = {"label": rule.label, "help": rule.help or None, "key": key} | options
    if options.get("placeholder") is not None:
        # Streamlit lets a field be emptied only if its own default is empty, so the value is set in the session.
        if value is not None:
            st.session_state.setdefault(key, value)
        value = None
    if rule.kind is bool:
        return st.toggle(value=value, **options)
    if rule.choices:
        options.setdefault("format_func", rule.choice_label)
        index = None if value is None else rule.choices.index(value)
        return st.selectbox(options=rule.choices, index=index, **options)
    if rule.kind is str:
        return st.text_input(value=value, **options)
    low, high = (None if bound is None else rule.kind(bound) for bound in (rule.low, rule.high))
    if rule.kind is float:
        options |= {"format": "%g", "step": 0.01 if high is not None and high <= 1 else 1.0}
    return st.number_input(min_value=low, max_value=high, value=value, step=options.pop("step", 1), **options)


def synced_key(name: str, value: object) -> str:
    """Return the key for a widget whose value is stored elsewhere, where Undo or another tab may change it.

    Give the widget `value` as its default. The key changes, which resets the widget, whenever it holds another value.
    A value set in the session is sent only once, and a browser that misses it reports its old value as newly typed.
    """
    version = st.session_state.get(f"{name}.version", 0)
    if st.session_state.get(f"{name}.{version}", value) != value:
        version = st.session_state[f"{name}.version"] = version + 1
    return f"{name}.{version}"


def if_changed(key: str, default: object, callback: Callable[[], object]) -> Callable[[], None]:
    """Return an `on_change` that calls `callback` only if the widget's value is really new.

    Streamlit forgets the value of a widget that has left the page. A browser that does not know this yet still
    reports the value, and Streamlit takes that for a change.
    """
    known = st.session_state.get(key, default)

    def on_change() -> None:
        nonlocal known
        if st.session_state[key] != known:
            known = st.session_state[key]
            callback()

    return on_change


def setting_inputs(algorithm: Algorithm, key: str, most_in_sight: int | None = None) -> dict[str, Any]:
    """Draw a field for each setting, and return the values by name. Those after `most_in_sight` are folded away."""
    rules = settings_of(algorithm)
    values = _in_three_columns(algorithm, rules[:most_in_sight], key)
    if folded := rules[len(values) :]:
        with st.expander("More settings"):
            values |= _in_three_columns(algorithm, folded, key)
    return values


def _in_three_columns(algorithm: Algorithm, rules: list[Setting], key: str) -> dict[str, Any]:
    values = {}
    for rule, column in in_columns(rules, 3, vertical_alignment="bottom"):
        with column:
            values[rule.name] = setting_input(rule, getattr(algorithm, rule.name), f"{key}.{rule.name}")
    return values


def new_file(
    label: str, key: str, most_mb: int, on_removal: Callable[[], None] | None = None
) -> tuple[str, bytes] | None:
    """Draw an uploader. Return a file's name and content once, when the file arrives."""

    def changed() -> None:
        if on_removal and st.session_state[key] is None:
            on_removal()

    file = st.file_uploader(label, key=key, max_upload_size=_allowed_mb(most_mb), on_change=changed)
    return next(iter(_unseen([file] if file else [], key, most_mb)), None)


def new_files(label: str, key: str, most_mb: int) -> list[tuple[str, bytes]]:
    """Draw an uploader for several files. Return the name and content of each file once, when it arrives."""
    files = st.file_uploader(label, accept_multiple_files=True, key=key, max_upload_size=_allowed_mb(most_mb))
    return _unseen(files, key, most_mb)


def _allowed_mb(most_mb: int) -> int:
    return min(most_mb, sharing.GUEST_FILE_MB if viewers.viewer().is_guest else st.get_option("server.maxUploadSize"))


def _unseen(files: list[Any], key: str, most_mb: int) -> list[tuple[str, bytes]]:
    seen, most_mb = st.session_state.setdefault(f"{key}.seen", set()), _allowed_mb(most_mb)
    files = [file for file in files if file.file_id not in seen]
    seen.update(file.file_id for file in files)
    if sum(file.size for file in files) > most_mb * 2**20:
        notice(f"The {'file is' if len(files) == 1 else 'files are'} larger than the limit of {most_mb} MB.")
        return []
    return [(file.name, file.getvalue()) for file in files]


def chosen_settings(algorithm: Algorithm, key: str) -> dict[str, Any]:
    """Return the values that the fields of `setting_inputs` hold now. A callback can use this."""
    return {rule.name: st.session_state[f"{key}.{rule.name}"] for rule in settings_of(algorithm)}


def convention_input(key: str, also: Convention | None = None, **options: Any) -> Convention:
    """Let the viewer choose an objective with its rounding. `also` is offered besides the usual choices."""
    advice = "The first two have published best-known results."
    choices = list(dict.fromkeys([*_CONVENTION_LABELS, *([also] if also else [])]))
    return st.radio("Objective", choices, format_func=_convention_label, key=key, help=advice, **options)


def _convention_label(convention: Convention) -> str:
    objective, rounding = convention
    distances = f"; distances {ROUNDINGS[rounding][1]}" if rounding else ""
    return _CONVENTION_LABELS.get(convention, OBJECTIVES[objective].capitalize() + distances)


def budget_inputs(budget: Budget, key: str, **options: Any) -> Budget:
    limits = {}
    for limit, column in in_columns(LIMITS, len(LIMITS)):
        with column:
            value = getattr(budget, limit.name)
            limits[limit.name] = setting_input(limit, value, f"{key}.{limit.name}", placeholder="no limit", **options)
    return Budget(**limits)
