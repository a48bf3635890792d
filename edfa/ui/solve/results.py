"""Shows the best plan: its map and timeline, its schedule and the downloads."""

import streamlit as st

from edfa.io.instance_json import instance_json
from edfa.io.write.geojson import geojson
from edfa.io.write.route_sheets import route_sheets
from edfa.io.write.summary import sol_text
from edfa.io.write.tables import history_csv, schedule_csv, schedule_rows
from edfa.model.explain.paths import basis_text
from edfa.model.explain.unserved_text import reason_line
from edfa.model.plan.checker import Report
from edfa.model.plan.scheduler import leaves_late
from edfa.model.plan.unserved import unserved_stops
from edfa.model.words import counted
from edfa.player.standalone import replay_page
from edfa.search.result import SearchResult, margin_text, not_served_first
from edfa.ui.server.runs import Outcome
from edfa.ui.widgets import browser
from edfa.ui.widgets.maps import show_map
from edfa.ui.widgets.outputs import download, headed_list, notice, warnings
from edfa.ui.widgets.text import file_stem


def show_results(outcome: Outcome, present_plan: Report | None, with_map: bool) -> None:
    result = outcome.result
    instance, best = result.instance, result.best
    # A unit from a saved instance is the user's text, which a heading would read as Markdown.
    distance = f"{best.distance:,.2f} km" if instance.units.distance == "km" else f"{best.distance:,.2f}"
    cost = f", cost {best.cost:,.2f}" if instance.has_costs else ""
    figures = f"{counted(best.vehicles, 'vehicle')}, distance {distance}{cost}"
    st.subheader(f"{not_served_first(result)}The best plan: {figures}", False)
    warnings(result.warnings)
    if best.unserved:
        reasons = [reason_line(instance, stop) for stop in unserved_stops(instance, best)]
        with st.expander("Why they are not served", expanded=len(reasons) <= 5):
            st.text(headed_list("", reasons).strip())
    leaving = "later where that avoids waiting" if leaves_late(instance) else "as the depot opens"
    st.text(
        f"The checker confirms every rule{' as it was read' if instance.warnings else ''}. "
        f"A window bounds the start of service, not its end. Vehicles leave {leaving}. "
        f"Distances: {instance.units.rule}. {basis_text(instance)} {margin_text(result) or ''}"
    )
    if present_plan:
        notice(_savings(result, present_plan), "info")
    with st.container(horizontal=True):
        _downloads(outcome)
    if with_map:
        show_map(instance, best.routes, "plan", best.driven_by)
    browser.figure(outcome.timeline, "timeline")
    if st.toggle("Show the schedule as a table"):
        st.dataframe(schedule_rows(instance, result.trips), hide_index=True)


def _downloads(outcome: Outcome) -> None:
    result, instance = outcome.result, outcome.result.instance
    stem = file_stem(f"{instance.name}_{result.algorithm}_seed{result.seed}")
    help = "A row for each visit. With clock times, wait is in minutes. Load is on board on leaving."
    download("Schedule CSV", f"{stem}_schedule.csv", lambda: schedule_csv(result), help)
    download("Route sheets", f"{stem}_sheets.html", lambda: route_sheets(result), "To print: a page for each driver.")
    if instance.units.geographic:
        download("GeoJSON", f"{stem}.geojson", lambda: geojson(result))
    help = "Stops are numbered in the order of the file."
    download("Routes (.sol)", f"{stem}.sol", lambda: sol_text(instance, result.best), help)
    download("History CSV", f"{stem}_history.csv", lambda: history_csv(result))
    download("Instance (JSON)", f"{file_stem(instance.name)}.json", lambda: instance_json(instance))
    help = "One file that replays this run in any browser, without the server."
    download("Replay (HTML)", f"{stem}.html", lambda: replay_page(stem, [outcome.replay]), help)


def _savings(result: SearchResult, present: Report) -> str:
    best, show = result.best, result.instance.units.distance_text
    broken = ""
    if not present.feasible:
        broken = f" Your plan breaks {counted(len(present.violations), 'rule')}, which the Upload page lists."
    misses_more = best._account and present._account and best._account.missed > present._account.missed
    # A plan that keeps every rule cannot visit the stops that the instance leaves out.
    if misses_more or (result.instance.left_out and not present.feasible):
        return f"This plan leaves out stops, so its figures are no saving against your present plan.{broken}"
    change = f" ({best.distance / present.distance - 1:+.1%})" if present.distance else ""
    if result.instance.has_costs:
        broken = f" It costs {best.cost:,.2f} in place of {present.cost:,.2f}.{broken}"
    return (
        f"Against your present plan: {counted(best.vehicles, 'vehicle')} in place of {present.vehicles}, "
        f"and a distance of {show(best.distance)} in place of {show(present.distance)}{change}.{broken}"
    )
