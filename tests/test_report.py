"""`edfa report`, and LaTeX that compiles as it is."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from edfa.cli import main
from edfa.experiments.publish import paper, reproduction
from edfa.experiments.results import read_results
from edfa.experiments.results.runs import runs_csv, with_all_columns
from edfa.io import samples
from edfa.plots.style import figure_json
from edfa.report import images
from edfa.report.contents import contents_of
from tests.browser.harness import find_chromium, require

DOCS = Path(__file__).parent.parent / "docs"
ODD_LABELS = [
    "γ=0.9 Δ ≤ 5% & é_ß_ł",
    r"\input{x} $ # ~ ^ [a] -- <b>",
    "萤火虫 😀",
    "HR-OF:population=20,pool=smallest-routes,optimize_routes=both,gamma=0.95",
    "W" * 60,
]


def compiled(folder, name):
    """pdflatex's log, which must tell of no error and of nothing that is too wide or too high."""
    require(shutil.which("pdflatex"), "pdflatex")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name]
    log = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace").stdout
    assert re.findall(r"^!.*|Overfull.*|Float too large.*", log, re.MULTILINE) == []
    assert "Output written" in log


def made_up_runs(instances, labels, objective="vehicles"):
    index = pd.MultiIndex.from_product([instances, labels, [1, 2]], names=["instance", "algorithm", "seed"])
    rng, runs = np.random.default_rng(1), index.to_frame(index=False)
    figures = {"vehicles": rng.integers(90, 93, len(runs)), "distance": rng.uniform(4e4, 6e4, len(runs))}
    return with_all_columns(runs.assign(**figures, seconds=rng.uniform(1, 900, len(runs)), objective=objective), [])


def tables_of(runs):
    contents = contents_of(runs, None, "seconds", by=None, blocks="instances", control=None, pair=None)
    return [table for section in contents.sections for table in section.tables.values()]


@pytest.mark.parametrize("size", ["10pt", "12pt"])
def test_every_table_compiles_without_packages_and_fits_an_a4_page(size, tmp_path):
    papers = reproduction.paper_tables(made_up_runs(samples.solomon_names(), paper.VARIANTS))
    tables = papers + tables_of(made_up_runs(samples.members("R1_10") + samples.members("RC2_8"), ODD_LABELS))
    tables += tables_of(made_up_runs(samples.members("homberger")[:130], ODD_LABELS[:2], "distance"))
    body = "\n\\clearpage\n".join(table.latex() for table in tables)
    document = f"\\documentclass[a4paper,{size}]{{article}}\\begin{{document}}\n{body}\\end{{document}}"
    (tmp_path / "all.tex").write_text(document, encoding="ascii")
    compiled(tmp_path, "all.tex")


def test_latex_keeps_every_cell_and_each_note_and_numbers_no_table_twice():
    runs = made_up_runs(samples.solomon_names(), paper.VARIANTS)
    tables = reproduction.paper_tables(runs)
    assert r"\caption{Results of FR-HD, as in Table 1 of Osaba and others}" in tables[0].latex()
    assert "Friedman's statistic by vehicles" in tables[5].latex()
    for table in [*tables, tables_of(runs)[0]]:
        numbers = {cell for row in table.cells() for cell in row if re.fullmatch(r"[\d.]+", cell)}
        assert numbers <= set(re.findall(r"[\d.]+", table.latex()))


def test_the_method_and_the_verdicts_cut_no_list():
    instances, labels = [f"town {n}" for n in range(40)], [f"{'long name ' * 9}{n}" for n in range(12)]
    runs = made_up_runs(instances, labels)
    place = runs["algorithm"].map(labels.index)
    runs = runs.assign(seconds=1 + place, vehicles=90 + place, fleet=1, best_known_vehicles=9, best_known_distance=9)
    runs = runs.assign(seed=runs["seed"] + 10 * runs["instance"].map(instances.index))
    runs.loc[runs["instance"].isin(instances[:10]) & (place == 0), "distance"] = np.nan
    contents = contents_of(runs, None, "seconds", by=None, blocks="instances", control=None, pair=None)
    text = " ".join([contents.method, *contents.sections[1].paragraphs])
    assert not re.search(r"\d more|\.\.\.", text)
    assert f"and 12 s for {labels[-1]}." in contents.method


ODD_RUNS = {
    "one run": ["x,a,1,2,10,1,0,SA,1/0/2/10"],
    "one instance": ["x,a,1,2,10,1,9,SA,1/0/2/10", "x,b,1,2,11,1,9,GA,0/0/3/9 1/5/2/11"],
    "no distance at all": [
        "x,a,1,1,0,0,0,I1,0/0/1/0",
        "y,a,1,1,0,0,0,I1,0/0/1/0",
        "x,b,1,1,0,0,0,I1,0/0/1/0",
        "y,b,1,1,0,0,0,I1,0/0/1/0",
    ],
    "some failed": [
        "x,a,1,2,10,1,9,SA,1/0/2/10",
        "x,b,1,,,,,GA,",
        "y,a,1,2,10,1,9,SA,1/0/2/10",
        "y,b,1,3,9,1,9,GA,1/1/3/9",
        "y,c,1,,,,,I1,",
    ],
    "no times, and curves for one": [
        "x,a,1,2,10,,,SA,1/0/2/10",
        "x,b,1,2,9,,,GA,",
        "y,a,1,2,10,,,SA,1/0/2/10",
        "y,b,1,2,9,,,GA,",
    ],
    "numbers for names": [
        "1,0.5,1,2,10,1,9,SA,1/0/2/10",
        "1,0.9,1,2,9,1,9,SA,1/0/2/9",
        "2,0.5,1,2,8,1,9,SA,1/0/2/8",
        "2,0.9,2,2,9,1,9,SA,1/0/2/9",
    ],
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("objective", ["vehicles", "distance"])
@pytest.mark.parametrize("rows", ODD_RUNS.values(), ids=ODD_RUNS)
def test_odd_runs_give_a_whole_report(rows, objective):
    header = "objective,fleet,instance,algorithm,seed,vehicles,distance,seconds,successors,settings,curve"
    runs = read_results("\n".join([header, *(f"{objective},2,{row}" for row in rows)]).encode()).table
    for effort in ("seconds", "successors"):
        contents = contents_of(runs, None, effort, by=None, blocks=None, control=None, pair=None)
        texts = [contents.method, *(figure_json(picture.figure) for picture in contents.pictures)]
        texts += [table.latex() for section in contents.sections for table in section.tables.values()]
        assert not re.search(r"\b(nan|inf)\b", " ".join(texts))


def test_without_a_browser_the_rest_is_written(tmp_path, monkeypatch, capsys):
    def no_browser(_):
        raise images.NoBrowserError

    monkeypatch.setattr(images, "draw", no_browser)
    (tmp_path / "runs.csv").write_text(runs_csv(made_up_runs(["x", "y", "z"], ODD_LABELS)), encoding="utf-8")
    assert main(["report", str(tmp_path / "runs.csv"), "--out", str(tmp_path / "new" / "report")]) == 0
    assert "needs Chrome" in capsys.readouterr().err
    page = (tmp_path / "new/report/report.html").read_text(encoding="utf-8")
    assert "The machine was not recorded" in page
    assert "-- <b>" not in page
    compiled(tmp_path / "new/report", "report.tex")


def test_a_report_never_replaces_its_own_input(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(images, "draw", lambda _: {})
    source = tmp_path / "tables" / "results.csv"
    source.parent.mkdir()
    source.write_text(runs_csv(made_up_runs(["x", "y"], ["a", "b"])))
    assert main(["report", str(source), "--out", str(tmp_path)]) == 2
    assert "is one of the inputs" in capsys.readouterr().err
    assert source.read_text().startswith("instance,algorithm")


@pytest.mark.slow
def test_the_documented_commands_make_an_article(tmp_path, monkeypatch):
    require(find_chromium(), "Chromium")
    monkeypatch.chdir(tmp_path)
    block = re.search("```sh\n(.*?)```", (DOCS / "article.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    compare, report = (shlex.split(line)[1:] for line in block.replace("\\\n", "").splitlines())
    assert main([*compare, "--seconds", "0.2", "--runs", "2"]) == 0
    assert main(report) == 0
    method = Path("report/method.txt").read_text(encoding="utf-8")
    for words in ("seeds 1 and 2", "cut to one decimal", "0.2 seconds", "PyVRP 0.", " cores", "--rounding tenths"):
        assert words in method
    figures = list(Path("report/figures").glob("*.svg"))
    assert len(figures) == 9
    for figure in figures:
        assert "EDFA+" in "".join(ElementTree.parse(figure).getroot().itertext())
    compiled("report", "report.tex")
