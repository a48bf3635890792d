"""Runs what a design still lacks, and stores each run as it ends."""

import threading
import time
from collections.abc import Callable
from contextlib import closing
from typing import NamedTuple

from edfa.experiments.design import Design
from edfa.experiments.executors import all_cores, on_dask, on_this_machine
from edfa.experiments.experiment import Experiment
from edfa.experiments.store import Store
from edfa.experiments.task import Key, Task
from edfa.search.run import WORKERS


class Progress(NamedTuple):
    done: int
    total: int
    failed: int = 0
    seconds_left: float | None = None

    def __str__(self) -> str:
        text = f"{self.done:,} of {self.total:,} runs" + (f", {self.failed:,} failed" if self.failed else "")
        if self.seconds_left is None or self.done == self.total:
            return text
        left = f"{self.seconds_left:.0f} s" if self.seconds_left < 90 else f"{self.seconds_left / 60:.0f} min"
        return f"{text}, about {left} left"


def run_design(
    design: Design,
    store: Store,
    workers: int | None = None,
    scheduler: str | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
    command: str | None = None,
) -> Experiment:
    """Runs that failed before are tried again."""
    workers = all_cores() if workers is None else WORKERS.validate(workers)
    experiment = store.register(design, command)
    finished = store.finished(experiment)
    # Seed by seed, so that a partial experiment is a smaller one and not a lopsided one.
    todo = {
        key: (instance.document, entry.label)
        for seed in experiment.seeds
        for instance in experiment.instances
        for entry in experiment.entries
        if (key := Key(instance.problem, entry.setup, seed)) not in finished
    }
    documents = {digest: store.document(digest) for digest in {digest for digest, _ in todo.values()}}
    tasks = (
        Task(key, documents[digest], design.algorithms[label], design.budget, design.objective_for(label))
        for key, (digest, label) in todo.items()
    )
    report = on_progress or (lambda _: None)
    left, failed = len(todo), 0
    report(Progress(design.size - left, design.size))
    first_batch = None  # the rate is measured from it, which leaves out starting and compiling
    with closing(on_dask(tasks, scheduler) if scheduler else on_this_machine(tasks, min(workers, left))) as batches:
        for batch in batches:
            store.save(batch)
            left, failed = left - len(batch), failed + sum(record.error is not None for record in batch)
            estimate = None
            if first_batch and left < first_batch[1]:
                estimate = (time.monotonic() - first_batch[0]) / (first_batch[1] - left) * left
            elif batch:
                first_batch = (time.monotonic(), left)
            report(Progress(design.size - left, design.size, failed, estimate))
            if stop and stop.is_set():
                break
    return experiment
