"""A worker process: pickled tasks come in on standard input, and records go out on standard output."""

import os
import pickle
import queue
import sys
import threading

from edfa.experiments.task import Task, failure, perform


def main() -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # an algorithm's prints must not garble the answers
    if hasattr(os, "nice"):
        os.nice(5)  # so that the dashboard stays responsive
    inbox: queue.SimpleQueue[tuple[Task, bytes]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(inbox,), daemon=True).start()
    while True:
        task, algorithm = inbox.get()
        try:
            record = perform(task._replace(algorithm=pickle.loads(algorithm)))
        except Exception as error:  # its class cannot be imported here
            record = failure(task, error)
        pickle.dump(record, answers)
        answers.flush()


def _listen(inbox: queue.SimpleQueue[tuple[Task, bytes]]) -> None:
    """The input closes when the parent ends, even by SIGKILL, and so no worker is left behind."""
    try:
        while True:
            inbox.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
