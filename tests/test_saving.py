"""A plan is never lost on its way out, and no file of the user's is harmed."""

import errno
import os
import subprocess
import sys

import openpyxl
import pytest

import edfa
from edfa.cli import main

STOPS = "name,x,y\ndepot,0,0\nKraków Główny,6,8\n"


@pytest.fixture
def stops(tmp_path):
    (tmp_path / "stops.csv").write_text(STOPS, encoding="utf-8")
    return tmp_path / "stops.csv"


def command(stops, **options):
    arguments = ["solve", stops, "--algorithm", "I1", "--out", stops.with_name("plan.sol")]
    return subprocess.run([sys.executable, "-m", "edfa", *arguments], check=False, **options)


def test_a_terminal_that_lacks_a_letter(stops):
    done = command(stops, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True)
    assert (done.returncode, b"distance 20.00" in done.stdout) == (0, True)
    assert stops.with_name("plan.sol").read_text() == "Route #1: 1\nCost: 20.0000\n"


@pytest.mark.skipif(os.name != "posix", reason="needs a pipe whose reader is gone")
def test_a_closed_pipe(stops):
    reader, writer = os.pipe()
    os.close(reader)
    command(stops, stdout=writer, stderr=writer, env=os.environ | {"PYTHONUNBUFFERED": "1"})
    os.close(writer)
    assert stops.with_name("plan.sol").exists()


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on a file's size")
def test_a_full_disk_leaves_the_previous_file_and_prints_the_plan(stops):
    import resource

    edfa.solve(edfa.load(stops), "I1")  # so that the kernels need not be saved under the limit
    stops.with_name("plan.sol").write_text("yesterday's plan")
    done = command(stops, capture_output=True, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9, 9)))
    assert (done.returncode, os.strerror(errno.EFBIG) in done.stderr.decode()) == (2, True)
    assert b"distance 20.00" in done.stdout
    assert stops.with_name("plan.sol").read_text() == "yesterday's plan"
    assert sorted(path.name for path in stops.parent.iterdir()) == ["plan.sol", "stops.csv"]


@pytest.mark.skipif(os.name != "posix", reason="needs links and permissions")
def test_a_replaced_file_keeps_its_link_and_its_permissions(stops):
    plan, link = stops.with_name("plan.sol"), stops.with_name("latest.sol")
    plan.touch(0o600)
    link.symlink_to(plan)
    edfa.solve(edfa.load(stops), "I1").save(link)
    assert (link.is_symlink(), plan.stat().st_mode & 0o777, plan.read_text()[:5]) == (True, 0o600, "Route")


def test_no_input_is_written_over(stops, capsys):
    matrix, plan = stops.with_name("matrix.csv"), stops.with_name("old.sol")
    matrix.write_text("0,3\n3,0\n")
    plan.write_text("Route #1: 1\n")
    before = {path: path.read_bytes() for path in (stops, matrix, plan)}
    for path in before:
        out = os.path.join(path.parent, ".", path.name)
        assert main(["solve", str(stops), "--matrix", str(matrix), "--start-from", str(plan), "--out", out]) == 2
        assert "one of the inputs" in capsys.readouterr().err
    assert main(["compare", "--instances", str(stops), "--algorithms", "I1", "--out", str(stops)]) == 2
    with pytest.raises(edfa.InputError, match="one of the inputs"):
        edfa.solve(edfa.load(stops), "I1").save(stops)
    assert {path: path.read_bytes() for path in before} == before


@pytest.mark.parametrize("ending", [".svg", ".ods", ".kml", ".docx", ".xslx", ".plan", ""])
def test_an_unknown_ending_is_refused(stops, ending, capsys, monkeypatch):
    monkeypatch.setattr("edfa.cli.locate.look_up_addresses", None)  # The refusal comes before any address is looked up.
    out = ["--out", str(stops.with_suffix(ending))]
    assert (
        main(["solve", str(stops), *out]) == main(["compare", "--instances", "R101", "--algorithms", "I1", *out]) == 2
    )
    assert main(["locate", str(stops), "--geocoder", "unused", *out]) == 2
    messages = capsys.readouterr().err
    assert messages.count(f"cannot be saved as {ending}" if ending else "without an ending") == 3
    assert ".sol, .txt, .csv, .xlsx, .html, .geojson, .gpx, .json." in messages
    with pytest.raises(edfa.InputError, match="Choose from"):
        edfa.solve(edfa.load(stops), "I1").save(stops.with_suffix(ending))
    assert list(stops.parent.iterdir()) == [stops]


@pytest.mark.skipif(os.name != "posix", reason="needs /dev/stdout")
def test_standard_output_needs_no_ending(stops):
    arguments = [sys.executable, "-m", "edfa", "solve", stops, "--algorithm", "I1", "--out", "/dev/stdout"]
    assert b"Route #1: 1\nCost: 20.0000\n" in subprocess.run(arguments, check=True, capture_output=True).stdout


def test_runs_are_saved_as_a_real_workbook(stops):
    out = stops.with_name("runs.xlsx")
    assert main(["compare", "--instances", str(stops), "--algorithms", "I1", "--runs", "1", "--out", str(out)]) == 0
    header, row = openpyxl.load_workbook(out)["Runs"].values
    assert row[header.index("distance")] == 20


def test_names_with_spaces_can_be_told_apart(tmp_path, capsys):
    (tmp_path / "stops.csv").write_text("name,x,y,closes\ndepot,0,0,\nElm Row,1,0,1\nElm Row 4,2,0,2\n4,3,0,3\n")
    assert main(["solve", str(tmp_path / "stops.csv"), "--generations", "2"]) == 0
    assert 'Vehicle 1: "Elm Row" "Elm Row 4" 4\n' in capsys.readouterr().out
