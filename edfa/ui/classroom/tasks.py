"""Draws the student's task for each kind of challenge, and hands in the result."""

import math
from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from edfa.algorithms import registry
from edfa.classroom.challenge import Challenge, Kind, Student
from edfa.classroom.room import MOST_FILE_MB
from edfa.classroom.scoring import seed_of
from edfa.experiments.store.removed_settings import without_removed_settings
from edfa.io.instance_json import instance_json
from edfa.io.write.solomon import fits_solomon_format, solomon_text
from edfa.plots.style import COLOURS
from edfa.ui.classroom import membership
from edfa.ui.classroom.current import room
from edfa.ui.server import catalogue
from edfa.ui.widgets import browser
from edfa.ui.widgets.inputs import new_file, select, setting_inputs
from edfa.ui.widgets.outputs import download
from edfa.ui.widgets.text import file_stem


def show_task(challenge: Challenge, student: Student) -> None:
    tasks = {Kind.BY_HAND: _by_hand, Kind.TUNE_IT: _tune_it, Kind.HAND_IN: _hand_in, Kind.LUCK: _run_seed}
    tasks[challenge.rules.kind](challenge, student)


def refusal_key(challenge: Challenge, student: Student) -> str:
    """Return the key under which the session holds the reason why the student's last entry was refused."""
    return f"{_task_key(challenge, student)}.refusal"


def _task_key(challenge: Challenge, student: Student) -> str:
    """Return a session key that names the student, so that the next student in this tab does not get their input."""
    return f"classroom.task.{challenge.id}.{student.id}"


def _try_to_hand_in(challenge: Challenge, student: Student, hand_in: Callable[[], None]) -> None:
    st.session_state.pop(refusal_key(challenge, student), None)
    try:
        hand_in()
    except ValueError as error:  # an InputError, or settings that do not fit together
        st.session_state[refusal_key(challenge, student)] = str(error)


def _by_hand(challenge: Challenge, student: Student) -> None:
    instance, key = challenge.instance, f"builder-{challenge.id}"

    def handed_in() -> None:
        if (routes := st.session_state[key].get("routes")) is not None:
            _try_to_hand_in(challenge, student, lambda: room().hand_in_routes(challenge.id, membership.token(), routes))

    own = room().store.entries_of(challenge.id, student)
    x, y = instance.plane.T.tolist()
    problem = {
        "name": f"{instance.digest[:8]}-{challenge.id}-{student.id}",
        "x": x,
        "y": y,
        "labels": instance.ids,
        "due": [due if math.isfinite(due) else None for due in instance.due.tolist()],
        **{name: getattr(instance, name).tolist() for name in ("demand", "ready", "service", "distance")},
        "time": instance.travel_time.tolist(),
        "capacity": instance.capacity if math.isfinite(instance.capacity) else None,
        "fleet": instance.max_vehicles,
        "clock": instance.units.clock,
        "colours": COLOURS,
        "lastEntry": room().store.routes(own[-1].id) if own else [],
    }
    browser.mount("builder", key, problem, {"on_routes_change": handed_in}, style="builder")


def _tune_it(challenge: Challenge, student: Student) -> None:
    """Draw the form for an algorithm's settings. After a reload, it starts from the student's last entry."""
    known, key = catalogue.algorithm_labels(), _task_key(challenge, student)
    labels = {name: known[name] for name in challenge.rules.algorithms if name in known}
    own = room().store.entries_of(challenge.id, student)
    last = st.session_state.setdefault(f"{key}.last", own[-1].description if own else "")
    last_name = last.partition(":")[0]
    first_choice = last_name if last_name in labels else next(iter(labels), None)
    name = select("Algorithm", labels, first_choice, key, filter_mode=None)
    if name is None:
        return
    start = registry.resolve(without_removed_settings(last) if name == last_name else name)
    with st.form(f"{key}.form", border=False):
        settings = setting_inputs(start, f"{key}.{name}", most_in_sight=3)
        if st.form_submit_button("Hand in", type="primary", icon=":material/send:"):
            _try_to_hand_in(
                challenge,
                student,
                lambda: room().hand_in_settings(challenge.id, membership.token(), replace(start, **settings)),
            )


def _hand_in(challenge: Challenge, student: Student) -> None:
    instance, stem = challenge.instance, file_stem(challenge.name)
    with st.container(horizontal=True):
        if fits_solomon_format(instance):
            download("Instance (Solomon's format)", f"{stem}.txt", lambda: solomon_text(instance))
        download("Instance (JSON)", f"{stem}.json", lambda: instance_json(instance))
    st.text(f"Distances: {instance.units.rule}.")
    label = (
        "Upload your `.sol` file. It needs a line for each vehicle, such as `Route #1: 5 3 7`. "
        "The customers are numbered from 1."
    )
    if file := new_file(label, _task_key(challenge, student), MOST_FILE_MB):
        _try_to_hand_in(challenge, student, lambda: room().hand_in_file(challenge.id, membership.token(), *file))


def _run_seed(challenge: Challenge, student: Student) -> None:
    st.button(
        f"Run my seed, {seed_of(challenge, student)}",
        type="primary",
        icon=":material/casino:",
        disabled=bool(room().store.entries_of(challenge.id, student)),
        on_click=_try_to_hand_in,
        args=(challenge, student, lambda: room().run_seed(challenge.id, membership.token())),
    )
