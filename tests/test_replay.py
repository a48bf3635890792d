"""What the player is sent: true to the run, and worth watching."""

import base64
import json
import threading
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise

import numpy as np
import pytest

import edfa
from edfa.player.replay import live_replay, replay
from edfa.search.solve import Solver
from tests.instances import legs_apart, legs_of, solver_for


@cache
def watched(name, instance="RC105.50", most_stops=600_000, **limits):
    solver = solver_for(edfa.load(instance), name, **limits)
    result = solver.run()
    return result, replay(result, most_stops)


def routes_in(data):
    """Of each plan."""
    stops, sizes = (np.frombuffer(base64.b64decode(data[key]), "<u2") for key in ("stops", "routeSizes"))
    routes = [route.tolist() for route in np.split(stops, sizes.cumsum()[:-1].astype(int))]
    return [routes[first:last] for first, last in pairwise([0, *np.cumsum(data["vehicles"])])]


def spread(frame):
    return np.hypot(frame["x"], frame["y"]).mean()


RUNS = {
    "FR-OF": {"generations": 8},
    "HR-HD": {"generations": 8},
    "EDFA+": {"generations": 24},
    "EDFA+:population=1": {"generations": 8},
    "GA:population=30": {"generations": 8},
    "SA": {"successors": 3000},
    "Bat": {"generations": 8},
    "GoldenBall:patience=1": {"generations": 8},
    "I1": {},
}


@pytest.mark.parametrize("name", RUNS)
def test_frames_and_moves_hold_the_runs_own_plans(name):
    result, data = watched(name, **RUNS[name])
    plans = routes_in(json.loads(json.dumps(data, allow_nan=False)))
    assert plans[data["kept"]] == result.best.routes
    for frame, entry in zip(data["frames"], result.history, strict=True):
        assert [plans[plan] for plan in frame["plans"]] == [member.routes for member in entry.swarm]
        brightest = entry.swarm[entry.brightest]
        assert frame["hamming"] == [edfa.operators.hamming_distance(member, brightest) for member in entry.swarm]
    for before, frame in pairwise(data["frames"]):
        moves = {member: (old, giver) for member, _, old, giver in frame["moves"]}
        for member, (plan, parent) in enumerate(zip(frame["plans"], frame["parents"], strict=True)):
            if parent >= 0 and plan != before["plans"][parent]:
                old, giver = moves[member]
                assert old == before["plans"][parent]
                assert giver in (-1, *before["plans"], *frame["plans"])


@pytest.mark.parametrize(
    ("name", "kinds"),
    [
        ("FR-OF", {"effort", "alone"}),
        ("EDFA+", {"legs", "routes"}),
        ("GA:population=30", {"crossover", "alone"}),
        ("GoldenBall:patience=1", {"routes", "alone"}),
    ],
)
def test_it_says_what_passed_and_only_then_do_the_givers_legs_turn_up(name, kinds):
    """Under the paper's OF variants, a mover's new legs are its leader's no more often than anyone else's."""
    givers, others = [], []
    for seed in (1, 2, 3):  # one run has too few moves for a steady ratio
        _, data = watched(name, seed=seed, **RUNS[name])
        legs = [legs_of(routes) for routes in routes_in(data)]
        moves = [(frame, *move) for frame in data["frames"] for move in frame["moves"]]
        assert kinds <= {passed for _, _, passed, _, _ in moves} <= kinds | {"alone", "place"}
        for frame, member, _, before, giver in moves:
            if giver >= 0:
                gained = legs[frame["plans"][member]] - legs[before]
                givers.append(len(gained & legs[giver]))
                others.append(
                    np.mean([len(gained & legs[plan]) for plan in frame["plans"] if plan != frame["plans"][member]])
                )
    assert (sum(givers) > 1.35 * sum(others)) == ("effort" not in kinds)


def test_a_leader_that_has_moved_already_is_shown_with_its_new_plan():
    _, data = watched("FR-OF", **RUNS["FR-OF"])
    before, frame = data["frames"][:2]
    followed = [
        (member, frame["drawnBy"][member], old, giver) for member, _, old, giver in frame["moves"] if giver >= 0
    ]
    assert {leader < member for member, leader, _, _ in followed} == {True, False}
    for member, leader, old, giver in followed:
        assert giver == (frame if leader < member else before)["plans"][leader]
        assert data["ranks"][giver] < data["ranks"][old]


@pytest.mark.parametrize("name", ["FR-OF", "HR-HD", "EDFA+", "GA:population=30"])
def test_fireflies_lie_about_as_far_apart_as_their_plans(name):
    result, data = watched(name, **RUNS[name])
    frame, plans = data["frames"][-1], [member.routes for member in result.history[-1].swarm]
    pairs = list(combinations(range(len(plans)), 2))
    true = np.array([legs_apart(plans[a], plans[b]) for a, b in pairs])
    drawn = np.array([np.hypot(frame["x"][a] - frame["x"][b], frame["y"][a] - frame["y"][b]) for a, b in pairs])
    assert frame["meanApart"] == pytest.approx(true.mean())
    # Random plans are all about equally far apart, which a plane cannot show well.
    assert np.corrcoef(true, drawn)[0, 1] > (0.2 if name == "FR-OF" else 0.5)
    assert 0.75 < drawn.mean() / true.mean() < 1.05


def test_a_swarm_that_gathers_is_seen_to_and_one_that_does_not_is_seen_not_to():
    fireflies, genetic = (watched(name, successors=8000)[1]["frames"] for name in ("FR-OF", "GA:population=60"))
    assert spread(fireflies[-1]) > 0.8 * spread(fireflies[0])
    assert spread(genetic[-1]) < 0.3 * spread(genetic[0])


def test_the_picture_rests_when_the_plans_do():
    before, frame = watched("FR-OF")[1]["frames"][-2:]
    assert frame["plans"] == before["plans"]
    assert (frame["x"], frame["y"]) == (before["x"], before["y"])


def test_a_lone_plan_hops_as_far_as_it_changes():
    result, data = watched("EDFA+:population=1", **RUNS["EDFA+:population=1"])
    hops = [np.hypot(b["x"][0] - a["x"][0], b["y"][0] - a["y"][0]) for a, b in pairwise(data["frames"])]
    changes = [legs_apart(a.swarm[0].routes, b.swarm[0].routes) for a, b in pairwise(result.history)]
    assert hops == pytest.approx(changes, abs=0.15)
    assert max(changes) > 5


@pytest.mark.parametrize(
    ("name", "instance", "limits", "phases"),
    [
        ("FR-OF", "RC105.50", {}, ["Saving vehicles", "Shortening the routes", "No better plan"]),
        ("EDFA+", "RC105.50", RUNS["EDFA+"], ["Saving vehicles", "The swarm forms", "Fireflies meet"]),
        ("EDFA+", "RC1_2_1", {"successors": 60_000}, ["Saving vehicles", "Fireflies branch off", "Fireflies meet"]),
    ],
)
def test_the_phases_have_names(name, instance, limits, phases):
    assert list(dict.fromkeys(frame["phase"] for frame in watched(name, instance, **limits)[1]["frames"])) == phases


def test_a_thinned_replay_keeps_its_ends_and_spends_no_frame_on_a_standstill():
    result, data = watched("FR-OF:population=6,patience=0", generations=1000)
    numbers = [frame["number"] for frame in data["frames"]]
    changes = [b.number for a, b in pairwise(result.history) if list(a.swarm) != list(b.swarm)]
    assert numbers == [0, *changes, 1000]
    _, thin = watched("FR-OF", most_stops=15_000)
    assert len(thin["vehicles"]) <= 301
    assert (thin["frames"][0]["number"], thin["frames"][-1]["phase"]) == (0, "No better plan")


def test_a_thinned_replay_follows_each_child_back_to_its_ancestor():
    whole, thin = (watched("GA:population=30", most_stops=most, generations=8)[1]["frames"] for most in (600_000, 5000))
    assert 2 <= len(thin) < len(whole)
    for before, frame in pairwise(thin):
        ancestors = list(range(30))
        for number in range(frame["number"], before["number"], -1):
            ancestors = [whole[number]["parents"][member] for member in ancestors]
        assert frame["parents"] == ancestors


def test_a_stopped_walk_sends_the_plan_that_was_kept_beside_its_last():
    solver, stop = (
        solver_for(edfa.load("R105"), "EDFA+:population=1,fleet_patience=0", generations=500),
        threading.Event(),
    )
    result = solver.run(stop=stop, on_generation=lambda entry: entry.swarm.distances[0] > entry.distance and stop.set())
    data = replay(result)
    assert result.best < result.history[-1].swarm[0]
    assert routes_in(data)[data["kept"]] == result.best.routes


def test_a_live_run_keeps_its_fireflies_where_they_were():
    solver, layouts, seen = solver_for(edfa.load("RC105.50"), "FR-OF", generations=12), {}, {}

    def watch(_):
        for frame in live_replay(solver, layouts)["frames"]:
            assert seen.setdefault(frame["number"], frame["x"]) == frame["x"]

    solver.run(on_generation=watch)
    assert len(seen) == 13


def test_an_outside_algorithm_whose_swarm_changes_its_size():
    @dataclass(frozen=True)
    class Breathing(edfa.Algorithm):
        def search(self, run):
            for size in (2, 5, 1, 3, 3, 2):
                plans = edfa.operators.Operators(run).population(size, good_share=0)
                yield edfa.Swarm.of(plans, [size - 1] * (size - 1) + [-1])

    solver = Solver(edfa.load("R101.25"), Breathing(), "Breathing", 1, edfa.Budget())
    data = json.loads(json.dumps(replay(solver.run()), allow_nan=False))
    assert [frame["parents"] for frame in data["frames"][:4]] == [[-1, -1], [0, 1, -1, -1, -1], [0], [0, -1, -1]]
    assert {move[1] for frame in data["frames"] for move in frame["moves"]} == {"unsaid", "alone"}
