"""Runs tasks on a Dask scheduler's workers. A task carries its instance, so the machines share no disk."""

import logging
import math
import threading
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from edfa._kernels.clock import clock
from edfa._version import __version__
from edfa.experiments.run.fingerprint import search_digest
from edfa.experiments.run.machine import describe_machine, outside_solver
from edfa.experiments.run.processes import BATCH_SECONDS, Batches
from edfa.experiments.run.task import Record, Task, failure, perform, seconds_allowed, timed_out
from edfa.model.errors import InputError
from edfa.model.words import full_listing
from edfa.search.algorithm import Algorithm

_TASKS_PER_THREAD = 32  # enough to keep every core busy, without handing the scheduler a million tasks
_ANSWER_SECONDS = 60  # a scheduler that is silent for this long counts as lost
_DASK_LOG = logging.getLogger("distributed.client")


class Cluster:
    """A connection to a Dask scheduler. Close it after use."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                "A scheduler needs Dask. Install it in EDFA's folder with: pip install '.[dask]'"
            ) from None
        try:
            self._client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"Cannot reach a Dask scheduler at {address}: {error}") from None
        self._address = address
        self._is_waiting = False
        _DASK_LOG.addFilter(self._is_connected)  # Dask logs tracebacks about a lost scheduler, which we explain instead

    def close(self) -> None:
        self._client.close()
        _DASK_LOG.removeFilter(self._is_connected)

    def machine(self, stop: threading.Event | None) -> str:
        """Wait for workers, and describe their machine, which must be alike. Return "" if `stop` is set first."""
        with self._explaining_a_lost_scheduler():
            while not (self._count_threads() and (answers := self._client.run(describe_machine, on_error="return"))):
                if stop and stop.is_set():
                    return ""
                time.sleep(BATCH_SECONDS)
        for worker, answer in answers.items():
            if isinstance(answer, Exception):
                raise InputError(f"The Dask worker at {worker} cannot run EDFA {__version__}: {answer}")
        if len(machines := set(answers.values())) > 1:
            raise _different_machines_error(machines)
        return machines.pop()

    def perform(self, tasks: Iterator[Task], machine: str) -> Batches:
        """Send the tasks to the workers. If `machine` is given, every run must be made on that kind of machine."""
        pending: dict[Any, Task] = {}
        upcoming = next(tasks, None)
        with self._explaining_a_lost_scheduler():
            while upcoming or pending:
                room = _TASKS_PER_THREAD * self._count_threads() - len(pending)
                while upcoming and room > 0:
                    future = self._client.submit(
                        _perform_remotely, _software(upcoming.algorithm), [upcoming], pure=False
                    )
                    pending[future], upcoming, room = upcoming, next(tasks, None), room - 1
                time.sleep(BATCH_SECONDS)
                done = [future for future in pending if future.done()]
                records = self._client.gather([future for future in done if future.status == "finished"], errors="skip")
                records += [failure(pending[future], future.exception()) for future in done if future.status == "error"]
                used = {record.machine for record in records if record.machine}
                others = {one for one in used if not one.startswith(machine)}
                yield [record for record in records if record.machine not in others]
                if others:  # a worker of another kind has joined
                    raise _different_machines_error({machine, *others})
                if any(future.cancelled() for future in done):
                    raise CancelledError
                settled = {record.key for record in records}
                pending = {future: task for future, task in pending.items() if task.key not in settled}

    def _is_connected(self, _log_record: object = None) -> bool:
        return bool(self._client.status == "running")

    def _count_threads(self) -> int:
        """Count the runs that the workers can make at a time. Warn the user when that number drops to 0."""
        if not self._is_connected():
            raise ConnectionError
        threads: int = sum(self._client.nthreads(callback_timeout=_ANSWER_SECONDS).values())
        if not threads and not self._is_waiting:
            logging.getLogger("edfa").warning(
                f"The Dask scheduler at {self._address} has no workers, so the experiment is waiting. "
                f"Start workers with: dask worker {self._address} --nworkers -1 --nthreads 1"
            )
        self._is_waiting = not threads
        return threads

    @contextmanager
    def _explaining_a_lost_scheduler(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # a client that has lost its scheduler raises errors of many types
            if self._is_connected() and not isinstance(error, OSError | CancelledError):
                raise
            raise InputError(
                f"The Dask scheduler at {self._address} has stopped, or has cancelled the runs. The finished runs are "
                "stored. When the scheduler is running, start the same experiment again to continue."
            ) from None


def _different_machines_error(machines: set[str]) -> InputError:
    return InputError(
        "A time limit is fair only if all Dask workers are the same kind of machine, but they are "
        f"{full_listing(f'({machine})' for machine in sorted(machines))}. "
        "Use workers of one kind, or limit the successors instead of the seconds."
    )


def _software(algorithm: Algorithm) -> str:
    """Describe the software that decides what a run finds. A worker must have the same software."""
    return full_listing([f"EDFA {__version__} (search {search_digest()})", outside_solver(algorithm)])


def _perform_remotely(software: str, tasks: list[Task]) -> Record:
    task, records = tasks[0], list[Record]()
    if software != _software(task.algorithm):
        raise RuntimeError(f"the worker has {_software(task.algorithm)}, but the experiment needs {software}")
    # A thread cannot be ended, so one that hangs is left behind.
    thread = threading.Thread(target=lambda: records.append(perform(task)), daemon=True)
    deadline = clock.now() + (seconds_allowed(task) or math.inf)
    thread.start()
    while thread.is_alive() and clock.now() < deadline:
        thread.join(BATCH_SECONDS)
    return records[0] if records else timed_out(task)
