"""Builds a challenge's leaderboard, and a CSV file of all its entries."""

from datetime import datetime
from typing import NamedTuple

from edfa.classroom.challenge import Challenge, Entry, Kind, Score, Standing, number_of
from edfa.classroom.store import ClassStore
from edfa.io.text.csv_cells import csv_text
from edfa.model.words import listing

_CSV_HEADER = "nickname,rank,entry,handed_in,what,seed,vehicles,distance,broken_rules,routes"


class BoardRow(NamedTuple):
    name: str
    score: Score | None  # None for a student with no entry that counts
    place: int | None = None  # None for such a student, and for a mark, which is a result to beat
    entry: Entry | None = None  # None for a mark


def standing_entries(challenge: Challenge, entries: list[Entry]) -> list[Entry]:
    """Return each student's best entry, by rank and then by time. Then add the last entry of all other students."""
    counting = sorted((entry for entry in entries if entry.counts), key=lambda entry: challenge.rank(entry.score))
    standing: dict[int, Entry] = {}
    for entry in [*counting, *reversed(entries)]:
        standing.setdefault(entry.student.id, entry)
    return list(standing.values())


def leaderboard(challenge: Challenge, entries: list[Entry]) -> list[BoardRow]:
    """Rank the students and the marks. Students who tie share a place, and stand below a mark that they only equal."""
    places: dict[Standing, int] = {}
    ranked, unranked = _mark_rows(challenge), []
    for number, entry in enumerate(standing_entries(challenge, entries), start=1):
        if entry.counts:
            place = places.setdefault(challenge.rank(entry.score), number)
            ranked.append(BoardRow(entry.student.nickname, entry.score, place, entry))
        else:
            unranked.append(BoardRow(entry.student.nickname, None, None, entry))
    return [*sorted(ranked, key=lambda row: challenge.rank(row.score) if row.score else ()), *unranked]


def _mark_rows(challenge: Challenge) -> list[BoardRow]:
    """Return a row for each mark. Marks that tie share a row."""
    alike: dict[Standing, list[Score]] = {}
    for mark in challenge.marks or []:
        alike.setdefault(challenge.rank(mark), []).append(mark)
    return [BoardRow(listing(mark.label for mark in marks), marks[0]) for marks in alike.values()]


def entries_csv(challenge: Challenge, store: ClassStore) -> str:
    """Return a row for each plan. Only a student's best entry has a rank, and only an entry's best plan has routes."""
    entries = store.entries(challenge.id)
    board = [] if challenge.rules.kind == Kind.LUCK else leaderboard(challenge, entries)
    places = {row.entry.id: row.place for row in board if row.entry}
    rows = []
    for entry in entries:
        when = datetime.fromtimestamp(entry.handed_in).astimezone().isoformat(" ", "seconds")
        routes = " | ".join(" ".join(map(str, route)) for route in store.routes(entry.id))
        best = min(entry.scores, key=challenge.rank, default=None)
        scores: list[Score | None] = [*entry.scores] or [None]
        for score in scores:
            figures = (score.label or entry.description, *score[1:]) if score else (entry.description, None, None, None)
            start = [entry.student.nickname, places.get(entry.id), number_of(entry, entries), when]
            rows.append([*start, *figures, " ".join(entry.faults), routes if score is best else ""])
    return csv_text(_CSV_HEADER.split(","), rows)
