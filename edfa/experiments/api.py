"""`edfa.compare`, and `edfa.stored_run`."""

import logging
import os
import threading
from collections.abc import Callable

import pandas as pd

from edfa.experiments.analysis.own_records import RecordSource, design_with_records, records_from
from edfa.experiments.run.design import Sources, make_design
from edfa.experiments.run.entries import Entries
from edfa.experiments.run.runner import Progress, run_design
from edfa.experiments.store.database import Store
from edfa.experiments.store.experiment import StoredRun
from edfa.io.sqlite_file import StoreError
from edfa.model.errors import InputError
from edfa.search.budget import Budget


def compare(
    instances: Sources,
    algorithms: Entries,
    *,
    runs: int = 5,
    first_seed: int = 1,
    objective: str | None = None,
    rounding: str | None = None,
    generations: int | None = None,
    seconds: float | None = None,
    successors: int | None = None,
    best_known: RecordSource | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    store: str | os.PathLike[str] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> pd.DataFrame:
    """Run every algorithm on every instance, with several seeds. Runs that the store holds are not repeated.

    With a limit (`generations`, `seconds` or `successors`), every algorithm runs until that limit, unless its entry
    states a `patience`. With no limit, each algorithm stops by its own rule, as in the paper.

    Args:
        instances: Instances, names, files, classes such as "R1" and "R1_2", or sets such as "solomon".
        algorithms: Objects, or names with any label and settings, such as "small=HR-OF:population=10". A sweep is
            "HR-OF:gamma=0.8/0.9". A mapping labels them. An algorithm that is given twice takes part once.
        runs: Of each algorithm on each instance.
        first_seed: That of the first run. Each further one takes the next.
        objective: "vehicles" or "distance", as for `solve`, for every algorithm.
        rounding: Of every instance's distances. DIMACS's rule is "tenths", with the objective "distance".
        generations: Stop each run after this many generations. A generation is more work for some algorithms than
            for others, so use this limit only to compare settings of one algorithm.
        seconds: Stop each run after this many seconds.
        successors: Stop each run after it has tried this many changed plans.
        best_known: Your own records: a table's path, or a mapping from an instance's name to its vehicles and
            distance or, by distance alone, to that.
        workers: How many runs go at a time. By default, one for each core.
        scheduler: The address of a Dask scheduler, on whose workers to run.
        store: The file that keeps the runs. By default, one in your data folder.
        on_progress: Called a few times a second.
        stop: Setting it, from any thread, ends the experiment with the runs that are finished.

    Returns:
        A row for each run, with a column for each swept setting. A failed run has an `error` and no figures.

    Raises:
        InputError: If an instance, an algorithm, a limit or the store is not valid.
    """
    design = make_design(
        instances,
        algorithms,
        runs,
        Budget(generations, seconds, successors),
        objective=objective,
        rounding=rounding,
        first_seed=first_seed,
    )
    for note in design.notes:
        logging.getLogger("edfa").warning(note)
    if best_known is not None:
        design = design_with_records(design, records_from(best_known))
    opened = Store(store, named_by="store=")
    return opened.runs(run_design(design, opened, workers, scheduler, on_progress, stop))


def stored_run(row: pd.Series, *, store: str | os.PathLike[str] | None = None) -> StoredRun:
    """The plan and the curve of one run of an experiment.

    Args:
        row: Its row of what `compare` returned, or of a runs CSV, such as `runs.iloc[0]`.
        store: The file that keeps it, if that is neither the one that `compare` used for `row` nor the usual one.

    Returns:
        The run, with its `instance`, its `best` plan and its `curve`.

    Raises:
        InputError: If the store lacks that run, or it failed.
    """
    if not isinstance(row, pd.Series) or "experiment" not in row:
        raise InputError("Give one row of an experiment's runs, such as runs.iloc[0].")
    opened = Store(store or row.attrs.get("store"), named_by="store=")
    experiment = opened.experiment(str(row["experiment"]))
    if experiment is None:
        raise StoreError(f"{opened.path} does not hold this experiment. Name its file with store=.")
    return opened.stored_run(experiment, str(row["instance"]), str(row["algorithm"]), int(row["seed"]))
