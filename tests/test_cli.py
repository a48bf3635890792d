import json

import pytest

from edfa.cli import main
from tests.instances import SOLOMON_TEXT


def test_solve_then_check(tmp_path, capsys):
    plan = tmp_path / "plan.sol"
    assert main(["solve", "R101.25", "--algorithm", "fr-hd", "--seed", "3", "--json", "--out", str(plan)]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["instance"], answer["algorithm"], answer["seed"]) == ("R101.25", "FR-HD", 3)
    assert sorted(stop for route in answer["routes"] for stop in route) == sorted(map(str, range(1, 26)))
    assert main(["check", "R101.25", str(plan)]) == 0
    assert f"Feasible: {answer['vehicles']} vehicles, distance {answer['distance']:.2f}" in capsys.readouterr().out


def test_check_lists_violations(tmp_path, capsys):
    (tmp_path / "tiny.txt").write_text(SOLOMON_TEXT)
    (tmp_path / "plan.sol").write_text("Route #1: 2 3\n")
    assert main(["check", str(tmp_path / "tiny.txt"), str(tmp_path / "plan.sol")]) == 1
    assert "Stop 1 is not visited.\nVehicle 1 carries 11" in capsys.readouterr().out


def test_too_small_a_fleet_is_a_failure(capsys):
    assert main(["solve", "R101.25", "--vehicles", "2", "--generations", "1"]) == 1
    assert "No plan within the fleet of 2" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "R999"], "R999 is neither a file nor"),
        (["solve", "."], "Cannot read"),
        (["solve", "R101", "--algorithm", "x"], "no algorithm 'x'"),
        (["solve", "R101", "--capacity", "5"], "may serve it carries 5"),
        (["solve", "R101", "--out", "no/such/plan.sol"], "Cannot write"),
        (["check", "R101", "missing.sol"], "Cannot read missing.sol"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(arguments, message, capsys):
    assert main(arguments) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert not printed.out


def test_an_error_names_a_flag_only_if_the_command_has_it(tmp_path, capsys):
    (tmp_path / "table.csv").write_bytes(b"a,b\n\x81\x8d\x8f,\x90\x9d\n")
    for command, names_flag in (("solve", True), ("stats", False)):
        assert main([command, str(tmp_path / "table.csv")]) == 2
        message = capsys.readouterr().err
        assert "Save it as UTF-8" in message
        assert ("--encoding" in message) == names_flag
