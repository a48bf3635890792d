"""A worker process: pickled tasks come in on standard input, and records go out on standard output.

While a timed task runs, numbers go out too: each is how many more seconds the parent should wait for its record.
"""

import os
import pickle
import queue
import signal
import sys
import threading
import time
from typing import BinaryIO

from edfa._kernels.clock import clock
from edfa.experiments.run.task import Record, Task, failure, perform, seconds_allowed


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    tasks, answers = _take_pipes()
    if hasattr(os, "nice"):
        os.nice(10)  # so that the dashboard stays responsive
    inbox: queue.SimpleQueue[tuple[Task, bytes]] = queue.SimpleQueue()
    outbox = _Outbox(answers)
    threading.Thread(target=_listen, args=(tasks, inbox), daemon=True).start()
    threading.Thread(target=outbox.renew_while_compiling, daemon=True).start()
    while True:
        task, algorithm = inbox.get()
        try:
            task = task._replace(algorithm=pickle.loads(algorithm))
            if seconds := seconds_allowed(task):
                outbox.send(seconds)
            record = perform(task)
        except Exception as error:  # its class cannot be imported here
            record = failure(task, error)
        outbox.send(record)


class _Outbox:
    def __init__(self, pipe: BinaryIO) -> None:
        self._pipe, self._lock = pipe, threading.RLock()
        self._last: Record | float | None = None

    def send(self, message: Record | float) -> None:
        with self._lock:
            self._last = message
            pickle.dump(message, self._pipe)
            self._pipe.flush()

    def renew_while_compiling(self) -> None:
        """Compiling is no part of a budget."""
        while True:
            time.sleep(1)
            with self._lock:
                if isinstance(self._last, float) and clock.halted_for():
                    self.send(self._last)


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


def _listen(tasks: BinaryIO, inbox: queue.SimpleQueue[tuple[Task, bytes]]) -> None:
    """The input closes when the parent ends, even by SIGKILL, and so no worker is left behind."""
    try:
        while True:
            inbox.put(pickle.load(tasks))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
