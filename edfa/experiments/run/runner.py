"""Makes those runs of a design that are not yet in the store, and stores each run as it ends."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, nullcontext
from typing import NamedTuple

from edfa.experiments.run.cluster import Cluster
from edfa.experiments.run.design import Design
from edfa.experiments.run.processes import Batches, all_cores, on_this_machine
from edfa.experiments.run.task import Key, Task
from edfa.experiments.store.database import Store
from edfa.experiments.store.experiment import Experiment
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
    """Make the missing runs, here or on a Dask cluster. Runs that failed before are tried again."""
    workers = all_cores() if workers is None else WORKERS.validate(workers)
    with closing(Cluster(scheduler)) if scheduler else nullcontext() as cluster:
        is_timed = any(map(design.is_timed, design.algorithms))
        machine = cluster.machine(stop) if cluster and is_timed else None
        experiment = store.register(design, command, machine)
        tasks, count = _missing_tasks(design, experiment, store)
        batches = cluster.perform(tasks, machine or "") if cluster else on_this_machine(tasks, min(workers, count))
        with closing(batches):
            for progress in _save_batches(batches, store, count, design.size):
                if on_progress:
                    on_progress(progress)
                if stop and stop.is_set():
                    break
    return experiment


def _missing_tasks(design: Design, experiment: Experiment, store: Store) -> tuple[Iterator[Task], int]:
    """Return a task for each run that the store lacks, and the number of those tasks."""
    finished = store.finished(experiment)
    # The runs go seed by seed, so that an unfinished experiment has about as many runs of each algorithm.
    todo = {
        key: (instance.document, entry.label)
        for seed in experiment.seeds
        for instance in experiment.instances
        for entry in experiment.entries
        if (key := Key(instance.problem, entry.setup, seed)) not in finished
    }
    documents = {digest: store.document(digest) for digest in {digest for digest, _ in todo.values()}}
    tasks = (
        Task(key, documents[digest], design.algorithms[label], design.budget, design.objective)
        for key, (digest, label) in todo.items()
    )
    return tasks, len(todo)


def _save_batches(batches: Batches, store: Store, left: int, total: int) -> Iterator[Progress]:
    """Save each batch of records. Yield the progress at the start and after each batch."""
    failed = 0
    yield Progress(total - left, total)
    first_batch = None  # The rate is measured from this batch on, which leaves out starting and compiling.
    for batch in batches:
        store.save(batch)
        left, failed = left - len(batch), failed + sum(record.error is not None for record in batch)
        estimate = None
        if first_batch and left < first_batch[1]:
            estimate = (time.monotonic() - first_batch[0]) / (first_batch[1] - left) * left
        elif batch:
            first_batch = (time.monotonic(), left)
        yield Progress(total - left, total, failed, estimate)
