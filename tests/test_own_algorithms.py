"""A researcher's own algorithm: from a plain file, in a notebook, and tuned."""

import json
import re
import runpy
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from nbclient import NotebookClient

import edfa
from edfa.algorithms import registry
from edfa.cli import main
from edfa.experiments.run.fingerprint import own_source

DOCS = Path(__file__).parent.parent / "docs"


def example(page, number=0):
    return re.findall("```python\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)[number]


@pytest.fixture
def climbers(tmp_path):
    (tmp_path / "climbers.py").write_text(example("own-algorithm.md"))
    yield tmp_path / "climbers.py"
    registry.entries.cache_clear()


def test_the_command_line_takes_a_plain_file(climbers, tmp_path, capsys):
    limits = ["--generations", "3"]
    assert main(["solve", "R101.25", "--algorithm", f"{climbers}:kicks=5", *limits, "--json"]) == 0
    solved = json.loads(capsys.readouterr().out)
    entries = [f"mine={climbers}:Climbers:kicks=2/5", "I1"]
    out = tmp_path / "runs.csv"
    assert (
        main(["compare", "--instances", "R101.25", "--algorithms", *entries, "--runs", "1", *limits, "--out", str(out)])
        == 0
    )
    row = pd.read_csv(out).iloc[1]
    assert (row["algorithm"], row["kicks"], row["distance"]) == ("mine kicks=5", 5, pytest.approx(solved["distance"]))


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("x = 1\ny = x / 0", "line 2: ZeroDivisionError"),
        ("def f(:", "SyntaxError"),
        ("from edfa import Firefly", "defines no subclass"),
        ("import edfa\nclass A(edfa.Algorithm): ...\nclass B(A): ...", "has A and B. Choose so"),
        ("import edfa\nclass SA(edfa.Algorithm): ...", "another algorithm called SA"),
    ],
)
def test_a_file_that_cannot_be_used_is_explained(climbers, code, message, capsys):
    climbers.write_text(code)
    assert main(["solve", "R101.25", "--algorithm", str(climbers)]) == 2
    assert message in capsys.readouterr().err


def test_only_the_command_line_runs_a_file(climbers):
    """The dashboard's entries go through `resolve`."""
    with pytest.raises(edfa.SettingError, match="Only the command line runs"):
        registry.resolve(str(climbers))


def test_an_edit_to_a_helper_in_a_script_is_a_new_algorithm(tmp_path):
    def source(kicks, factor, title):
        code = f"import edfa\nKICKS = {kicks}\ntitle = {title!r}\n"
        code += f"def helper():\n  return [KICKS * {factor} for _ in 'a']\n"
        code += "class Mine(edfa.Algorithm):\n  def search(self, run):\n    yield helper()\n"
        (tmp_path / "script.py").write_text(code)
        return own_source(runpy.run_path(str(tmp_path / "script.py"), run_name="__main__")["Mine"]())

    assert source(1, 2, "one") == source(1, 2, "another")
    assert len({source(1, 2, ""), source(3, 2, ""), source(1, 3, "")}) == 3


def test_a_result_displays_itself_and_every_figure_of_it_is_plotly(read):
    result = edfa.solve(read("id,x,y,demand\n0,0,0,0\n<i>,1,1,1\nb,2,0,1", capacity=1, vehicles=1), "I1")
    assert "2 vehicles, distance 6.83" in result._repr_html_()
    assert result._repr_html_().count("<polyline") == 2
    assert "Warning: No plan within the fleet" in result._repr_html_()
    for draw in (edfa.plots.routes, edfa.plots.timeline):
        assert "needs 2 vehicles, but the fleet has 1" in draw(result).layout.title.text
    assert edfa.plots.convergence(result).data[0].y[-1] == result.best.distance


@pytest.mark.slow
def test_the_documented_tuning(tmp_path):
    code = example("article.md", 1)
    assert len(code.splitlines()) <= 20
    names = {}
    exec(code, names)
    assert set(names["study"].best_params) == {"hot", "cold"}
    assert names["runs"]["seed"].min() == 101
    assert names["runs"]["error"].eq("").all()


@pytest.mark.slow
def test_the_example_notebook(tmp_path):
    notebook = nbformat.read(DOCS / "example.ipynb", 4)
    client = NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}})
    client.execute()
    shown = [kind for cell in notebook.cells for output in cell.get("outputs", []) for kind in output.get("data", {})]
    assert shown.count("application/vnd.plotly.v1+json") >= 4
    assert "is significantly better than HR-OF" in json.dumps(notebook)
