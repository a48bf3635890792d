"""The plan that the planner drives today: its file, its columns, and what it breaks."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import streamlit as st

from edfa.io.parse.plans import PlanColumnsError, plan_headers
from edfa.model.errors import InputError
from edfa.model.explain.plan_text import figures_text
from edfa.model.plan.checker import Report
from edfa.model.plan.unserved import impossible_stops
from edfa.model.problem.instance import Instance
from edfa.model.words import counted, listing
from edfa.planning.reading import plan_of
from edfa.ui.reading import forms
from edfa.ui.reading.draft import Draft
from edfa.ui.widgets.inputs import if_changed, select
from edfa.ui.widgets.outputs import headed_list, notice

Drawn = tuple[list[list[int]], list[int]]  # routes, and the numbers of their vehicles

_ASK_COLUMNS = "Which columns of your plan hold the vehicle and the stop? Choose them in the tab Your present plan."
_LABELS = {
    "vehicle": "Column for the vehicle",
    "stop": "Column for the stop",
    "order": "Column for the order of visits",
}


def judge(draft: Draft, instance: Instance) -> tuple[Report | None, Drawn]:
    """Show which rules the user's present plan breaks, if there is a plan. Return its report and its routes."""
    if "plan" not in draft.source.files:
        return None, ([], [])
    try:
        plan = plan_of(draft.source, instance)
        assigned = plan.assigned(instance)
    except InputError as error:
        notice(_ASK_COLUMNS if isinstance(error, PlanColumnsError) else error)
        return None, ([], [])
    may_omit = list(impossible_stops(instance))
    report = plan.check(instance, may_omit)
    summary = f"Your present plan: {figures_text(instance, report)}."
    if omitted := plan.omitted(may_omit):
        summary += f" It leaves out {listing(instance.label(stop) for stop in omitted)}."
    summary += f" It breaks {counted(len(report.violations), 'rule')}:" if report.violations else " It breaks no rule."
    notice(headed_list(summary, report.violations), "info" if report.feasible else "warning")
    routes = [[stop for stop in route if stop <= instance.customers] for _, route in assigned]
    return report, (routes, [vehicle.number for vehicle, _ in assigned])


def show_tab(draft: Draft, instance: Instance | None) -> None:
    """Draw the uploader for the plan's file and, if that is a table, the select boxes for its columns."""
    label = (
        "Upload the plan that you use today, to see which rules it breaks and how much a new plan saves. "
        "The file may be a table with a row for each visit, or a .sol file."
    )
    forms.extra_file(draft, "plan", label)
    if "plan" not in draft.source.files:
        return
    headers, shown = [], draft.source.plan_columns
    with suppress(InputError):  # `judge` has already shown this error.
        headers = plan_headers(draft.source.files["plan"].content, draft.source.answers.get("encoding"))
        shown = (plan_of(draft.source, instance).columns if instance else {}) | shown
    if not headers:
        return
    for (field, title), column in zip(_LABELS.items(), st.columns(len(_LABELS)), strict=True):
        header = shown.get(field)
        labels = {None: "(no column)"} | {one: one for one in [*headers, header] if one}
        key = f"{draft.key}.plan.{field}.{header}"
        choose = partial(_choose_column, draft, field, key)
        with column:
            select(title, labels, header, key, on_change=if_changed(key, header, choose))


def _choose_column(draft: Draft, field: str, key: str) -> None:
    chosen = {field: st.session_state[key]}
    draft.change("Choose the plan's columns", lambda source: replace(source, plan_columns=source.plan_columns | chosen))
