"""The clock of a budget, and what it tells of the wait for the compiler."""

from types import SimpleNamespace

from edfa._kernels import clock as module


def test_kernels_compiled_one_after_another_are_one_wait(monkeypatch):
    moment, clock = SimpleNamespace(seconds=100.0), module._SearchClock()
    monkeypatch.setattr(module, "time", SimpleNamespace(perf_counter=lambda: moment.seconds))
    waits = []
    for gap in (0, 0.25, 10):
        moment.seconds += gap
        clock.on_start(None)
        moment.seconds += 2
        waits.append(clock.halted_for())
        clock.on_end(None)
    assert (waits, clock.halted_for(), clock.now()) == ([2, 4.25, 2], 0, 110.25)
