"""Results tables as articles and scripts make them."""

import io
import json
import re
import shlex

import numpy as np
import openpyxl
import pandas as pd
import pytest

from edfa import InputError, stats
from edfa.cli import main
from edfa.experiments.publish.instance_table import instance_table
from edfa.experiments.results import read_results
from edfa.experiments.results.runs import runs_csv, runs_workbook
from edfa.io.parse.workbook import Workbook
from edfa.io.write.workbook import workbook_bytes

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
        table("problem,method,metric,value", "{p},ACO,cost,{a}\n{p},Tabu,cost,{t}"),
        table("id,class,problem,n,method,cost", "{n},x,{p},{n},ACO,{a}\n9{n},x,{p},{n},Tabu,{t}"),
        table("problem,method,Durchgang,cost", "{p},ACO,1,{a}\n{p},ACO,2,{a}\n{p},Tabu,1,{t}\n{p},Tabu,2,{t}"),
        table("name,instance,cost", "ACO,{p},{a}\nTabu,{p},{t}"),
        table("Algorithm,Instance,Run,Cost\n,,-,km", "ACO,{p},1,{a}\nACO,{p},2,{a}\nTabu,{p},1,{t}\nTabu,{p},2,{t}"),
        table("problem,run,ACO,Tabu", "{p},1,{a},{t}\n{p},2,{a},{t}"),
        table("problem,customers,Optimum,ACO,Tabu", "{p},{n},280,{a},{t}"),
        table("problem,Q,LB cost,ACO,Tabu", "{p},200,280,{a},{t}"),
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
    ids=range(19),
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

    found, said = verdicts("--lower-is-better")
    assert [verdict.endswith("Lower is better.") for verdict in found.values()] == [True] * 3
    assert "Not tested: the column 'BKS'." in said
    assert (
        verdicts("--higher-is-better")[0]["holm"]
        == "Tabu score is significantly better than ACO score. Higher is better."
    )
    assert "BKS wins 7" in verdicts("--lower-is-better", "--algorithms", "bks", "ACO score")[0]["wilcoxon"]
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
        assert "Left out because a result is missing: i2." in stats.analyse(results).notes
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
    assert list(results.table) == ["ACO", "Tabu"]
    assert "Taken as the same: 'aco' is 'ACO'." in results.notes


def test_a_capacity_and_a_bound_beside_groups_of_columns_are_no_algorithms():
    results = read_results(table(",,,ACO,,Tabu,\nInstance,Q,LB D,K,D,K,D", "{p},150,280,4,{a},4,{t}"))
    assert (list(results.table), results.tiebreak.to_dict()) == (["ACO", "Tabu"], EXPECTED)


def test_a_list_within_a_cell_does_not_split_the_table():
    assert read_results(table("instance,ACO,Tabu,seeds", "{p},{a},{t},3;4;5;6")).table.to_dict() == EXPECTED


@pytest.mark.parametrize(("first", "measure"), [("Vehículos", None), ("Véhicules", None), ("Late", "late, then km")])
def test_two_measures_are_ranked_one_after_the_other(first, measure):
    results = read_results(table(f",ACO,,Tabu,\nInstance,{first},km,{first},km", "{p},5,{a},4,{t}"), measure=measure)
    assert (set(results.table["Tabu"]), results.tiebreak.to_dict()) == ({4}, EXPECTED)


def book_of(hidden_row=None, **sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, data in sheets.items():
        sheet = book.create_sheet(name)
        for line in data.decode().splitlines():
            sheet.append(line.split(","))
        if hidden_row:
            sheet.row_dimensions[hidden_row].hidden = True
    book.save(file)
    return file.getvalue()


PLAIN = table("problem,ACO,Tabu", "{p},{a},{t}")
LISTED = "{p},ACO,distance,{a}\n{p},ACO,seconds,90\n{p},Tabu,distance,{t}\n{p},Tabu,seconds,2"
FOREIGN = LISTED.replace("distance", "Strecke").replace("seconds", "Dauer")
# Each table, and the flags that the command proposes for it.
DOUBTFUL = {
    "a column of measures": (table("Instance,Algorithm,MetricName,MetricValue", LISTED), "--measure distance"),
    "measures under any title": (table("instance,algorithm,what,value", LISTED), "--measure distance"),
    "measures in any language": (table("Instanz,Verfahren,Größe,Wert", FOREIGN), "--measure Strecke"),
    "measures in a wide table": (table("problem,what,ACO,Tabu", "{p},cost,{a},{t}\n{p},time,9,1"), "--measure cost"),
    "two main results": (table("problem,ACO_cost,ACO_late,Tabu_cost,Tabu_late", "{p},{a},3,{t},1"), "--measure cost"),
    "a measure that one lacks": (table("problem,ACO_NV,ACO_TD,Tabu_TD", "{p},3,{a},{t}"), "--measure TD"),
    "a size": (table("problem,Größe,ACO,Tabu", "{p},25,{a},{t}"), "--algorithms ACO Tabu"),
    "a capacity": (table("problem,Ladung,ACO,Tabu", "{p},400,{a},{t}"), "--algorithms ACO Tabu"),
    "a bound beside means": (
        table(",,ACO,,Tabu,\nproblem,Grenze,Best,Avg,Best,Avg", "{p},{n},1,{a},1,{t}"),
        "--algorithms ACO Tabu",
    ),
    "measures within titles": (
        table("problem,ACO_Strecke,ACO_Touren,Tabu_Strecke,Tabu_Touren", "{p},{a},3,{t},4"),
        "--measure Strecke",
    ),
    "an odd last row": (PLAIN + b"\nBestwert,295.0,299.4", "--leave-out 9"),
    "a row without a name": (PLAIN + b"\n,1.5,2.5", "--leave-out 9"),
    "a hidden row": (book_of(9, One=PLAIN + b"\ni9,5,1"), "--leave-out 9"),
    "two sheets": (book_of(New=PLAIN, Old=PLAIN[:-30]), "--sheet New"),
    "repeated names": (table("problem,ACO,Tabu", "{p},{a},{t}\n{p},{a},{t}"), "--repeated runs"),
    "models in rows": (pd.DataFrame(EXPECTED).T.rename_axis("Model").to_csv().encode(), "--columns Model=algorithm"),
    "two at once": (
        table("problem,Größe,ACO,Tabu", "{p},25,{a},{t}", "Bestwert,25,295.0,299.4"),
        "--leave-out 9 --algorithms ACO Tabu",
    ),
}


@pytest.fixture
def command(tmp_path, capsys):
    """Runs `edfa stats --json` on a table. Returns its analysis, or its message if the exit status is 2."""

    def run(data, *flags):
        (tmp_path / "table").write_bytes(data)
        status = main(["stats", str(tmp_path / "table"), "--json", *flags])
        printed = capsys.readouterr()
        return printed.err if status == 2 else json.loads(printed.out)

    return run


@pytest.mark.parametrize(("data", "flags"), DOUBTFUL.values(), ids=DOUBTFUL)
def test_one_message_has_all_the_flags_that_settle_a_doubtful_table(data, flags, command):
    assert " ".join(re.findall("The likely answer is: (.*)", command(data))) == flags
    assert command(data, *shlex.split(flags)) == command(PLAIN)


def test_in_python_a_question_names_the_argument():
    data = table("problem;Größe;ACO score;Tabu score", "{p};2;{n},250;{n},500")
    with pytest.raises(InputError, match=r"(?s)algorithms=\['ACO score'.*higher_is_better=True.*decimal=','") as asked:
        read_results(data)
    assert "--" not in str(asked.value)


def test_an_unlikely_answer_is_honoured_too(command):
    assert command(DOUBTFUL["a column of measures"][0], "--measure", "seconds")["ranks"] == {"Tabu": 1, "ACO": 2}
    assert command(DOUBTFUL["an odd last row"][0], "--leave-out", "none")["blocks"] == 8
    assert command(DOUBTFUL["repeated names"][0], "--repeated", "problems")["blocks"] == 14
    assert "Größe" in command(DOUBTFUL["a size"][0], "--columns", "Größe=result")["ranks"]
    assert list(command(DOUBTFUL["models in rows"][0], "--columns", "Model=problem")["ranks"]) == PROBLEMS


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--columns Ants=result", "no column 'Ants'"),
        ("--columns ACO=winner", "the role is problem, algorithm"),
        ("--leave-out 40", "Row 40 cannot be left out"),
        ("--leave-out last", "numbers of rows"),
        ("--sheet Two", "no visible sheet 'Two'"),
        ("--measure gap", "no measure 'gap'"),
    ],
)
def test_an_answer_that_does_not_fit_the_table_is_refused(flags, message, command):
    assert message in command(PLAIN, *flags.split())


@pytest.mark.parametrize(
    "header", ["problem,method,population,cost", "instance,algorithm,population,distance,vehicles"]
)
def test_variants_of_an_algorithm_are_not_averaged_as_runs(header, command):
    rows = "{p},ACO,50,{a}\n{p},ACO,80,1{a}\n{p},Tabu,50,{t}\n{p},Tabu,80,1{t}\n"
    data = table(header, rows.replace("\n", ",4\n") if "vehicles" in header else rows)
    assert "--columns population=algorithm" in command(data)
    ranks = command(data, "--columns", "population=algorithm")["ranks"]
    assert ranks == {"ACO 50": 1, "Tabu 50": 2, "ACO 80": 3, "Tabu 80": 4}


def test_a_single_column_stands_for_a_mean_but_not_for_a_time():
    data = table("problem,CPLEX,ACO avg,ACO time,Tabu avg,Tabu time", "{p},{n},{a},9,{t},3")
    assert read_results(data).table.loc["i0"].to_dict() == {"CPLEX": 25, "ACO": ACO[0], "Tabu": TABU[0]}
    assert read_results(data, measure="time").table.loc["i0"].to_dict() == {"ACO": 9, "Tabu": 3}
    with pytest.raises(InputError, match="lacks the chosen measure for CPLEX"):
        read_results(data, measure="time", algorithms=["CPLEX", "ACO"])


def test_a_size_tells_problems_of_one_name_apart():
    results = read_results(table("function,dim,ACO,Tabu", "{p},10,{a},{t}\n{p},30,1{a},1{t}")).table
    assert (len(results), results.at["i0 30", "ACO"]) == (14, 1410.5)


def test_a_sheet_of_remarks_is_not_asked_about():
    remarks = b"\n".join(b"remark,written by,checked by,state" for _ in range(20))
    assert read_results(book_of(Remarks=remarks, Results=PLAIN)).table.to_dict() == EXPECTED


def test_an_accuracy_is_better_when_higher_and_a_time_breaks_its_ties_when_lower(command):
    plain = command(table("data,ACO accuracy,Tabu accuracy", "{p},{a},{t}"))
    assert plain["ranks"] == {"Tabu accuracy": 1, "ACO accuracy": 2}
    assert all(verdict.endswith("Higher is better.") for verdict in plain["verdicts"].values())
    tied = table("data,ACO accuracy,ACO time,Tabu accuracy,Tabu time", "{p},0.9,{a},0.9,{t}")
    assert command(tied, "--measure", "accuracy, then time")["ranks"] == {"ACO": 1, "Tabu": 2}


@pytest.mark.parametrize("seeds", [1, 2])
@pytest.mark.parametrize("objective", ["vehicles", "distance"])
def test_our_own_exports_ask_nothing(objective, seeds):
    lines = [
        f"{name},{algorithm},{seed},{vehicles},{distance + seed + 7.25 * k},{objective},none"
        for k, name in enumerate(["C101", "C102", "R101", "R102", "RC101"])
        for algorithm, vehicles, distance in (("EDFA+", 20, 1900.12), ("HR-OF:gamma=0.5", 21, 1800.34))
        for seed in range(seeds)
    ]
    runs = read_results("\n".join(["instance,algorithm,seed,vehicles,distance,objective,rounding", *lines]).encode())[0]
    for data in (runs_csv(runs).encode(), runs_workbook(runs)):
        assert stats.analyse(read_results(data).table).ranks == stats.analyse(runs).ranks
    analysis = read_results(instance_table(runs).csv().encode()).analyse()
    assert (analysis.blocks, analysis.ranks) == (5, stats.analyse(runs).ranks)


def test_the_settings_of_runs_name_no_problem_and_no_measure():
    header = "instance,algorithm,seed,vehicles,distance,budget,size,method"
    results = read_results(table(header, "{p},mean,1,3,{a},5 seconds,10,x\n{p},avg-2,1,3,{t},9 generations,20,y"))
    assert (results.mapping.layout, results.notes) == ("runs", [])
    assert stats.analyse(results.table).ranks == {"mean": 1, "avg-2": 2}


def test_a_report_does_not_ask_about_a_table_that_it_cannot_use(tmp_path, capsys):
    (tmp_path / "table.csv").write_bytes(DOUBTFUL["a column of measures"][0])
    assert main(["report", str(tmp_path / "table.csv"), "--out", str(tmp_path / "report")]) == 2
    assert "use edfa stats" in capsys.readouterr().err


def test_labels_of_runs_may_differ_only_in_case():
    runs = read_results(
        table("instance,algorithm,vehicles,distance,settings", "{p},sa,3,{a},I1\n{p},SA,3,{t},SA")
    ).table
    assert stats.analyse(runs).ranks == {"sa": 1, "SA": 2}


def test_a_workbook_is_opened_once_however_many_sheets_are_searched(monkeypatch):
    opened = []
    monkeypatch.setattr("edfa.io.parse.grid.Workbook", lambda *given: opened.append(1) or Workbook(*given))
    results = [["Instance", "GA", "SA"], ["R101", 1.5, 2.5], ["R102", 2.5, 3.5]]
    data = workbook_bytes({"Notes": [["Made in May"]] * 20, "Empty": [["x"]], "Results": results})
    assert (list(read_results(data).table), len(opened)) == (["GA", "SA"], 1)
