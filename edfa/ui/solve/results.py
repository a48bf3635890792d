"""Below the player: the best plan's timeline, its schedule and the downloads."""

import streamlit as st

from edfa import exports
from edfa.formats.sol import sol_text
from edfa.plots.standalone import replay_page
from edfa.ui import browser
from edfa.ui.runs import Outcome
from edfa.ui.text import file_stem
from edfa.ui.widgets import download, notice


def show_results(outcome: Outcome) -> None:
    result = outcome.result
    instance, best = result.instance, result.best
    for warning in result.warnings:
        notice(warning, "warning")
    st.subheader(
        f"The best plan: {best.vehicles} vehicles, distance {instance.units.distance_text(best.distance)}", False
    )
    st.caption(
        "It has passed the independent checker. A window bounds the start of service, not its end. "
        f"Distances: {instance.units.rule}."
    )
    stem = file_stem(f"{instance.name}_{result.algorithm}_seed{result.seed}")
    with st.container(horizontal=True):
        download("Schedule CSV", f"{stem}_schedule.csv", lambda: exports.schedule_csv(result))
        download("History CSV", f"{stem}_history.csv", lambda: exports.history_csv(result))
        download("Routes (.sol)", f"{stem}.sol", lambda: sol_text(best))
        download(
            "Replay (HTML)",
            f"{stem}.html",
            lambda: replay_page(stem, [outcome.replay]),
            "One file that replays this run in any browser, without the server.",
        )
    browser.figure(outcome.timeline, "timeline")
