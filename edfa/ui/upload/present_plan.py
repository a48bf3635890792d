"""The plan that the planner drives today: its file, its columns, and what it breaks."""

from contextlib import suppress

import streamlit as st

from edfa.io.parse.plans import PlanColumnsError, parse_plan, plan_headers
from edfa.model.checker import Report
from edfa.model.diagnosis import unservable
from edfa.model.errors import InputError
from edfa.model.fleet_notes import figures_text
from edfa.model.given_plan import GivenPlan
from edfa.model.instance import Instance
from edfa.model.unserved import impossible_stops
from edfa.model.words import counted, listing
from edfa.ui.upload import forms
from edfa.ui.upload.draft import Draft
from edfa.ui.widgets.outputs import headed_list, notice, warnings

Drawn = tuple[list[list[int]], list[int]]  # routes, and the numbers of their vehicles

_LABELS = {"vehicle": "Vehicle's column", "stop": "Stop's column", "order": "Column for the order of visits"}


def judge(draft: Draft, instance: Instance) -> tuple[Report | None, Drawn]:
    """Show what the whole plan breaks, if there is one. Returns that, and its routes."""
    if "plan" not in draft.files:
        return None, ([], [])
    try:
        plan = _read(draft, instance)
        plan.assigned(instance)
    except PlanColumnsError:
        notice("Which columns of your plan hold the vehicle and the stop? Choose them below, under Your present plan.")
        return None, ([], [])
    except InputError as error:
        notice(error)
        return None, ([], [])
    warnings(plan.warnings)
    may_omit = (
        list(impossible_stops(instance)) if instance.rules else [fault.customer for fault in unservable(instance)]
    )
    report = plan.check(instance, may_omit)
    summary = f"Your present plan: {figures_text(instance, report)}."
    if omitted := plan.omitted(may_omit):
        summary += f" It leaves out {listing(instance.label(stop) for stop in omitted)}."
    summary += f" It breaks {counted(len(report.violations), 'rule')}:" if report.violations else " It breaks no rule."
    notice(headed_list(summary, report.violations), "info" if report.feasible else "warning")
    assigned = plan.assigned(instance)
    routes = [[stop for stop in route if stop <= instance.customers] for _, route in assigned]
    return report, (routes, [vehicle.number for vehicle, _ in assigned])


def choose(draft: Draft, instance: Instance | None) -> None:
    """The plan's file and, for a table, its columns."""
    label = "To see what it breaks and what the solver saves: a table with a row for each visit, or a .sol file."
    forms.extra_file(draft, "plan", label)
    if "plan" not in draft.files:
        return
    headers, shown = [], _chosen_columns(draft)
    with suppress(InputError):  # which `judge` has shown
        headers = plan_headers(draft.files["plan"][1], draft.answers.get("encoding"))
        shown = (_read(draft, instance).columns if instance else {}) | shown
    if not headers:
        return
    for (field, title), column in zip(_LABELS.items(), st.columns(len(_LABELS)), strict=True):
        header = shown.get(field)
        choices = list(dict.fromkeys([*headers, *filter(None, [header])]))
        key = f"upload.{draft.key}.plan.{field}.{header}"
        column.selectbox(
            title,
            [None, *choices],
            choices.index(header) + 1 if header else 0,
            lambda header: header or "(no column)",
            key,
            on_change=lambda field=field, key=key: _chosen_columns(draft).update({field: st.session_state[key]}),
        )


def _chosen_columns(draft: Draft) -> dict[str, str | None]:
    """They hold for one file only."""
    if draft.plan_columns[0] is not draft.files["plan"]:
        draft.plan_columns = (draft.files["plan"], {})
    return draft.plan_columns[1]


def _read(draft: Draft, instance: Instance) -> GivenPlan:
    return parse_plan(draft.files["plan"][1], instance, _chosen_columns(draft), draft.answers.get("encoding"))
