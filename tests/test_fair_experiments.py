"""One objective, one rounding and one budget for every algorithm, and no record of another convention."""

import shlex
import threading

import pandas as pd
import pytest

import edfa
from edfa.cli import main
from edfa.experiments.analysis import summary
from edfa.experiments.analysis.own_records import design_with_records, read_records
from edfa.experiments.results import read_results
from edfa.experiments.results.runs import runs_csv
from edfa.experiments.run.design import make_design
from edfa.experiments.run.entries import short_labels
from edfa.experiments.store.database import Store
from edfa.search.budget import Budget
from tests.instances import random_instance

DIMACS = {"objective": "distance", "rounding": "tenths"}
TWO_INSTANCES = ["R101.25", "C101.25"]


@pytest.fixture(scope="module")
def dimacs(tmp_path_factory):
    store = tmp_path_factory.mktemp("dimacs") / "runs.sqlite"
    entries = ["PyVRP", "SA", "HR-OF:gamma=0.5/0.9,population=8"]
    return edfa.compare(["R101.25", "R201.25"], entries, runs=2, first_seed=7, successors=300, store=store, **DIMACS)


def test_the_convention_and_the_seeds_hold_for_every_algorithm(dimacs):
    assert dimacs["seed"].unique().tolist() == [7, 8]
    assert dimacs["best_known_distance"].unique().tolist() == [617.1, 463.3]
    assert dimacs["best_known_vehicles"].isna().all()
    for row in dimacs.query("instance == 'R201.25' and seed == 8").itertuples():
        instance = edfa.load("R201.25", rounding="tenths")
        best = edfa.solve(instance, row.settings, objective="distance", seed=8, successors=300).best
        assert (row.vehicles, row.distance) == (best.vehicles, best.distance)
    assert dimacs.query("instance == 'R201.25' and algorithm == 'PyVRP'")["vehicles"].min() == 4  # two would do


def test_swept_settings_are_columns_and_everything_loads_again(dimacs):
    assert dimacs.drop_duplicates("algorithm")["gamma"].fillna(0).tolist() == [0, 0, 0.5, 0.9]
    assert "population" not in dimacs
    loaded = read_results(runs_csv(dimacs).encode())
    pd.testing.assert_frame_equal(loaded.table, dimacs, check_dtype=False)
    assert not loaded.notes


@pytest.mark.filterwarnings("error")
def test_runs_that_pandas_read_back_give_the_same_verdicts(dimacs, tmp_path):
    dimacs.to_csv(tmp_path / "runs.csv", index=False)
    assert edfa.stats.analyse(pd.read_csv(tmp_path / "runs.csv")).verdicts == edfa.stats.analyse(dimacs).verdicts


def test_the_recorded_command_repeats_the_experiment(dimacs, tmp_path):
    out = tmp_path / "again.csv"
    command = [*shlex.split(dimacs["command"][0])[1:], "--store", dimacs.attrs["store"], "--out", str(out)]
    assert main(command) == 0
    assert pd.read_csv(out)["seconds"].tolist() == pytest.approx(dimacs["seconds"].tolist())


def test_runs_are_analysed_by_their_objective_and_open_without_sql(dimacs, tmp_path):
    analysis = edfa.stats.analyse(dimacs, all_pairs=True)
    assert (analysis.notes[0], len(analysis.pairs)) == ("Ranked by distance, over the instances.", 6)
    assert min(analysis.ranks, key=analysis.ranks.get) == "PyVRP"
    run = edfa.stored_run(dimacs.iloc[-1])
    assert edfa.check(run.instance, run.best.routes).distance == dimacs["distance"].iloc[-1]
    assert run.curve["distance"].is_monotonic_decreasing
    with pytest.raises(edfa.InputError, match="does not hold this experiment"):
        edfa.stored_run(dimacs.iloc[0], store=tmp_path / "other.sqlite")


def test_an_algorithm_cannot_keep_an_objective_of_its_own():
    with pytest.raises(edfa.SettingError, match="has no setting 'objective'"):
        edfa.compare(["R101.25"], ["EDFA+:objective=distance"], objective="vehicles")


def runs_of(*lines, header="instance,algorithm,vehicles,distance"):
    return read_results("\n".join([header, *lines]).encode())


@pytest.mark.parametrize(
    ("header", "line", "record", "note"),
    [
        ("", "1650.83", 1650.8, "those for fewest vehicles"),
        ("", "1638.2", None, "may follow DIMACS's rule"),
        (",objective,rounding", "1638.2,distance,tenths", 1637.7, None),
        (",objective,rounding", "1643.11,distance,none", None, None),
        (",objective,rounding", "1645.7,vehicles,tenths", None, None),
        (",settings,best_known_vehicles,best_known_distance", "1643.11,EDFA+:objective=distance,19,1650.8", None, None),
    ],
)
def test_anyones_runs_get_the_records_of_their_own_convention_only(header, line, record, note):
    runs, notes, *_ = runs_of(f"R101,mine,20,{line}", header=f"instance,algorithm,vehicles,distance{header}")
    assert runs["best_known_distance"].fillna(0)[0] == (record or 0)
    assert note in notes[0] if note else not notes


def test_mixed_objectives_are_stated_and_have_no_records():
    header = "instance,algorithm,vehicles,distance,objective"
    runs = runs_of("R101,a,19,1700.01,vehicles", "R101,b,20,1660.01,distance", header=header).table
    assert "differ in their objective" in summary.notes_on(runs)[0]
    both = pd.concat([runs, runs.assign(instance="R102")])
    assert all("no fair comparison" in verdict for verdict in edfa.stats.analyse(both).verdicts.values())
    assert summary.with_gaps(runs)["reference_distance"].tolist() == [1700.01, 1700.01]


def test_by_distance_a_plan_beyond_the_fleet_ranks_behind_and_is_stated():
    lines = [f"{name},{result},distance,5" for name in "xy" for result in ("fits,5,900", "cheats,6,800")]
    analysis = edfa.stats.analyse(runs_of(*lines, header="instance,algorithm,vehicles,distance,objective,fleet").table)
    assert analysis.ranks == {"fits": 1, "cheats": 2}
    assert "2 of the plans need more vehicles than the fleet has" in " ".join(analysis.notes)


def test_every_algorithm_runs_until_the_limit():
    runs = edfa.compare(
        TWO_INSTANCES, ["HR-OF:population=4", edfa.Firefly(population=5), "SA"], runs=1, successors=4000
    )
    assert runs["successors"].tolist() == [4000] * 6
    assert runs["algorithm"].unique().tolist() == ["HR-OF:population=4", "HR-OF:population=5", "SA"]


def test_the_command_line_gives_every_algorithm_its_seconds(tmp_path, capsys):
    command = ["compare", "--instances", "R101.25", "--algorithms", "HR-OF:population=4", "--runs", "1"]
    assert main([*command, "--seconds", "0.3", "--out", str(tmp_path / "runs.csv")]) == 0
    (run,) = pd.read_csv(tmp_path / "runs.csv").itertuples()
    assert run.settings == "HR-OF:population=4,patience=0"
    with pytest.raises(SystemExit):
        main([*command, "--seconds", "0.3", "--whole-budget"])
    assert "unrecognized arguments: --whole-budget" in capsys.readouterr().err


@pytest.mark.parametrize("patience", [5, 20])
@pytest.mark.parametrize("as_text", [True, False])
def test_an_entry_that_states_its_patience_keeps_it(patience, as_text):
    """20 is also the default, which a limit turns off only if the entry does not state it."""
    label = f"HR-OF:population=4,patience={patience}"
    entry = label if as_text else edfa.Firefly(population=4, patience=patience)
    runs = edfa.compare(TWO_INSTANCES, [entry, edfa.Firefly(population=4)], runs=1, successors=4000)
    alone = edfa.solve(edfa.load("R101.25"), entry, seed=1).history[-1].successors
    assert runs.loc[:1, ["algorithm", "successors"]].values.tolist() == [[label, alone], ["HR-OF:population=4", 4000]]
    assert all("The effort was unequal" in verdict for verdict in edfa.stats.analyse(runs).verdicts.values())


def test_with_no_limit_each_algorithm_stops_by_its_own_rule():
    runs = edfa.compare(["R101.25"], ["HR-OF"], runs=1)
    alone = edfa.solve(edfa.load("R101.25"), "HR-OF", seed=1)
    assert alone.stop_reason == "20 generations brought no better plan"
    assert (runs["settings"][0], runs["generations"][0]) == ("HR-OF", alone.history[-1].number)


@pytest.mark.parametrize("limit", [{}, {"generations": 3}], ids=["no limit", "a limit"])
def test_the_recorded_command_keeps_every_label_and_setting(limit):
    entries = ["HR-OF:gamma=0.5/0.95", "FR-OF:patience=20", "g=HR-HD:gamma=0.5/0.6", "calm=FR-HD:patience=20"]
    runs = edfa.compare(["R101.25"], entries, runs=1, workers=1, **limit)
    assert main(shlex.split(runs["command"][0])[1:]) == 0
    assert [experiment.id for experiment in Store().experiments()] == [runs["experiment"][0]]


@pytest.mark.parametrize(
    ("entries", "options", "kept"),
    [
        (["HR-OF", "HR-OF:gamma=0.5/0.95"], {}, ["HR-OF", "HR-OF:gamma=0.5"]),
        (["HR-OF:patience=0", "HR-OF"], {}, ["HR-OF:patience=0"]),
        ({"mine": edfa.Firefly(good_share=0), "FR-OF": "FR-OF"}, {}, ["mine"]),
        (["EDFA+", "EDFA+:population=0"], {"objective": "distance"}, ["EDFA+"]),
    ],
)
def test_an_algorithm_that_is_given_twice_takes_part_once(entries, options, kept, caplog):
    seen = []
    stop = threading.Event()
    stop.set()
    edfa.compare(TWO_INSTANCES, entries, runs=1, generations=2, on_progress=seen.append, stop=stop, **options)
    assert [entry.label for entry in Store().experiments()[0].entries] == kept
    assert (seen[0].done, seen[0].total) == (0, 2 * len(kept))
    assert f"is the same algorithm as {kept[0]}" in caplog.text


def test_the_tests_count_an_algorithm_once_though_a_table_has_its_runs_twice():
    """The last algorithm has the same settings too, but runs of its own."""
    results = ("a,3,10,SA", "b,3,11,GA", "again,3,10,SA", "other machine,3,12,SA")
    lines = [f"{name},{result}" for name in "xyz" for result in results]
    runs = runs_of(*lines, header="instance,algorithm,vehicles,distance,settings").table
    analysis = edfa.stats.analyse(runs, control="again")
    assert (analysis.ranks, analysis.control) == ({"a": 1, "b": 2, "other machine": 3}, "a")
    assert "again is the same algorithm as a, so the tests count only a." in analysis.notes


def test_wilcoxons_verdict_speaks_of_its_own_pair():
    results = ("a,3,10,2", "b,3,11,2.05", "quick,3,12,0.3")
    lines = [f"{name},{result},2 seconds" for name in "xyz" for result in results]
    verdicts = edfa.stats.analyse(
        runs_of(*lines, header="instance,algorithm,vehicles,distance,seconds,budget").table
    ).verdicts
    assert verdicts["friedman"].endswith("The effort was unequal, from 0.3 s to 2.05 s a run.")
    assert "unequal" not in verdicts["wilcoxon"]


def test_own_records_replace_the_published_ones(caplog):
    own = random_instance(3)
    runs = edfa.compare(
        ["R101", "C101", own], ["I1"], runs=1, best_known={"r101": (18, 1700), own.name: (2, 55.5), "C1O1": (9, 9)}
    )
    assert runs["best_known_distance"].tolist() == [1700, 828.94, 55.5]
    assert "no figure for C101, so any published one is used. They name C1O1" in caplog.text
    assert read_records(b"Name;BKS vehicles;BKS distance\nr101.txt;18;1.700,5\nR102;;\n") == {"R101": (18, 1700.5)}


def test_the_curve_of_a_stored_run_shows_the_experiments_own_record():
    runs = edfa.compare(["R101"], ["I1"], runs=1, best_known={"R101": (18, 1700)})
    lines = edfa.plots.convergence(edfa.stored_run(runs.iloc[0])).layout.shapes
    assert [line.y0 for line in lines] == [1700, 18]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("instance,distance\nR101,1600", {}, "has no vehicles"),
        ("instance,vehicles,distance\nR101,19,1650.80", DIMACS, "published records for the objective vehicles"),
        ("instance,distance\nR101,1637.7", {"objective": "distance"}, "and the rounding tenths"),
        ("instance,distance\nR999,1600", DIMACS, "none for R101"),
        ("instance,distance\nR101,0", DIMACS, "Row 2: a best-known distance must be above 0"),
        ("instance,distance\nR101,5\nr101,6", DIMACS, "Row 3: 'r101' has a different"),
        ("instance,cost,length\nR101,5,6", DIMACS, "Which column is the distance"),
        ("instance,score\nR101,5", DIMACS, "need the columns instance and distance"),
    ],
)
def test_records_that_do_not_fit_are_refused(text, options, message):
    with pytest.raises(edfa.InputError, match=message):
        design_with_records(make_design(["R101"], ["I1"], 1, Budget(), **options), read_records(text.encode()))


def test_long_labels_show_what_differs():
    shared = "HR-OF:population=20,pool=smallest-routes,optimize_routes=both"
    labels = [f"{shared},gamma=0.8", f"{shared},gamma=0.9", "SA:hot=1"]
    assert list(short_labels(labels).values()) == ["HR-OF gamma=0.8", "HR-OF gamma=0.9", "SA:hot=1"]


def test_a_misspelt_objective_is_refused_and_a_column_of_its_values_is_ignored():
    header = "instance,algorithm,vehicles,distance,objective"
    with pytest.raises(edfa.InputError, match="has 'distanse'"):
        runs_of("x,a,1,2,distance", "y,a,1,2,distanse", header=header)
    assert "objective was ignored" in runs_of("x,a,1,2,1002", header=header).notes[0]
