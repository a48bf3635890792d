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
from edfa.ui.widgets.inputs import view_selector
from edfa.ui.widgets.maps import show_map
from edfa.ui.widgets.outputs import download, headed_list, notice, warnings
from edfa.ui.widgets.text import escaped, file_stem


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
    as_read = ", as your file was read" if instance.warnings else ""
    leaving = "later if that avoids waiting" if leaves_late(instance) else "when the depot opens"
    st.text(
        f"The checker confirms that this plan follows all rules{as_read}. "
        f"A visit must start within its time window, and may end later. Vehicles leave {leaving}. "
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
    help = "A row for each visit. With clock times, the wait is in minutes. The load is counted after the visit."
    download("Schedule CSV", f"{stem}_schedule.csv", lambda: schedule_csv(result), help)
    download(
        "Route sheets", f"{stem}_sheets.html", lambda: route_sheets(result), "A page for each driver, ready to print."
    )
    if instance.units.geographic:
        download("GeoJSON", f"{stem}.geojson", lambda: geojson(result))
    help = "Stops are numbered in the order of the file."
    download("Routes (.sol)", f"{stem}.sol", lambda: sol_text(instance, result.best), help)
    download("History CSV", f"{stem}_history.csv", lambda: history_csv(result))
    download("Instance (JSON)", f"{file_stem(instance.name)}.json", lambda: instance_json(instance))
    replay_download([outcome], f"{stem}.html")


def replay_download(outcomes: list[Outcome], file_name: str) -> None:
    results, replays = [one.result for one in outcomes], [one.replay for one in outcomes]
    help = "One file that plays these pictures in any browser, without the server."
    download("Replay (HTML)", file_name, lambda: replay_page(results, replays), help)


def show_race_results(outcomes: list[Outcome]) -> None:
    """Offer the race as one file, and show the plan of the lane that the viewer chooses."""
    titles = {lane: escaped(outcome.result.algorithm) for lane, outcome in enumerate(outcomes)}
    with st.container(horizontal=True, vertical_alignment="bottom", horizontal_alignment="distribute"):
        label, key = "Show the plan and its downloads for", f"solve.plan-of.{len(outcomes)}"
        lane = view_selector(titles, key, label, required=False, label_visibility="visible")
        replay_download(outcomes, f"{file_stem(outcomes[0].result.instance.name)}_race.html")
    if lane is not None:
        show_results(outcomes[lane], None, with_map=True)


def _savings(result: SearchResult, present: Report) -> str:
    best, show = result.best, result.instance.units.distance_text
    broken = ""
    if not present.feasible:
        broken = f" Your plan breaks {counted(len(present.violations), 'rule')}, which the Upload page lists."
    misses_more = best._account and present._account and best._account.missed > present._account.missed
    # A plan that keeps every rule cannot visit the stops that the instance leaves out.
    if misses_more or (result.instance.left_out and not present.feasible):
        return f"This plan leaves out stops, so it cannot be compared with your present plan.{broken}"
    change = f" ({best.distance / present.distance - 1:+.1%})" if present.distance else ""
    if result.instance.has_costs:
        broken = f" It costs {best.cost:,.2f} in place of {present.cost:,.2f}.{broken}"
    return (
        f"Against your present plan: {counted(best.vehicles, 'vehicle')} in place of {present.vehicles}, "
        f"and a distance of {show(best.distance)} in place of {show(present.distance)}{change}.{broken}"
    )
