import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scikit_posthocs import posthoc_siegel_friedman
from scipy import stats as scipy_stats
from statsmodels.stats.multitest import multipletests

from edfa.cli import main
from edfa.experiments.publish import paper
from edfa.experiments.publish.summary_tables import analysis_tables
from edfa.experiments.results import read_results
from edfa.model.errors import InputError
from edfa.plots.ranks import cliques
from edfa.stats import analyse

NAMES = ["HR-OF", "HR-HD", "FR-OF", "FR-HD"]
# Made-up blocks whose mean ranks are those of the paper's Table 6.
TABLE_6 = {
    "vehicles": [[3, 1, 2, 4], [1.5, 1.5, 4, 3], [1.5, 1.5, 3, 4], [1, 2.5, 2.5, 4], [1, 3, 3, 3], [1, 2, 3.5, 3.5]],
    "distance": [[2, 1, 3, 4]] + [[1, 2, 3, 4]] * 5,
}


@pytest.mark.parametrize(("by", "p"), [("vehicles", 0.018996), ("distance", 0.000707)])
def test_the_papers_figures_follow_from_its_table_6(by, p):
    analysis = analyse(pd.DataFrame(TABLE_6[by], columns=NAMES))
    assert analysis.ranks == pytest.approx(paper.RANKS[by], abs=1e-3)
    assert analysis.friedman.statistic == pytest.approx(paper.FRIEDMAN[by])
    assert analysis.friedman.p == pytest.approx(p, abs=1e-6)
    for step in analysis.holm:
        assert (step.p, step.adjusted_p) == pytest.approx(paper.HOLM[by][step.algorithm], abs=1e-6)


def test_what_we_say_of_the_papers_tables_1_to_4():
    vehicles, distance = (
        analyse(pd.DataFrame({name: [row[k] for row in paper.RESULTS[name].values()] for name in NAMES}))
        for k in (1, 3)
    )
    assert list(vehicles.ranks.values()) == pytest.approx([1.417, 1.75, 3.167, 3.667], abs=1e-3)
    assert (vehicles.friedman.statistic, vehicles.friedman.corrected_statistic) == pytest.approx(
        (12.75, 14.434), abs=1e-3
    )
    assert (distance.friedman.statistic, distance.friedman.iman_davenport) == (18, None)


@pytest.mark.parametrize("seed", range(30))
def test_agrees_with_scipy_and_statsmodels(seed):
    rng = np.random.default_rng(seed)
    tied, k = seed % 2, rng.integers(3, 7)
    n = rng.choice([8, 30, 60]) if tied else rng.integers(5, 70)
    values = rng.integers(0, 9, (n, k)) if tied else rng.normal(np.arange(k) * 0.3, 1, (n, k))
    analysis = analyse(pd.DataFrame(values), control="0", pair=("0", "1"))
    theirs = scipy_stats.friedmanchisquare(*values.T)
    assert (analysis.friedman.corrected_statistic, analysis.friedman.corrected_p) == pytest.approx(tuple(theirs))
    ranks = scipy_stats.rankdata(values, axis=1).mean(axis=0)
    plain = 12 * n / (k * (k + 1)) * ((ranks**2).sum() - k * (k + 1) ** 2 / 4)
    f = (n - 1) * plain / (n * (k - 1) - plain)
    assert analysis.friedman.statistic == pytest.approx(plain)
    assert analysis.friedman.iman_davenport_p == pytest.approx(scipy_stats.f.sf(f, k - 1, (k - 1) * (n - 1)))
    raw = 2 * scipy_stats.norm.sf(abs(ranks[1:] - ranks[0]) / np.sqrt(k * (k + 1) / (6 * n)))
    rejected, adjusted, *_ = multipletests(raw, method="holm")
    steps = sorted(analysis.holm, key=lambda step: step.algorithm)
    assert [step.adjusted_p for step in steps] == pytest.approx(adjusted)
    assert [step.significant for step in steps] == rejected.tolist()
    theirs = scipy_stats.wilcoxon(values[:, 0], values[:, 1])
    assert (analysis.wilcoxon.statistic, analysis.wilcoxon.p) == pytest.approx(tuple(theirs))


def test_vehicles_outrank_distance_and_rounding_noise_is_a_tie():
    vehicles = pd.DataFrame({"a": [3, 4, 5], "b": [4, 4, 5]})
    distance = pd.DataFrame({"a": [900, 500, 100], "b": [100, 400, 100 + 1e-12]})
    analysis = analyse(vehicles, tiebreak=distance, pair=("a", "b"))
    assert analysis.ranks == {"a": 1.5, "b": 1.5}
    assert (analysis.wilcoxon.ties, analysis.wilcoxon.effect_size) == (1, pytest.approx(1 / 3))
    assert "does not show that the algorithms are equal" in analysis.verdicts["friedman"]


@pytest.mark.parametrize(
    ("table", "explanation"),
    [
        ({"a": [1, 2], "b": [1, 2]}, "tie on every problem"),
        ({"a": [1], "b": [2]}, "needs at least 2 algorithms"),
        ({"a": [1, 2]}, "needs at least 2 algorithms"),
        ({"a": [1, 2, None], "b": [2, 3, 4]}, "a result is missing: 2"),
        ({"a": [None, 1], "b": [2, None]}, "has 2 algorithms and 0 such problems"),
    ],
)
def test_degenerate_tables_are_explained_without_nan(table, explanation):
    analysis = analyse(pd.DataFrame(table))
    assert explanation in " ".join(analysis.notes)
    assert "nan" not in repr(analysis) + "".join(one.csv() for one in analysis_tables(analysis).values())


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        "problem,Mine,Büro\np1,1250.5,2\np2,3,4.25\n".encode(),
        'Results, March\r\n\r\nproblem,Mine,Büro,\r\np1,"1,250.5",2,\r\n,,,\r\np2,3,4.25,\r\nMean,1,1,'.encode(
            "utf-8-sig"
        ),
        "sep=;\nproblem;Mine;Büro\np1;1.250,5;2\np2;3;4,25\n".encode("cp1252"),
        "\tMine\tBüro\np1\t1 250,5\t2\np2\t3\t4,25\n".encode("utf-16"),
        "| problem | Mine | Büro |\n|---|---|---|\n| p1 | 1250.5 | 2 |\n| p2 | 3 | 4.25 |".encode(),
        workbook(
            [["Results"], [], [None, "problem", "Mine", "Büro"], [None, "p1", 1250.5, 2], [None, "p2", 3, "4.25"]]
        ),
    ],
    ids=range(6),
)
def test_a_table_reads_the_same_however_it_was_saved(data):
    assert read_results(data)[0].to_dict() == {"Mine": {"p1": 1250.5, "p2": 3}, "Büro": {"p1": 2, "p2": 4.25}}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p,a,b\nx,1,2\ny,3,4oo", "Row 3, column 'b': '4oo'"),
        ("p;a;b\nx;1,250;2\ny;3;4", "could be a decimal or have a thousands separator"),
        ("p,a,a\nx,1,2\ny,3,4", "needs a name of its own"),
        ("x,1,2\ny,3,4\nz,5,6", "needs a header"),
        ("", "Expected a header"),
    ],
)
def test_a_bad_table_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=message):
        read_results(text.encode())


def test_labels_stay_text_in_exports():
    table = analysis_tables(analyse(pd.DataFrame({"=cmd()": [1, 1], r"\input{x} 5%": [2, 2]})))["ranks"]
    assert "'=cmd(),1.0" in table.csv()
    assert r"\textbackslash{}input\{x\} 5\% & 2.000 \\" in table.latex()


def test_the_stats_command(tmp_path, capsys):
    pd.DataFrame(TABLE_6["distance"], columns=NAMES).to_csv(tmp_path / "ranks.csv")
    assert main(["stats", str(tmp_path / "ranks.csv"), "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert list(answer["ranks"]) == NAMES
    assert answer["friedman"]["statistic"] == pytest.approx(17)
    assert answer["holm"][0]["adjusted_p"] == pytest.approx(0.000432, abs=1e-6)
    assert main(["stats", str(tmp_path / "ranks.csv")]) == 0
    assert "HR-OF is significantly better than FR-HD and FR-OF" in capsys.readouterr().out


@pytest.mark.parametrize("seed", range(12))
def test_all_pairs_agree_with_scikit_posthocs_and_with_their_diagram(seed):
    rng = np.random.default_rng(seed)
    k, n = rng.integers(3, 9), rng.integers(14, 50)
    table = pd.DataFrame(rng.normal(np.arange(k) * 0.4, 1, (n, k)).round(seed % 3), columns=list("abcdefgh"[:k]))
    analysis, theirs = analyse(table, all_pairs=True), posthoc_siegel_friedman(table, p_adjust="holm")
    order, bars = sorted(analysis.ranks, key=analysis.ranks.get), cliques(analysis)
    assert len(analysis.pairs) == k * (k - 1) / 2
    for pair in analysis.pairs:
        assert pair.adjusted_p == pytest.approx(theirs.at[pair.first, pair.second])
        is_joined = any(first <= order.index(pair.first) and order.index(pair.second) <= last for first, last in bars)
        is_far = analysis.ranks[pair.second] - analysis.ranks[pair.first] >= analysis.critical_difference
        assert pair.significant == is_far == (not is_joined)


@pytest.mark.parametrize("seed", range(8))
def test_split_ties_agree_with_scipy(seed):
    values = np.random.default_rng(seed).integers(0, 5, (40, 2))
    ours = analyse(pd.DataFrame(values), pair=("0", "1"), ties="split").wilcoxon
    assert (ours.statistic, ours.p) == pytest.approx(tuple(scipy_stats.wilcoxon(*values.T, zero_method="zsplit")))
    assert abs(ours.effect_size) == pytest.approx(1 - 2 * ours.statistic / (40 * 41 / 2))


def test_the_verdict_says_what_became_of_the_ties():
    table = pd.DataFrame({"a": [0] * 56, "b": [1, 2, 3, 4, 5, 6] + [0] * 50})
    dropped, split = (analyse(table, ties=ties) for ties in ("drop", "split"))
    assert (round(dropped.wilcoxon.p, 3), round(split.wilcoxon.p, 2)) == (0.028, 0.15)
    assert (
        "The test left out 50 ties; counting half of them for each would give p = 0.15" in dropped.verdicts["wilcoxon"]
    )
    assert "not significant" in split.verdicts["wilcoxon"]
    assert "The test split 50 ties" in split.verdicts["wilcoxon"]
