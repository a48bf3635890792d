"""The public functions `edfa.compare`, which runs an experiment, and `edfa.stored_run`, which opens one run."""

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
        instances: The problems to solve. Each is an `Instance`, a benchmark's name, a file's path, a class such as
            "R1" or "R1_2", or a set such as "solomon".
        algorithms: The algorithms to compare, as objects or as text such as "small=HR-OF:population=10", where the
            label and the settings are optional. A sweep tries several values of a setting, as in
            "HR-OF:gamma=0.8/0.9". A dictionary's keys are labels. An algorithm that is given twice takes part once.
        runs: How many times each algorithm runs on each instance.
        first_seed: The seed of the first run. Each further run takes the next whole number.
        objective: What every algorithm minimises: "vehicles", "distance" or "cost", as for `solve`.
        rounding: How to round all distances. The DIMACS challenge uses "tenths", with the objective "distance".
        generations: Stop each run after this many generations. A generation is more work for some algorithms than
            for others, so use this limit only to compare settings of one algorithm.
        seconds: Stop each run after this many seconds.
        successors: Stop each run after it has tried this many changed plans.
        best_known: Your own best-known results. Give the path of a table, or a dictionary from each instance's name
            to its vehicles and distance. With the objective "distance", the distance alone is enough.
        workers: How many runs are made at the same time. By default, there is one for each core.
        scheduler: The address of a Dask scheduler. Its workers then make the runs.
        store: The SQLite file that keeps the runs. By default, it is runs.sqlite in your data folder.
        on_progress: A function that is called a few times a second, with the numbers `done`, `total` and `failed`
            as attributes of its argument.
        stop: An event that any thread can set to end the experiment. The finished runs are then returned.

    Returns:
        A table with a row for each run, and a column for each swept setting. A failed run has only an `error`.

    Raises:
        InputError: If an instance, an algorithm, a limit or the store is not valid.
    """
    budget = Budget(generations, seconds, successors)
    design = make_design(
        instances, algorithms, runs, budget, objective=objective, rounding=rounding, first_seed=first_seed
    )
    for note in design.notes:
        logging.getLogger("edfa").warning(note)
    if best_known is not None:
        design = design_with_records(design, records_from(best_known))
    opened = Store(store)
    return opened.runs(run_design(design, opened, workers, scheduler, on_progress, stop))


def stored_run(row: pd.Series, *, store: str | os.PathLike[str] | None = None) -> StoredRun:
    """Load the best plan of one run of an experiment, and the history of its improvements.

    Args:
        row: The run's row in the table that `compare` returned, or in a runs CSV. An example is `runs.iloc[0]`.
        store: The file that keeps the run. By default, it is the file that `compare` used, or else the usual file.

    Returns:
        The run, with its `instance`, its `best` plan and its `curve`.

    Raises:
        InputError: If the store lacks that run, or it failed.
    """
    if not isinstance(row, pd.Series) or "experiment" not in row:
        raise InputError("Give one row of an experiment's runs, such as runs.iloc[0].")
    opened = Store(store or row.attrs.get("store"))
    experiment = opened.experiment(str(row["experiment"]))
    if experiment is None:
        raise StoreError(f"{opened.path} does not hold this experiment. Name its file with store=.")
    return opened.stored_run(experiment, str(row["instance"]), str(row["algorithm"]), int(row["seed"]))
