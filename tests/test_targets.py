"""The standard table and the curves against time, on runs small enough to work by hand."""

import math

import pandas as pd
import pytest

import edfa
from edfa.experiments.analysis import targets
from edfa.experiments.publish.instance_table import instance_table
from edfa.experiments.publish.summary_tables import target_table
from edfa.experiments.results.runs import with_all_columns
from edfa.plots.style import log_axis

# Each run lasts 10 s. Its curve is seconds/successors/vehicles/distance, and the best known is 10 vehicles and 100.
CURVES = {
    ("R101", "a", 1): "1/0/11/100 2/20/10/104 4/40/10/100",
    ("R101", "a", 2): "1/0/10/130 8/80/10/102",
    ("R101", "b", 1): "3/0/10/110",
    ("R101", "b", 2): "1/0/12/90 5/50/9/150",
    ("R102", "a", 1): "2/0/10/120",
    ("R102", "a", 2): "2/0/10/120",
    ("R102", "b", 1): "1/0/10/100",
    ("R102", "b", 2): "6/0/11/100",
}


@pytest.fixture
def runs():
    rows = [(*key, *map(float, curve.split("/")[-2:]), curve) for key, curve in CURVES.items()]
    table = pd.DataFrame(rows, columns=["instance", "algorithm", "seed", "vehicles", "distance", "curve"])
    return with_all_columns(table.assign(seconds=10, best_known_vehicles=10, best_known_distance=100), [])


def test_times_to_reach_a_target(runs):
    """Within 5% needs 10 vehicles and within 10% allows 11. Fewer than the best known reach every target."""
    times = targets.times_to_reach(targets.with_curves(runs), (0, 5, 10), "seconds").T.tolist()
    never = math.inf
    assert times[0] == [4, never, never, 5, never, never, 1, never]
    assert times[1] == [2, 8, never, 5, never, never, 1, never]
    assert times[2] == [1, 8, 3, 5, never, never, 1, 6]
    assert target_table(targets.with_curves(runs), 5, "seconds").rows == [["a", 4, 2, 8, 15], ["b", 4, 2, 5, 13]]
    assert targets.default_target(targets.with_curves(runs)) == 2


def test_by_distance_only_the_fleet_limits_the_vehicles(runs):
    by_distance = runs.assign(objective="distance", fleet=11)
    times = targets.times_to_reach(targets.with_curves(by_distance), (0,), "seconds")[:, 0].tolist()
    assert times == [1, math.inf, math.inf, math.inf, math.inf, math.inf, 1, 6]


def steps(trace):
    """Without the points that only carry the line to both ends of the axis."""
    return dict(zip(trace.x[1:-1], trace.y[1:-1], strict=True))


def test_the_shares_against_time(runs):
    assert steps(edfa.plots.time_to_target(runs, 5).data[0]) == {2: 0.25, 8: 0.5}
    # Of 40 targets, a's runs reach 3 + 1 by 1 s, then 1 + 2 + 2 by 2 s, 6 at 4 s, and 4 at 8 s.
    assert steps(edfa.plots.targets_reached(runs).data[0]) == {1: 4 / 40, 2: 9 / 40, 4: 15 / 40, 8: 19 / 40}
    assert edfa.plots.convergence(runs).data[0].y[-1] == pytest.approx((0 + 2 + 20 + 20) / 4)


def test_the_performance_profile(runs):
    """On R101 b has fewer vehicles, 9.5 against 10; on R102 a has, 10 against 10.5."""
    ratios = targets.performance_ratios(runs)
    assert ratios.to_numpy().ravel().tolist() == pytest.approx([10 / 9.5, 1, 1, 1.05])
    by_distance = edfa.plots.performance_profile(runs.assign(objective="distance"))
    assert steps(by_distance.data[0]) == {1: 0.5, 1.2: 1}


def test_the_standard_table(runs):
    table = instance_table(runs)
    assert table.cells()[0] == [
        *("R101", "10", "100.00"),
        *("10", "100.00", "10.0", "101.00", "1.41", "1.00"),
        *("9", "150.00", "9.5", "130.00", "28.28", "30.00"),
    ]
    assert table.cells()[2][:9] == ["Total R1", "20", "200.00", "20", "220.00", "20.0", "221.00", "1.41", "10.50"]
    bold = {row: sorted(column for one, column in table.bold if one == row) for row in range(3)}
    assert bold == {0: [9, 10, 11, 12], 1: [5, 6, 9, 10], 2: [5, 6, 9, 10]}
    assert table.csv().startswith("Instance,Best known V,Best known D,a Best V,")


def test_sizes_of_one_class_are_kept_apart(runs):
    larger = runs.assign(instance=runs["instance"].map({"R101": "R1_2_1", "R102": "R1_2_2"}))
    names = [row[0] for row in instance_table(pd.concat([runs, larger], ignore_index=True)).rows]
    assert names == ["R101", "R102", "Total R1", "R1_2_1", "R1_2_2", "Total R1_2", "Total"]


def test_a_sweeps_chart(runs):
    labels = runs["algorithm"].map({"a": "SA:hot=1", "b": "SA:hot=4"})
    swept = runs.assign(algorithm=labels, settings=labels, hot=runs["algorithm"].map({"a": 1, "b": 4}))
    (line,) = edfa.plots.sweep(swept).data
    assert (line.name, list(line.x), list(line.y)) == ("SA", [1, 4], pytest.approx([10.5, 15]))
    assert list(line.error_y.array) == pytest.approx([0.5, 10])
    same_runs_again = swept[swept["hot"] == 4].assign(algorithm="again")
    assert list(edfa.plots.sweep(pd.concat([swept, same_runs_again])).data[0].error_y.array) == pytest.approx([0.5, 10])


def runs_without_records(entries):
    """One run on one instance for each entry: its label, its settings, its swept columns and its distance."""
    rows = [
        {"algorithm": label, "settings": settings, "distance": distance} | swept
        for label, settings, swept, distance in entries
    ]
    return with_all_columns(pd.DataFrame(rows).assign(instance="x", vehicles=3), [])


def test_a_sweep_has_the_gaps_of_the_results_table():
    """The best run, and so the reference, comes from an algorithm that is not swept."""
    runs = runs_without_records(
        [("SA:hot=1", "SA:hot=1", {"hot": 1}, 110), ("SA:hot=4", "SA:hot=4", {"hot": 4}, 120), ("GA", "GA", {}, 100)]
    )
    (row,) = instance_table(runs).rows
    assert list(edfa.plots.sweep(runs).data[0].y) == [row[3], row[6]] == pytest.approx([10, 20])


def test_a_sweep_leaves_out_the_instances_that_the_results_table_leaves_out(runs):
    labels = runs["algorithm"].map({"a": "SA:hot=1", "b": "SA:hot=4"})
    swept = runs.assign(algorithm=labels, settings=labels, hot=runs["algorithm"].map({"a": 1, "b": 4}))
    only_on_r101 = runs[:1].assign(algorithm="GA", settings="GA")
    assert list(edfa.plots.sweep(pd.concat([swept, only_on_r101])).data[0].y) == pytest.approx([1, 30])


def test_an_entry_with_the_swept_settings_default_is_a_point_of_the_sweep():
    runs = runs_without_records(
        [
            ("FR-OF", "FR-OF:patience=0", {"good_share": 0}, 120),
            ("HR-OF:good_share=0.2", "HR-OF:good_share=0.2,patience=0", {"good_share": 0.2}, 110),
            ("HR-OF:good_share=0.5", "HR-OF:patience=0", {"good_share": 0.5}, 100),
        ]
    )
    (line,) = edfa.plots.sweep(runs).data
    assert (line.name, list(line.x)) == ("HR-OF", [0, 0.2, 0.5])


@pytest.mark.parametrize(("low", "high"), [(0.3, 0.3), (0.21, 0.9), (2.1, 11), (1e-4, 60), (1, 1e9)])
def test_a_log_axis_says_so_and_has_ticks(low, high):
    axis = log_axis("Seconds", low, high)
    assert axis["title"]["text"] == "Seconds (log scale)"
    assert 2 <= sum(axis["range"][0] <= math.log10(tick) <= axis["range"][1] for tick in axis["tickvals"]) <= 11


def test_a_damaged_curve_is_named(runs):
    with pytest.raises(edfa.InputError, match="The curve '1/2/3'"):
        edfa.plots.time_to_target(runs.assign(curve="1/2/3"))
