import threading
from dataclasses import dataclass

import pytest

from edfa.ui.server.jobs import JobQueue, QueueFullError

WAIT = 20


@dataclass(eq=False)
class Tab:
    viewer: str
    open: bool = True

    def is_open(self):
        return self.open


class Task:
    """Runs until it is stopped if it is endless, and otherwise ends at once."""

    def __init__(self, endless=False, log=None, name=""):
        self.endless, self.log, self.name, self.began = (endless, [] if log is None else log, name, threading.Event())

    def run(self, stop):
        self.log.append(self.name)
        self.began.set()
        if self.endless:
            stop.wait(WAIT)

    def weight(self):
        return 10


def busy_queue(**limits):
    queue, tab = JobQueue(**{"threads": 1, "most_waiting": 9, "cache_bytes": 100} | limits), Tab("first")
    job = queue.watch("endless", lambda: Task(endless=True), tab, "slot")
    assert job.task.began.wait(WAIT)
    return queue, tab, job


def test_equal_requests_share_a_job_that_outlives_one_viewer():
    queue, _, job = busy_queue()
    assert queue.watch("endless", Task, Tab("second"), "slot") is job
    queue.leave("endless", "first")
    assert not job.stop.is_set()
    queue.leave("endless", "second")
    assert job.done.wait(WAIT)


def test_a_viewer_with_many_jobs_does_not_starve_another():
    queue, first, _ = busy_queue()
    log, greedy = [], Tab("greedy")
    jobs = [queue.watch(n, lambda: Task(log=log, name="greedy"), greedy, f"slot{n}") for n in range(3)]
    modest = queue.watch("one", lambda: Task(log=log, name="modest"), Tab("modest"), "slot")
    assert [queue.place(job) for job in (*jobs, modest)] == [1, 3, 4, 2]
    queue.release(first, "slot")
    assert jobs[-1].done.wait(WAIT)
    assert log == ["greedy", "modest", "greedy", "greedy"]


def test_a_full_queue_refuses():
    queue, _, _ = busy_queue(most_waiting=1)
    queue.watch(1, Task, Tab("a"), "slot")
    with pytest.raises(QueueFullError):
        queue.watch(2, Task, Tab("b"), "slot")


def test_a_job_ends_when_its_tab_closes_or_asks_for_another():
    queue, tab, job = busy_queue()
    other = queue.watch("other", lambda: Task(endless=True), tab, "slot")
    assert job.stop.is_set()
    tab.open = False
    assert other.stop.wait(WAIT)


def test_the_cache_is_bounded():
    queue, tab, jobs = JobQueue(1, 9, cache_bytes=25), Tab("a"), []
    for key in range(4):
        jobs.append(queue.watch(key, Task, tab, "slot"))
        assert jobs[-1].done.wait(WAIT)
    assert queue.watch(3, Task, tab, "slot") is jobs[3]
    assert queue.watch(0, Task, tab, "slot") is not jobs[0]
