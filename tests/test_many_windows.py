"""Routes whose stops have many soft windows: their schedule, and the time that a run states."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import edfa
from edfa._kernels.clock import clock
from edfa.model.plan import scheduler, timing
from edfa.model.problem.vehicles import Break
from edfa.search import solve
from tests.fleets import on_a_line


def day_with_many_windows(seed):
    rng = np.random.default_rng(seed)
    openings = 60 * np.arange(6) + rng.uniform(0, 25, (8, 6))
    stops = [
        {"x": rng.uniform(0, 20), "service": 3, "windows": [(opens, opens + rng.uniform(5, 30)) for opens in own]}
        for own in openings.tolist()
    ]
    vehicle = {"rest": Break(20, 100, 170), "hour_cost": 25, "max_duration": 220 if seed % 3 else math.inf}
    return replace(on_a_line(stops, [vehicle], late_cost=0.5), margin=5.0 * (seed % 2))


@pytest.mark.parametrize("seed", range(6))
def test_dropping_timings_early_does_not_change_the_schedule(seed, monkeypatch):
    trips = []
    for few in (0, math.inf):
        monkeypatch.setattr(timing, "_FEW_TIMINGS", few)
        day = day_with_many_windows(seed)
        trips.append(scheduler.schedule(day, day.vehicle(1), range(1, 9)))
    assert trips[0] == trips[1]


def test_the_stated_time_includes_the_work_after_the_search(monkeypatch):
    """The clock is a stand-in that moves only while the plan gets its margin."""
    moment = SimpleNamespace(seconds=0.0)

    def slow_margin(_instance, found, *_):
        moment.seconds += 40
        return found

    monkeypatch.setattr(clock, "now", lambda: moment.seconds)
    monkeypatch.setattr(solve, "with_margin", slow_margin)
    assert edfa.solve(day_with_many_windows(1), successors=20).seconds == 40
