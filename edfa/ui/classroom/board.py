"""Draws what everyone may see of a challenge: its rules, its clock, and its leaderboard or the room's tests."""

import math
from html import escape

import streamlit as st

from edfa.classroom.board import BoardRow, leaderboard
from edfa.classroom.challenge import TUNING_SEEDS, Challenge, Entry, Kind, Score, Student
from edfa.model.plan.objective import OBJECTIVES
from edfa.model.words import counted, listing
from edfa.ui.widgets.outputs import chart

_ROWS_IN_A_COLUMN = 13  # how many rows of the leaderboard fit on a projector


def rules_text(challenge: Challenge) -> str:
    rules, customers = challenge.rules, counted(challenge.instance.customers, "customer")
    aim = f"Plans are ranked by {OBJECTIVES[rules.objective]}."
    if rules.kind == Kind.LUCK:
        return (
            f"Everyone runs {listing(rules.algorithms)} with a seed of their own. Is one algorithm really better? {aim}"
        )
    if rules.kind == Kind.TUNE_IT:
        scoring = f"Your score is the mean over {TUNING_SEEDS} secret seeds."
        return f"Choose the settings. Each run may try {rules.successors:,} new plans (successors). {scoring} {aim}"
    return f"Serve {customers}, each within its time window. {aim}"


def clock_text(challenge: Challenge) -> str:
    if challenge.seconds_left is None:
        return ""
    minutes, seconds = divmod(math.ceil(challenge.seconds_left), 60)
    if minutes >= 100:
        return f"{minutes / 60:.0f} h left"
    return f"{minutes}:{seconds:02}" if challenge.is_open else "Closed"


def score_text(challenge: Challenge, score: Score) -> str:
    return challenge.instance.units.plan_text(round(score.vehicles, 2), score.distance)


def show_board(challenge: Challenge, entries: list[Entry], own: Student | None, is_projected: bool = False) -> None:
    if challenge.rules.kind == Kind.LUCK:
        _show_luck(challenge, entries, own, is_projected)
        return
    rows = leaderboard(challenge, entries)
    columns = min(max(math.ceil(len(rows) / _ROWS_IN_A_COLUMN), 1), 3) if is_projected else 1
    each = max(math.ceil(len(rows) / columns), 1)
    header = "<tr><th></th><th></th><th>Vehicles</th><th>Distance</th></tr>"
    tables = "".join(
        f"<table>{header}{''.join(_row(row, own) for row in rows[first : first + each])}</table>"
        for first in range(0, len(rows), each)
    )
    size = f"projected columns-{columns}" if is_projected else ""
    st.html(f"<div class='edfa-board {size}' role='region' aria-label='Leaderboard'>{tables}</div>")
    if not entries:
        st.caption(
            "There is no entry yet." + (" The results to beat are being computed." if challenge.marks is None else "")
        )


def _row(row: BoardRow, own: Student | None) -> str:
    if row.score:
        vehicles = f"{round(row.score.vehicles, 2):g}" if row.score.vehicles else ""
        figures = f"<td>{vehicles}</td><td>{row.score.distance:,.2f}</td>"
    else:
        reason = "being scored" if row.entry and row.entry.is_waiting else "breaks a rule"
        figures = f"<td colspan=2 class=unranked>{reason}</td>"
    if row.entry is None:
        style, place = "mark", "⚑"
    else:
        style, place = "own" if row.entry.student == own else "", str(row.place or "–")
    return f"<tr class='{style} place-{row.place}'><td>{place}</td><td><bdi>{escape(row.name)}</bdi></td>{figures}</tr>"


def _show_luck(challenge: Challenge, entries: list[Entry], own: Student | None, is_projected: bool) -> None:
    # These import pandas and SciPy, which the other challenges need not wait for.
    from edfa.classroom.luck import room_verdict
    from edfa.plots.histogram import distance_histograms

    done = [entry for entry in entries if entry.scores]
    names = listing((entry.student.nickname for entry in reversed(done)), 12)
    st.text(f"{counted(len(done), 'seed')} so far{': ' if done else ''}{names}.")
    if not done:
        return
    runs, sentences = room_verdict(challenge, done)
    chart(distance_histograms(runs, own.nickname if own else None), "room")
    paragraphs = "".join(f"<p>{escape(sentence)}</p>" for sentence in sentences)
    st.html(f"<div class='edfa-verdict {'projected' if is_projected else ''}'>{paragraphs}</div>")
