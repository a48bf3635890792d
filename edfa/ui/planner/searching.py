"""Runs a day's searches as background jobs, shows their progress, and notices changes made in other tabs."""

import secrets
import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from edfa._kernels.clock import clock, compiling_message
from edfa.algorithms.plus import EdfaPlus
from edfa.io.sqlite_file import StoreError
from edfa.model.errors import InputError
from edfa.planning.day import Day, PlanError
from edfa.planning.situation import Situation
from edfa.planning.solving import Search
from edfa.planning.store import Saved
from edfa.search.budget import Budget
from edfa.ui.planner import storage
from edfa.ui.server import runs, sharing, viewers
from edfa.ui.server.jobs import Job
from edfa.ui.widgets.errors import NO_STORE
from edfa.ui.widgets.outputs import notice

_WHILE_BUSY, _WHILE_IDLE = 0.4, 3.0  # seconds between two checks for changes


class DayTask:
    def __init__(self, title: str, work: Callable[[Search], Any], seconds: float, searches: int) -> None:
        self.title, self._work, self._searches = title, work, searches
        self.search = Search(Budget(seconds=seconds), secrets.randbelow(2**32), runs.workers())
        self.outcome: Any = None

    def run(self, stop: threading.Event) -> None:
        self.search.stop = stop
        try:
            self.outcome = self._work(self.search)
        finally:
            self.search.solver = None  # This frees the memory of its history.

    def weight(self) -> int:
        return 2**20

    @property
    def progress(self) -> float:
        solver = self.search.solver
        return min((max(self.search.begun - 1, 0) + (solver.progress if solver else 0.0)) / self._searches, 1.0)


class _Outcome(NamedTuple):
    """The outcome of a search that changes the day."""

    revision: int | None  # the day's revision after the search
    has_changed: bool


class _Jobs(dict[str, Job[DayTask]]):
    """A viewer's latest job for each day, by the day's id."""


def latest(day_id: str) -> Job[DayTask] | None:
    return viewers.viewer().kept(_Jobs).get(day_id)


def is_busy(day_id: str) -> bool:
    job = latest(day_id)
    return job is not None and not job.done.is_set()


def start(saved: Saved, title: str, work: Callable[[Search], Any], searches: int = 1) -> None:
    if is_busy(saved.id):
        raise PlanError("A search is still running for this day.")
    viewer = viewers.viewer()
    seconds = EdfaPlus().default_budget(Situation(saved.day).instance).seconds or 1
    if searches > 1:  # Each search starts from a good plan, and the planner waits for all of them.
        seconds /= 2
    if viewer.is_guest:
        seconds = min(seconds, sharing.GUEST_SECONDS / searches)
    task = DayTask(title, work, seconds, searches)
    viewer.kept(_Jobs)[saved.id] = runs.long_queue().watch(secrets.token_hex(8), lambda: task, viewer, saved.id)


def start_change(saved: Saved, title: str, edit: Callable[[Day, Search], Day]) -> None:
    """Start a search whose result is saved as one step of the day."""
    days, is_guest = storage.days(), viewers.viewer().is_guest

    def work(search: Search) -> _Outcome:
        try:
            days.change(saved.id, lambda day: edit(day, search))
            has_changed = Situation(days.open(saved.id).day).routes != Situation(saved.day).routes
        except StoreError as error:
            raise PlanError(NO_STORE if is_guest else error) from None
        return _Outcome(days.revision(saved.id), has_changed)

    start(saved, title, work)


def remark(saved: Saved) -> str:
    """Return any remark on the latest search, unless the day has changed since."""
    job = latest(saved.id)
    if job is None or not isinstance(job.task.outcome, _Outcome) or job.task.outcome.revision != saved.revision:
        return ""
    unchanged = (
        "" if job.task.outcome.has_changed else "The search found no change that saves enough, so the plan is the same."
    )
    return " ".join(filter(None, [unchanged, job.task.search.remark]))


def watch(saved: Saved) -> None:
    """Show any search's progress. The page runs again once that ends, or once the day has changed."""
    job, was_busy = latest(saved.id), is_busy(saved.id)
    if job and job.error:
        notice(job.error)
        del viewers.viewer().kept(_Jobs)[saved.id]

    @st.fragment(run_every=_WHILE_BUSY if was_busy else _WHILE_IDLE)
    def poll() -> None:
        if is_busy(saved.id) != was_busy or (not was_busy and _has_changed(saved)):
            st.rerun()
        if job and was_busy:
            _show_progress(job)

    poll()


def _has_changed(saved: Saved) -> bool:
    try:
        return storage.days().revision(saved.id) != saved.revision
    except InputError:  # the page shows this error when it runs again
        return True


def _show_progress(job: Job[DayTask]) -> None:
    text, solver = job.task.title, job.task.search.solver
    if place := runs.long_queue().place(job):
        text = f"The server is busy. This search is number {place} in the queue."
    elif solver and clock.halted_for() > 1:
        text = compiling_message(solver.instance)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Stop and keep the best plan", icon=":material/stop:", on_click=runs.long_queue().end, args=(job.key,)
        )
        st.progress(job.task.progress, text)
