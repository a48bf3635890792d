"""The dashboard's experiments: their store, and the jobs that run them."""

import threading
from pathlib import Path

import streamlit as st

from edfa.experiments.database import default_path
from edfa.experiments.plan import Plan
from edfa.experiments.runner import Progress, run_plan
from edfa.experiments.store import Experiment, Store
from edfa.ui import viewers
from edfa.ui.jobs import Job, JobQueue

QUEUE = JobQueue(threads=1, most_waiting=40, cache_bytes=0, most_each=3)


class ExperimentTask:
    def __init__(self, plan: Plan, store: Store) -> None:
        self.plan, self.store = plan, store
        self.progress = Progress(0, plan.size)

    def run(self, stop: threading.Event) -> None:
        run_plan(self.plan, self.store, on_progress=lambda progress: setattr(self, "progress", progress), stop=stop)

    def weight(self) -> int:
        return 1  # its results are in the store


def store() -> Store:
    path = default_path()
    return _open(path) if path.exists() else Store(path)


@st.cache_resource(show_spinner=False)
def _open(path: Path) -> Store:
    return Store(path)  # reads the whole file to check it, so once is enough


def past() -> list[Experiment]:
    return store().experiments()


def find(experiment_id: str) -> Experiment | None:
    return store().experiment(experiment_id)


def start(plan: Plan) -> Experiment:
    """May raise `QueueFullError`."""
    opened, viewer = store(), viewers.viewer()
    experiment = opened.register(plan)
    key = (opened.path, experiment.id)
    QUEUE.forget(key)
    viewer.experiments[experiment.id] = QUEUE.watch(key, lambda: ExperimentTask(plan, opened), viewer, experiment.id)
    return experiment


def job_of(experiment: Experiment) -> Job[ExperimentTask] | None:
    return viewers.viewer().experiments.get(experiment.id)


def cancel(experiment: Experiment) -> None:
    viewer = viewers.viewer()
    QUEUE.release(viewer, experiment.id)
    viewer.experiments[experiment.id] = None
