"""Results tables as articles and scripts make them."""

import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest

from edfa import InputError, stats
from edfa.cli import main
from edfa.experiments.results import read_results

PROBLEMS = [f"i{number}" for number in range(7)]
ACO = [410.5, 388.2, 502.9, 611.4, 295.0, 733.6, 450.1]
TABU = [415.2, 391.7, 509.0, 640.3, 299.4, 735.1, 461.8]
EXPECTED = {"ACO": dict(zip(PROBLEMS, ACO, strict=True)), "Tabu": dict(zip(PROBLEMS, TABU, strict=True))}


def table(header, row, *below):
    lines = [
        row.format(p=p, a=a, t=t, n=25 * (k + 1)) for k, (p, a, t) in enumerate(zip(PROBLEMS, ACO, TABU, strict=True))
    ]
    return "\n".join([header, *lines, *below]).encode()


@pytest.mark.parametrize(
    "data",
    [
        table("solver,problem,seed,objective,seconds", "ACO,{p},1,{a},9\nTabu,{p},1,{t},3"),
        table("Aufgabe;Löser;Wert", "{p};ACO;{a}\n{p};Tabu;{t}"),
        table("problem,method,metric,value", "{p},ACO,cost,{a}\n{p},ACO,time,9\n{p},Tabu,cost,{t}\n{p},Tabu,time,1"),
        table("problem,run,ACO,Tabu", "{p},1,{a},{t}\n{p},2,{a},{t}"),
        table("problem,customers,Optimum,ACO,Tabu", "{p},{n},280,{a},{t}"),
        table("problem,Größe,ACO,Tabu", "{p},25,{a},{t}"),
        table("problem,ACO,gap (%),Tabu,gap (%)", "{p},{a},0.1,{t},0.4"),
        pd.DataFrame(EXPECTED).T.rename_axis("Algorithm").to_csv().encode(),
        table("problem,BKS,ACO,,Tabu,\n,,Best,Avg.,Best,Avg.", "{p},7,1,{a},1,{t}"),
        table("problem,ACO,Tabu", "{p},{a},{t}", "Average,484.5,493.2", "Avg. gap (%),0.4,2.2", "Times best,7,0"),
        table("problem,ACO,Tabu", "{p},{a} ± 3.1,{t} +/- 0.4"),
        table("problem,ACO,Tabu", "{p},**{a}** (3.1),{t} (0.4)"),
        table("problem,ACO mean,ACO sd,ACO time (s),Tabu mean,Tabu sd,Tabu time (s)", "{p},{a},3,9,{t},1,2"),
        table(",ACO,ACO,Tabu,Tabu\n,best,avg,best,avg\nproblem,,,,", "{p},1,{a},1,{t}"),
        table("problem,ACO,Tabu", "{p},{a},{t}", "Keskiarvo,484.5,493.2", "合計,3391.7,3452.5", "Hajonta,147.4,150.2"),
    ],
    ids=range(15),
)
def test_the_same_results_in_any_shape(data):
    assert read_results(data).table.to_dict() == EXPECTED


@pytest.mark.parametrize(
    "header", ["Instance,ACO_NV,ACO_TD,Tabu_NV,Tabu_TD", "Instance,ACO,,Tabu,\n,Vehicles,Distance,Vehicles,Distance"]
)
def test_vehicles_come_before_distance(header, tmp_path, capsys):
    (tmp_path / "table.csv").write_bytes(table(header, "{p},9,{a},8,{t}").replace(b"i0,9", b"i0,8"))
    assert main(["stats", str(tmp_path / "table.csv")]) == 0
    assert "Tabu wins 6, loses 1 and ties 0 against ACO" in capsys.readouterr().out
    assert main(["stats", str(tmp_path / "table.csv"), "--measure", "TD" if "TD" in header else "distance"]) == 0
    assert "ACO wins 7, loses 0" in capsys.readouterr().out


def test_the_user_chooses_the_algorithms_and_the_direction(tmp_path, capsys):
    (tmp_path / "table.csv").write_bytes(table("data,BKS,ACO score,Tabu score", "{p},{n},{a},{t}"))

    def verdicts(*flags):
        assert main(["stats", str(tmp_path / "table.csv"), "--json", *flags]) == 0
        printed = capsys.readouterr()
        return json.loads(printed.out)["verdicts"], printed.err

    found, said = verdicts()
    assert [verdict.endswith("Lower is better.") for verdict in found.values()] == [True] * 3
    assert "Not tested" in said
    assert "--higher-is-better" in said
    assert (
        verdicts("--higher-is-better")[0]["holm"]
        == "Tabu score is significantly better than ACO score. Higher is better."
    )
    assert "BKS wins 7" in verdicts("--algorithms", "bks", "ACO score")[0]["wilcoxon"]
    assert main(["stats", str(tmp_path / "table.csv"), "--algorithms", "GA"]) == 2


@pytest.mark.parametrize("text", ["k. A.", "n.d.", "timeout", "> 3600", "OOM (32 GB)", "inf", "?", "#NV", "#DIV/0!"])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("problem;ACO;Tabu", "{p};{a};{t}"),
        ("solver;problem;cost", "ACO;{p};{a}\nTabu;{p};{t}"),
        ("instance;algorithm;vehicles;distance", "{p};ACO;3;{a}\n{p};Tabu;3;{t}"),
    ],
    ids=["wide", "long", "runs"],
)
def test_words_in_place_of_a_result_are_read_like_an_empty_cell_and_named(header, row, text):
    worded, empty = (read_results(table(header, row).replace(b"509.0", cell.encode())) for cell in (text, ""))
    pd.testing.assert_frame_equal(worded.table, empty.table)
    assert stats.analyse(worded.table).blocks == 6
    assert f"('{text}'). Such a cell counts as empty." in " ".join(worded.notes)


@pytest.mark.parametrize("first", ["i9,k. A.,k. A.", "i9,timeout,OOM", "berlin,k. A.,k. A.", "i9,n/a,n/a"])
def test_a_first_problem_without_results_is_not_taken_for_the_header(first):
    results = read_results(table(f"problem,ACO,Tabu\n{first}", "{p},{a},{t}"))
    assert results.table.dropna().to_dict() == EXPECTED
    assert results.table.index[0] == first.partition(",")[0]


def test_words_in_a_dataframe_leave_out_one_problem_and_a_mistyped_number_is_named():
    wide = pd.DataFrame(EXPECTED).astype(object)
    wide.loc["i2", "Tabu"] = "k. A."
    runs = wide.rename_axis("instance").reset_index().melt("instance", var_name="algorithm", value_name="distance")
    for results in (wide, runs.assign(vehicles=3)):
        assert "Left out, since a result is missing: i2." in stats.analyse(results).notes
    wide.loc["i2", "Tabu"] = "5o9"
    with pytest.raises(InputError, match="Row i2, column 'Tabu': '5o9' is not a number"):
        stats.analyse(wide)


def test_a_workbooks_error_counts_as_empty_but_a_formula_without_a_value_is_refused():
    def workbook_with(cell):
        book, file = openpyxl.Workbook(), io.BytesIO()
        for row in (["problem", "a", "b"], ["x", 1, 2], ["y", 3, cell], ["z", 5, 6]):
            book.active.append(row)
        book.save(file)
        return file.getvalue()

    assert list(read_results(workbook_with("#DIV/0!")).table.dropna().index) == ["x", "z"]
    with pytest.raises(InputError, match=r"Row 3, column 'b'.*formula"):
        read_results(workbook_with("=1+1"))


def test_higher_is_better_mirrors_the_ranks():
    results = pd.DataFrame({"a": [1, 2, 3], "b": [2, 3, 1], "c": [5, 5, 5]})
    assert stats.analyse(results, higher_is_better=True).ranks == stats.analyse(-results).ranks


def test_algorithms_may_be_numbered():
    results = read_results(b"Case,1,2,3\nfirst,0.5,0.7,0.6\nsecond,1.5,1.7,1.6\n").table
    assert stats.analyse(results).ranks == {"1": 1, "2": 3, "3": 2}
    assert list(read_results(b"Probe,10,20\nS1,5,7\nS2,6,9\n").table) == ["10", "20"]


@pytest.mark.parametrize("decimals", [0, 1, 3])
def test_no_problem_is_taken_for_a_summary_by_chance(decimals):
    rng = np.random.default_rng(decimals)
    for _ in range(150):
        rows, columns = rng.integers(4, 12), rng.integers(2, 5)
        names = ["".join(rng.choice(list("abcdefgh"), 6)) for _ in range(rows)]
        values = rng.uniform(1, 4, (rows, columns)).round(decimals)
        text = pd.DataFrame(values, names, [f"A{k}" for k in range(columns)]).to_csv(float_format=f"%.{decimals}f")
        assert len(read_results(text.encode()).table) == rows, text


def test_a_name_in_another_case_is_the_same_algorithm():
    results = read_results(b"method,problem,cost\nACO,a,1\nTabu,a,2\naco,b,3\nTabu,b,4\n")
    assert (results.algorithms, results.notes[0]) == (["ACO", "Tabu"], "Taken as the same: 'aco' is 'ACO'.")


@pytest.mark.parametrize("title", ["MetricName", "what"])
def test_the_measures_of_a_long_table_are_not_averaged_as_runs(title):
    rows = "{p},ACO,distance,{a}\n{p},ACO,seconds,90\n{p},Tabu,distance,{t}\n{p},Tabu,seconds,2"
    assert read_results(table(f"instance,algorithm,{title},value", rows)).table.to_dict() == EXPECTED


def test_a_capacity_and_a_bound_beside_groups_of_columns_are_no_algorithms():
    results = read_results(table(",,,ACO,,Tabu,\nInstance,Q,LB D,K,D,K,D", "{p},150,280,4,{a},4,{t}"))
    assert (results.algorithms, results.tiebreak.to_dict()) == (["ACO", "Tabu"], EXPECTED)


def test_a_list_within_a_cell_does_not_split_the_table():
    assert read_results(table("instance,ACO,Tabu,seeds", "{p},{a},{t},3;4;5;6")).table.to_dict() == EXPECTED


@pytest.mark.parametrize(("first", "measure"), [("Vehículos", None), ("Véhicules", None), ("Late", "late, then km")])
def test_two_measures_are_ranked_one_after_the_other(first, measure):
    results = read_results(table(f",ACO,,Tabu,\nInstance,{first},km,{first},km", "{p},5,{a},4,{t}"), measure=measure)
    assert (set(results.table["Tabu"]), results.tiebreak.to_dict()) == ({4}, EXPECTED)
