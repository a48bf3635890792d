"""The best plan: its map and timeline, its schedule and the downloads."""

import streamlit as st

from edfa.io.instance_json import instance_json
from edfa.io.parse.sol import sol_text
from edfa.io.write import exports
from edfa.model.checker import check
from edfa.plots.standalone import replay_page
from edfa.search.solve import Result
from edfa.ui.server.runs import Outcome
from edfa.ui.widgets import browser
from edfa.ui.widgets.maps import show_map
from edfa.ui.widgets.outputs import download, notice
from edfa.ui.widgets.text import file_stem


def show_results(outcome: Outcome, present_plan: list[list[int]] | None, with_map: bool) -> None:
    result = outcome.result
    instance, best = result.instance, result.best
    for warning in result.warnings:
        notice(warning, "warning")
    distance = f"{best.distance:,.2f}" + " km" * (instance.units.distance == "km")
    st.subheader(f"The best plan: {best.vehicles} vehicle{'s' * (best.vehicles > 1)}, distance {distance}", False)
    st.text(
        "The independent checker confirms every window and load. A window bounds the start of service, not its end. "
        f"Distances: {instance.units.rule}."
    )
    if present_plan:
        notice(_savings(result, present_plan), "info")
    with st.container(horizontal=True):
        _downloads(outcome)
    if with_map:
        show_map(instance, best.routes, "plan")
    browser.figure(outcome.timeline, "timeline")
    if st.toggle("Show the schedule as a table"):
        st.dataframe(exports.schedule(instance, best), hide_index=True)


def _downloads(outcome: Outcome) -> None:
    result, instance = outcome.result, outcome.result.instance
    stem = file_stem(f"{instance.name}_{result.algorithm}_seed{result.seed}")
    download(
        "Schedule CSV",
        f"{stem}_schedule.csv",
        lambda: exports.schedule_csv(result),
        "A row for each visit. With clock times, wait is in minutes. Load is on board on leaving.",
    )
    download(
        "Route sheets", f"{stem}_sheets.html", lambda: exports.route_sheets(result), "To print: a page for each driver."
    )
    if instance.units.geographic:
        download("GeoJSON", f"{stem}.geojson", lambda: exports.geojson(result))
    download(
        "Routes (.sol)", f"{stem}.sol", lambda: sol_text(result.best), "Stops are numbered in the order of the file."
    )
    download("History CSV", f"{stem}_history.csv", lambda: exports.history_csv(result))
    download("Instance (JSON)", f"{file_stem(instance.name)}.json", lambda: instance_json(instance))
    download(
        "Replay (HTML)",
        f"{stem}.html",
        lambda: replay_page(stem, [outcome.replay]),
        "One file that replays this run in any browser, without the server.",
    )


def _savings(result: Result, present_plan: list[list[int]]) -> str:
    present, best, show = check(result.instance, present_plan), result.best, result.instance.units.distance_text
    change = f" ({best.distance / present.distance - 1:+.1%})" if present.distance else ""
    broken = f" Your plan breaks {len(present.violations)} rules, which the Upload page lists." * (not present.feasible)
    return (
        f"Against your present plan: {best.vehicles} vehicles in place of {present.vehicles}, and a distance of "
        f"{show(best.distance)} in place of {show(present.distance)}{change}.{broken}"
    )
