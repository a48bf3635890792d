"""A race in Python, its link on the Solve page, and the sentence that names a winner."""

import json
import pickle
import re

import pandas as pd
import pytest

import edfa
from edfa.experiments.analysis import summary
from edfa.experiments.analysis.lead import factor_sentences, lead_sentences
from edfa.experiments.analysis.statistics.verdicts import verdict_lines
from edfa.experiments.publish.paper import BEST_FIRST
from edfa.experiments.results.runs import with_all_columns
from edfa.io import samples
from edfa.player.glossary import mark_terms
from edfa.player.replay import replay
from edfa.plots.winners import cell_id, winner_map
from edfa.ui.solve.link import Choice, from_link, lanes_named, to_link
from edfa.ui.solve.luck import analyse_seeds

INSTANCE = edfa.load("R105.25")


def test_each_lane_of_a_race_is_the_run_that_solve_makes():
    lanes = ["HR-OF:gamma=0.5", edfa.Firefly(population=5), "SA"]
    race = edfa.race(INSTANCE, lanes, seed=4, successors=900, objective="distance")
    alone = [edfa.solve(INSTANCE, lane, seed=4, successors=900, objective="distance") for lane in lanes]
    assert [(one.algorithm, one.best.routes) for one in race.results] == [
        (one.algorithm, one.best.routes) for one in alone
    ]


@pytest.mark.parametrize("lanes", ["HR-OF", ["HR-OF"], ["I1"] * 5])
def test_a_race_needs_two_to_four_lanes(lanes):
    with pytest.raises(edfa.SettingError, match="2 to 4 algorithms"):
        edfa.race(INSTANCE, lanes)


def test_a_replay_is_one_html_file_even_after_its_result_was_pickled(tmp_path):
    result = pickle.loads(pickle.dumps(edfa.solve(INSTANCE, "FR-OF", generations=3)))
    result.replay().save(tmp_path / "run.html")
    (run,) = json.loads(re.search(r"player.load\((.*)\);", (tmp_path / "run.html").read_text(encoding="utf-8"))[1])
    data = json.loads(run["replay"])
    assert (data["member"], data["distances"][data["kept"]]) == ("firefly", pytest.approx(result.best.distance))
    with pytest.raises(edfa.InputError, match=r"A replay cannot be saved as \.csv"):
        result.replay().save(tmp_path / "run.csv")


def test_frames_carry_the_effort_and_the_rank_by_which_lanes_are_compared():
    result = edfa.solve(INSTANCE, "FR-OF", generations=4, objective="distance")
    frames = replay(result)["frames"]
    assert [frame["successors"] for frame in frames] == [entry.successors for entry in result.history]
    assert [frame["bestRank"] for frame in frames] == [(0, 25, entry.distance) for entry in result.history]


def test_a_link_holds_every_lane_with_its_settings():
    choice = Choice(
        lanes=lanes_named("FR-OF:gamma=0.5", "EDFA+", "SA:hot=2,cold=1"), asks_for_luck=True, shows_controls=False
    )
    link = to_link(choice)
    del link["instance"]  # Only a page can look it up.
    assert from_link(link) == (choice, [])


def test_a_link_names_the_lanes_that_it_cannot_have():
    choice, faults = from_link({"versus": "EDFA :population=3\nnobody\nSA\nGA\nBat"})
    assert [lane.title for lane in choice.lanes] == ["FR-OF", "EDFA+:population=3", "SA", "GA"]
    assert ["no algorithm 'nobody'" in faults[0], "'Bat' is left out" in faults[1]] == [True, True]


ANSWERS = {
    "A is the winner, and that is very unlikely to be luck (p < 0.001).": [[1, 2, 3]] * 30,
    "A is the winner, and that is unlikely to be luck (p = 0.046).": [[1, 2, 3]] * 8,
    "A is in first place and beats C, but its lead over B may be luck.": [[1, 2, 3], [1, 2, 3], [2, 1, 3]] * 4,
    "There is no clear winner: B is in first place, but that may be luck (p = 0.41).": [[2, 1], [2, 1], [1, 2]] * 2,
    "A is in first place, but 5 problems are too few to rule out luck.": [[1, 2]] * 5,
    "There is no single winner: A and B share the first place.": [[1, 1, 3]] * 9,
    "There is no winner: the algorithms are equally good on every problem.": [[4, 4]] * 9,
}


@pytest.mark.parametrize("answer", ANSWERS)
def test_the_answer_names_the_winner_and_claims_no_more_than_the_tests_whatever_the_control(answer):
    table = pd.DataFrame(ANSWERS[answer]).rename(columns="ABC".__getitem__)
    assert {edfa.stats.analyse(table, control=name).answer for name in table} == {answer}
    assert edfa.stats.analyse(-table, higher_is_better=True).answer == answer


def test_a_caveat_is_said_once_for_all_tests():
    analysis = edfa.stats.analyse(pd.DataFrame({"A": [1, 2] * 4, "B": [2, 1] * 4}))
    assert " ".join(verdict_lines(analysis)).count("does not show that the algorithms are equal") == 1


def made_up_runs(instances, seeds):
    """HR-OF saves a vehicle on every instance but the first, where it ties with HR-HD. The others drive farther."""
    rows = [
        (name, variant, variant, seed, 10 - (place == 0 and row > 0), 100.0 + 10 * (place if row or place > 1 else 0))
        for row, name in enumerate(instances)
        for place, variant in enumerate(BEST_FIRST)
        for seed in range(seeds)
    ]
    columns = ["instance", "algorithm", "settings", "seed", "vehicles", "distance"]
    return with_all_columns(pd.DataFrame(rows, columns=columns), [])


def test_only_the_papers_own_experiment_is_tested_by_classes():
    runs = made_up_runs(samples.solomon_names(), 20)
    others = [
        runs[runs["seed"] == 0],
        runs[runs["instance"] != "C101"],
        runs[runs["algorithm"] != "FR-HD"],
        runs.assign(budget="1 second"),
    ]
    assert list(map(summary.default_blocks, [runs, *others])) == ["classes", *["instances"] * 4]


def test_the_lead_its_causes_and_the_heat_map_agree_with_the_runs():
    runs = made_up_runs(["a", "b", "c"], 2)
    analysis = summary.analyse_runs(runs)
    assert lead_sentences(runs, analysis, None) == (
        "HR-OF has the best result on 3 of 3 instances (on 1 of these, another is equally good). "
        "In total, it needs 2 vehicles fewer than HR-HD, and its distance is 6.2% lower."
    )
    assert re.findall(r"\d\.\d", factor_sentences(analysis)[0]) == ["1.5", "3.5", "2.1", "2.9"]
    assert not factor_sentences(summary.analyse_runs(runs, alpha=0.001))
    shades = winner_map(runs, None)["data"][0]["z"]
    assert [row[:2] for row in shades] == [[0.1, 0.0], [0.1, 0.2], [pytest.approx(0.6)] * 2, [1.0, 1.0]]


def test_a_cell_of_the_heat_map_keeps_its_meaning_while_more_instances_fill_in():
    runs = made_up_runs(["a", "b", "c"], 1)
    early, late = (winner_map(part, None)["data"][0]["customdata"] for part in (runs[runs["instance"] != "a"], runs))
    assert early[3][0] == late[3][1] == cell_id("b", "FR-HD")


def test_with_a_real_fleet_the_lead_names_the_stops_that_decide_it():
    runs = made_up_runs(["a", "b"], 1)
    runs = runs.assign(cost=runs["distance"], unserved=(runs["algorithm"] != "FR-HD") * 3.0)
    assert "It serves 6 stops more than HR-OF." in lead_sentences(runs, summary.analyse_runs(runs), None)


def test_no_winner_is_claimed_at_a_lax_level_or_across_objectives():
    assert "may be luck (p = 0.41)" in edfa.stats.analyse(pd.DataFrame([[2, 1], [2, 1], [1, 2]] * 2), alpha=0.5).answer
    runs = made_up_runs(list("abcdefgh"), 1)
    runs["objective"] = runs["objective"].where(runs["algorithm"] != "FR-HD", "distance")
    assert "cannot name a winner" in summary.analyse_runs(runs).answer


def test_seeds_are_ranked_by_unserved_stops_then_vehicles_then_distance():
    ranks = {"few vehicles": (1, 2, 10.0), "short": (0, 4, 50.0), "best": (0, 3, 90.0), "longer": (0, 3, 91.0)}
    rows = [(name, seed, rank, "vehicles", rank[2]) for name, rank in ranks.items() for seed in range(3)]
    table = pd.DataFrame(rows, columns=["algorithm", "seed", "rank", "objective", "distance"])
    assert analyse_seeds(table).ranks == {"few vehicles": 4, "short": 3, "best": 1, "longer": 2}


def test_only_the_first_use_of_a_term_is_marked():
    marked = mark_terms("A legend: Legs, a leg, and p = 0.5 for the plan p.")
    assert re.findall(r">([^<]+)</span>", marked) == ["Legs", "p"]
