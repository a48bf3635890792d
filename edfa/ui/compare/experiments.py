"""Starts, finds and cancels the dashboard's experiments, for the host and for guests."""

import threading
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import streamlit as st

from edfa.experiments.run.design import Design
from edfa.experiments.run.processes import all_cores
from edfa.experiments.run.runner import Progress, run_design
from edfa.experiments.store.database import Store
from edfa.experiments.store.experiment import Experiment
from edfa.experiments.store.schema import FILE
from edfa.model.errors import InputError
from edfa.search.deadline import Deadline
from edfa.ui.server import sharing, viewers
from edfa.ui.server.jobs import Job, JobQueue

_JOBS_REMEMBERED = 20


class ExperimentTask:
    def __init__(self, design: Design, store: Store, for_guest: bool) -> None:
        self.design, self.store, self.for_guest = design, store, for_guest
        self.progress = Progress(0, design.size)

    def run(self, stop: threading.Event) -> None:
        workers = max(all_cores() - 1, 1) if sharing.is_shared() else None  # one core is left for the room
        deadline = Deadline(stop, sharing.GUEST_EXPERIMENT_SECONDS if self.for_guest else None)
        run_design(self.design, self.store, workers, on_progress=partial(setattr, self, "progress"), stop=deadline)
        if self.progress.done < self.design.size and not stop.is_set():
            raise InputError(f"On this shared server, an experiment pauses after {sharing.GUEST_EXPERIMENT_SECONDS} s.")

    def weight(self) -> int:
        return 1  # its results are in the store


class _Started(dict[str, Job[ExperimentTask] | None]):
    """The experiments that a viewer started, by id, each with its job unless they cancelled it."""


def _started() -> _Started:
    return viewers.viewer().kept(_Started)


def queue() -> JobQueue:
    return _queue(for_guests=viewers.viewer().is_guest)


@st.cache_resource(show_spinner=False)
def _queue(for_guests: bool) -> JobQueue:
    most_waiting, most_each = (60, 2) if for_guests else (20, 20)
    return JobQueue(threads=1, most_waiting=most_waiting, cache_bytes=0, most_each=most_each)


def store() -> Store:
    """Return the viewer's store. Guests share a temporary store, and never open the host's."""
    path = Path(_guest_folder().name, "runs.sqlite") if viewers.viewer().is_guest else FILE.default_path()
    return _open(path)


@st.cache_resource(show_spinner=False)
def _guest_folder() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="edfa-guests-")


@st.cache_resource(show_spinner=False, validate=lambda store: store.path.exists())
def _open(path: Path) -> Store:
    return Store(path)  # reads the whole file to check it, so once is enough


def past() -> list[Experiment]:
    return list(filter(None, map(find, reversed(_started())))) if viewers.viewer().is_guest else store().experiments()


def find(experiment_id: str) -> Experiment | None:
    return None if viewers.viewer().is_guest and experiment_id not in _started() else store().experiment(experiment_id)


def start(design: Design) -> Experiment:
    """Register the experiment and queue its runs. Raise `QueueFullError` if too many experiments are waiting."""
    opened, viewer = store(), viewers.viewer()
    if viewer.is_guest and (design.size > sharing.GUEST_RUNS or (design.budget.seconds or 0) > sharing.GUEST_SECONDS):
        raise InputError(
            f"On this shared server an experiment may have {sharing.GUEST_RUNS} runs of up to "
            f"{sharing.GUEST_SECONDS} s each. This one has {design.size:,} runs."
        )
    experiment = opened.register(design)
    key = (opened.path, experiment.id)
    queue().forget(key)
    job = queue().watch(key, lambda: ExperimentTask(design, opened, viewer.is_guest), viewer, experiment.id)
    _started()[experiment.id] = job
    for old in list(_started())[:-_JOBS_REMEMBERED]:
        del _started()[old]
    return experiment


def job_of(experiment: Experiment) -> Job[ExperimentTask] | None:
    """Return the experiment's job. The host sees it from any browser, but a guest sees only their own jobs."""
    running = None if viewers.viewer().is_guest else queue().unfinished((store().path, experiment.id))
    return running or _started().get(experiment.id)


def is_running(experiment: Experiment) -> bool:
    job = job_of(experiment)
    return job is not None and not job.done.is_set()


def cancel(experiment: Experiment) -> None:
    viewer = viewers.viewer()
    if viewer.is_guest:  # it goes on for other guests who asked for the same
        queue().release(viewer, experiment.id)
    else:
        queue().end((store().path, experiment.id))
    _started()[experiment.id] = None
