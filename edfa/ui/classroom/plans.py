"""Draws the plans that students handed in. The host can always see them, and students only when the host shows them."""

import streamlit as st

from edfa.classroom.board import standing_entries
from edfa.classroom.challenge import Challenge, Entry, Kind, number_of
from edfa.classroom.showing import ALL_PLANS, ONE_PLAN, ClassPlans, ClassSwarm, Showing, class_plans
from edfa.model.plan.checker import check, is_customer
from edfa.model.plan.solution import Solution
from edfa.model.words import counted
from edfa.plots.day_chart import timeline
from edfa.plots.route_map import route_map
from edfa.search.budget import Budget
from edfa.ui.classroom.board import score_text
from edfa.ui.classroom.current import room
from edfa.ui.server.runs import Request
from edfa.ui.widgets.outputs import chart, headed_list, notice
from edfa.ui.widgets.player import watch_runs


def show_plans(challenge: Challenge, showing: Showing) -> None:
    if showing.view == ONE_PLAN:
        _show_entry(challenge, showing.entry_id)
        return
    plans = class_plans(challenge, room().store, showing.entry_id)
    if len(plans) < 2:
        st.info("This view needs plans from at least two students, and those plans must keep the rules.")
        return
    algorithm, view = (
        (ClassPlans(plans=plans), "agreement") if showing.view == ALL_PLANS else (ClassSwarm(plans=plans), "flight")
    )
    request = Request(challenge.instance, algorithm, 1, Budget(), challenge.rules.objective, title="The class")
    watch_runs([request], f"class-{showing.view}-{challenge.id}", view)


def _show_entry(challenge: Challenge, entry_id: int) -> None:
    entry = room().store.entry(challenge.id, entry_id)
    if entry is None:
        st.info("This entry has been removed.")
        return
    instance, routes = challenge.instance, room().store.routes(entry_id)
    if not routes:
        notice(" ".join(entry.faults) or "This entry is still being scored.", "info")
        return
    report = check(instance, routes)
    figures = instance.units.plan_text(report.vehicles, report.distance)
    source = {Kind.TUNE_IT: f", the best run of {entry.description}", Kind.LUCK: ", the best run"}
    with st.container(key="large-text"):
        st.text(f"{entry.student.nickname}{source.get(challenge.rules.kind, '')}: {figures}")
    left, right = st.columns(2)
    with left:
        drawn = [[stop for stop in route if is_customer(instance, stop)] for route in routes]
        chart(route_map(instance, drawn, 500), "entry-routes")
    with right:
        if report.feasible:
            chart(timeline(instance, Solution.from_routes(instance, routes)), "entry-timeline")
        else:
            notice(
                headed_list(f"This plan breaks {counted(len(report.violations), 'rule')}:", report.violations),
                "warning",
            )


def choose_entry(challenge: Challenge, entries: list[Entry]) -> Entry:
    """Let the host choose an entry. The entries that are on the leaderboard come first."""
    standing = standing_entries(challenge, entries)
    ordered = {entry.id: entry for entry in [*standing, *reversed(entries)]}

    def label(entry_id: int) -> str:
        entry = ordered[entry_id]
        figures = score_text(challenge, entry.score) if entry.counts else "no rank"
        if entry.counts and len(entry.scores) > 1:
            figures += " on average"
        return f"{entry.student.nickname}, entry {number_of(entry, entries)} · {figures}"

    key = f"classroom.entry.{challenge.id}"
    return ordered[st.selectbox("Entry", list(ordered), 0, label, key, label_visibility="collapsed", width=480)]
