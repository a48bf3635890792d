"""Runs tasks in worker processes on this machine.

No library's pool fits. Those of `multiprocessing` and pebble run the caller's script again. That of loky keeps a
stopped dashboard alive until its run ends, and prints a traceback if Ctrl-C comes while a worker starts.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Generator, Iterator
from typing import Any

import cloudpickle

from edfa.experiments.run.task import Record, Task, failure, timed_out

# Yields the newly finished records a few times a second. Closing the generator cancels the remaining tasks.
Batches = Generator[list[Record], None, None]

BATCH_SECONDS = 0.25
# A worker has its own process group, so that Ctrl-C does not reach it. Its own session would do that too, but Linux
# shares the cores equally among sessions, and so would ignore the worker's low priority.
_OWN_GROUP: dict[str, Any] = {"process_group": 0}
if sys.platform == "win32":
    _OWN_GROUP = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_this_machine(tasks: Iterator[Task], workers: int) -> Batches:
    """Perform the tasks in this many processes. A task that crashes or hangs fails alone, and the others go on."""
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
            busy[0].join(BATCH_SECONDS)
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
            if process.stdout.peek(1)[:1] not in (b"", pickle.PROTO):  # The worker's watchdog wrote instead.
                self._end()
                return timed_out(task)
            return pickle.load(process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self._end()
            return failure(task, RuntimeError("the worker process died"))
        except Exception as error:  # The algorithm cannot be pickled.
            return failure(task, error)

    def close(self) -> None:
        self.closed = True
        self._end()

    def _start(self) -> Any:
        search_path = os.pathsep.join(map(os.path.abspath, sys.path))
        with self._lock:
            if self.closed:
                raise EOFError
            self._process = self._process or subprocess.Popen(
                [sys.executable, "-P", "-m", "edfa.experiments.run.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"PYTHONPATH": search_path, "OMP_NUM_THREADS": "1"},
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
