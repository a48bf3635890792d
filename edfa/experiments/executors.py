"""Where tasks run. Each executor yields lists of finished records, a few times a second, until all are done.

Closing the generator cancels what is left.
"""

import contextlib
import math
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Generator, Iterator
from itertools import islice
from typing import Any

import cloudpickle

from edfa._kernels.clock import clock
from edfa._version import __version__
from edfa.experiments.fingerprint import search_digest
from edfa.experiments.task import Record, Task, failure, hung, perform, seconds_allowed
from edfa.model.errors import InputError

Batches = Generator[list[Record], None, None]

_BATCH_SECONDS = 0.25
# A process group of its own keeps Ctrl-C from a worker. A session would too, but Linux shares the cores among
# sessions, whatever their priority.
_OWN_GROUP: dict[str, Any] = {"process_group": 0}
if sys.platform == "win32":
    _OWN_GROUP = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_this_machine(tasks: Iterator[Task], workers: int) -> Batches:
    """Not `multiprocessing`: that runs the caller's script again, and one crash breaks its whole pool."""
    finished: queue.SimpleQueue[Record] = queue.SimpleQueue()
    taking = threading.Lock()
    pool = [_Worker() for _ in range(workers)]

    def feed(worker: _Worker) -> None:
        while not worker.closed:
            with taking:
                task = next(tasks, None)
            if task is None:
                return
            finished.put(worker.perform(task))

    feeders = [threading.Thread(target=feed, args=(worker,), daemon=True) for worker in pool]
    try:
        for feeder in feeders:
            feeder.start()
        while busy := [feeder for feeder in feeders if feeder.is_alive()]:
            busy[0].join(_BATCH_SECONDS)
            yield [finished.get() for _ in range(finished.qsize())]
        yield [finished.get() for _ in range(finished.qsize())]
    finally:
        for worker in pool:
            worker.close()


class _Worker:
    """A process that starts when it is needed, and again after a crash."""

    def __init__(self) -> None:
        self.closed = False
        self._process: Any = None
        self._lock = threading.Lock()

    def perform(self, task: Task) -> Record:
        try:
            message = pickle.dumps((task._replace(algorithm=None), cloudpickle.dumps(task.algorithm)))  # type: ignore[arg-type]
            process = self._start()
            process.stdin.write(message)
            process.stdin.flush()
            return self._await_record(process, task)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self._end()
            return failure(task, RuntimeError("the worker process died"))
        except Exception as error:  # the algorithm cannot be pickled
            return failure(task, error)

    def _await_record(self, process: Any, task: Task) -> Record:
        """The worker first says how long that may take, if the task is timed."""
        answer = pickle.load(process.stdout)
        while not isinstance(answer, Record):
            watchdog = threading.Timer(min(answer, threading.TIMEOUT_MAX), process.kill)
            watchdog.daemon, deadline = True, time.monotonic() + answer
            watchdog.start()
            try:
                answer = pickle.load(process.stdout)
            except EOFError:
                if time.monotonic() < deadline:
                    raise
                self._end()
                return hung(task)
            finally:
                watchdog.cancel()
        return answer

    def close(self) -> None:
        self.closed = True
        self._end()

    def _start(self) -> Any:
        with self._lock:
            if self.closed:
                raise EOFError
            self._process = self._process or subprocess.Popen(
                [sys.executable, "-P", "-m", "edfa.experiments.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ
                | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)), "OMP_NUM_THREADS": "1"},
                **_OWN_GROUP,
            )
            return self._process

    def _end(self) -> None:
        with self._lock:
            process, self._process = self._process, None
        if process:
            process.kill()
            with contextlib.suppress(OSError), process:  # closes the pipes and waits
                pass


def on_dask(tasks: Iterator[Task], address: str) -> Batches:
    """Tasks carry their instance and records come back here, so no disk is shared."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("A scheduler needs Dask. Install it in EDFA's folder with: pip install '.[dask]'") from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at {address}: {error}") from None
    pending: dict[Any, Task] = {}
    with client:
        while True:
            # Enough to keep every core busy, without handing the scheduler a million tasks.
            room = 32 * max(sum(client.nthreads().values()), 1) - len(pending)
            for task in islice(tasks, max(room, 0)):
                pending[client.submit(_perform_remotely, _build(), [task], pure=False)] = task
            if not pending:
                return
            time.sleep(_BATCH_SECONDS)
            if client.status != "running":
                raise InputError(f"The scheduler at {address} went away. Run the same command to go on.")
            done = [future for future in pending if future.done()]
            records = client.gather([future for future in done if future.status == "finished"], errors="skip")
            records += [failure(pending[future], future.exception()) for future in done if future.status == "error"]
            settled = {record.key for record in records}
            if any(future.cancelled() for future in done):
                yield records
                raise InputError(f"The scheduler at {address} cancelled runs. Run the same command to go on.")
            pending = {future: task for future, task in pending.items() if task.key not in settled}
            yield records


def _build() -> str:
    return f"{__version__} (search {search_digest()})"


def _perform_remotely(version: str, tasks: list[Task]) -> Record:
    if version != _build():
        raise RuntimeError(f"the worker has EDFA {_build()}, but the experiment needs {version}")
    task, records = tasks[0], list[Record]()
    # A thread cannot be ended, so one that hangs is left behind.
    thread = threading.Thread(target=lambda: records.append(perform(task)), daemon=True)
    deadline = clock.now() + (seconds_allowed(task) or math.inf)
    thread.start()
    while thread.is_alive() and clock.now() < deadline:
        thread.join(_BATCH_SECONDS)
    return records[0] if records else hung(task)
