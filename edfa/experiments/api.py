"""`edfa.compare`."""

import os
import threading
from collections.abc import Callable, Iterable, Mapping

import pandas as pd

from edfa.experiments.design import make_design
from edfa.experiments.runner import Progress, run_design
from edfa.experiments.store import Store
from edfa.model.instance import Instance
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget


def compare(
    instances: Iterable[str | os.PathLike[str] | Instance],
    algorithms: Iterable[str | Algorithm] | Mapping[str, str | Algorithm],
    *,
    runs: int = 5,
    generations: int | None = None,
    seconds: float | None = None,
    successors: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    store: str | os.PathLike[str] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> pd.DataFrame:
    """Run every algorithm on every instance with the seeds 1 to `runs`. Returns a row for each run.

    An instance may be a class such as "R1", or "solomon" for all 56. A mapping labels the algorithms.
    Runs that the store already holds are not repeated.
    """
    design = make_design(instances, algorithms, runs, Budget(generations, seconds, successors))
    opened = Store(store)
    return opened.runs(run_design(design, opened, workers, scheduler, on_progress, stop))
