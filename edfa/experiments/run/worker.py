"""A worker process: pickled tasks come in on standard input, and records go out on standard output.

If a timed task hangs, a watchdog writes a traceback in place of the record, and ends the process.
"""

import faulthandler
import os
import pickle
import queue
import signal
import sys
import threading
import time
from typing import BinaryIO

from edfa._kernels.clock import clock
from edfa.experiments.run.task import Task, failure, perform, seconds_allowed


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent handles Ctrl-C.
    tasks, answers = _take_pipes()
    if hasattr(os, "nice"):
        os.nice(10)  # so that the dashboard stays responsive
    inbox: queue.SimpleQueue[tuple[Task, bytes]] = queue.SimpleQueue()
    watchdog = _Watchdog(answers)
    threading.Thread(target=_receive_tasks, args=(tasks, inbox), daemon=True).start()
    threading.Thread(target=watchdog.restart_while_compiling, daemon=True).start()
    while True:
        task, algorithm = inbox.get()
        try:
            task = task._replace(algorithm=pickle.loads(algorithm))
            watchdog.set(seconds_allowed(task))
            record = perform(task)
        except Exception as error:  # The algorithm's class cannot be imported here.
            record = failure(task, error)
        watchdog.set(None)
        pickle.dump(record, answers)
        answers.flush()


class _Watchdog:
    """Ends this process after a time. It works even if an algorithm never releases the interpreter's lock."""

    def __init__(self, pipe: BinaryIO) -> None:
        self._pipe, self._lock = pipe, threading.RLock()
        self._seconds: float | None = None

    def set(self, seconds: float | None) -> None:
        with self._lock:
            self._seconds = seconds
            faulthandler.cancel_dump_traceback_later()
            if seconds:
                faulthandler.dump_traceback_later(min(seconds, threading.TIMEOUT_MAX), file=self._pipe, exit=True)

    def restart_while_compiling(self) -> None:
        while True:
            time.sleep(1)
            with self._lock:
                if clock.halted_for():
                    self.set(self._seconds)


def _take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move both pipes off the standard streams.

    An algorithm's prints must not garble the answers. And on Windows a library such as SciPy's BLAS hangs as it
    loads, if another thread is then waiting on standard input (numpy's issue 24290).
    """
    tasks, answers = os.fdopen(os.dup(sys.stdin.fileno()), "rb"), os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return tasks, answers


def _receive_tasks(tasks: BinaryIO, inbox: queue.SimpleQueue[tuple[Task, bytes]]) -> None:
    """Read tasks until the pipe closes, and then exit. It closes even if the parent is killed, so no worker stays."""
    try:
        while True:
            inbox.put(pickle.load(tasks))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
