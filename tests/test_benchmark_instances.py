"""Benchmark instances by name: their classes, their two conventions, and their download."""

import hashlib
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

import edfa
from edfa.algorithms.rivals.pyvrp_peer import _problem_data
from edfa.cli import main
from edfa.io import downloads, records, samples
from edfa.io.bundle import SAMPLES
from edfa.io.records import best_known, records_by_name
from tests.instances import SOLOMON_TEXT


def test_a_class_has_a_size():
    names = ["R101", "r1_2_1", "R1_10_10", "RC208.25", "harbour"]
    assert list(map(samples.class_of, names)) == ["R1", "R1_2", "R1_10", "RC2.25", "harbour"]
    groups = ["solomon", "Solomon-50", "homberger", "homberger-400", "r1", "R1_6", "C1.25", "R101"]
    assert [len(samples.members(group)) for group in groups] == [56, 56, 300, 60, 12, 10, 9, 0]


@pytest.mark.slow
def test_every_bundled_instance_has_the_records_of_both_conventions():
    for name in filter(samples.is_bundled, samples.sizes()):
        exact, cut = edfa.load(name), edfa.load(name, rounding="tenths")
        assert exact.customers == samples.sizes()[name]
        assert best_known(exact) == records_by_name().get(name)
        assert best_known(cut, "distance") == records_by_name("distance", "tenths")[name]
        assert best_known(cut) is best_known(exact, "distance") is None
    assert len(records_by_name()) == 356
    assert records_by_name("distance", "none") == records_by_name("vehicles", "tenths") == {}
    assert records_by_name()["RC1_10_1"] == (90, 45830.62)
    assert records_by_name("distance", "tenths")["R101"] == (None, 1637.7)


def test_the_optimum_under_dimacs_rule_is_reached_and_shown(capsys):
    assert main(["solve", "R101.25", "--objective", "distance", "--rounding", "tenths", "--successors", "20000"]) == 0
    printed = capsys.readouterr().out
    assert "8 vehicles, distance 617.10" in printed
    assert "Best known: distance 617.10." in printed


def test_pyvrp_is_given_tenths_exactly():
    instance = edfa.load("R101", rounding="tenths")
    assert (_problem_data(instance).duration_matrix(0) == (instance.travel_time * 1000).round()).all()


@pytest.mark.parametrize(
    ("closes", "cost", "status", "hint"),
    [
        (1.4, "Cost 2.8", 1, "has its stated cost of 2.8. Give --rounding tenths"),
        (1.4, "", 1, "it is feasible. Give --rounding tenths"),
        (9, "Cost 2", 0, "Give --rounding nearest"),
        (9, "Cost 2.83", 0, None),
        (1.4, "Cost 77", 1, None),
        (0.5, "", 1, None),
    ],
)
def test_check_hints_at_the_rounding_of_a_published_plan(closes, cost, status, hint, tmp_path, capsys):
    """The one customer is the square root of 2 away."""
    (tmp_path / "one.txt").write_text(SOLOMON_TEXT.split("    1 ")[0] + f"1 1 1 1 0 {closes} 0\n")
    (tmp_path / "one.sol").write_text(f"Route #1: 1\n{cost}\n")
    assert main(["check", str(tmp_path / "one.txt"), str(tmp_path / "one.sol")]) == status
    said = capsys.readouterr().err
    assert hint in said if hint else "--rounding" not in said


@pytest.fixture
def mirror(tmp_path, monkeypatch, read):
    """A server on loopback, with a small file of our own that the tables take for C1_4_1."""
    site, asked = tmp_path / "site", []
    site.mkdir()
    (site / "c1_4_1.txt").write_bytes(SOLOMON_TEXT.encode())
    checksums = tmp_path / "checksums.txt"
    digest = hashlib.sha256(SOLOMON_TEXT.encode()).hexdigest()
    checksums.write_text(f"c1_4_1.txt {digest}\nc1_4_2.txt {digest}\n")
    monkeypatch.setattr(downloads, "CHECKSUMS", checksums)
    row = records._Row(records.BestKnown(1, 1.0), read(SOLOMON_TEXT).digest)
    monkeypatch.setitem(records._rows(by_distance=False), "C1_4_1", row)

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_):
            asked.append(self.path)

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=site)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("EDFA_INSTANCES_URL", f"http://127.0.0.1:{server.server_port}/")
        yield site, asked
        server.shutdown()
    samples._downloaded.cache_clear()


def test_an_instance_is_downloaded_once(mirror, capsys):
    first = edfa.load("c1_4_1")
    samples._downloaded.cache_clear()
    assert (first.name, edfa.load("C1_4_1").digest, mirror[1]) == ("C1_4_1", first.digest, ["/c1_4_1.txt"])
    assert "Downloading instances" in capsys.readouterr().err


def test_a_wrong_or_missing_download_is_refused_and_not_kept(mirror):
    (mirror[0] / "c1_4_1.txt").write_text(SOLOMON_TEXT + " ")
    with pytest.raises(edfa.InstanceError, match="wrong checksum"):
        edfa.load("C1_4_1")
    with pytest.raises(edfa.InstanceError, match="status 404"):
        edfa.load("C1_4_2")
    assert not list(downloads.folder().iterdir())


def test_without_network_the_message_says_where_to_put_the_file():
    with pytest.raises(edfa.InstanceError, match="cannot be reached") as caught:
        edfa.load("RC2_10_7")
    assert str(caught.value).endswith(str(downloads.folder() / "rc2_10_7.txt"))


def test_a_file_put_there_by_hand_is_judged_by_its_numbers(mirror):
    downloads.folder().mkdir()
    path = downloads.folder() / "C1_4_1.TXT"
    path.write_bytes((SAMPLES / "C101.txt").read_bytes())
    with pytest.raises(edfa.InstanceError, match="is not the published C1_4_1"):
        edfa.load("C1_4_1")
    path.write_bytes(SOLOMON_TEXT.replace("\n", "\r\n").encode())
    assert (edfa.load("C1_4_1").name, mirror[1]) == ("C1_4_1", [])


def test_every_instance_is_bundled_or_has_a_checksum():
    listed = {line.split()[0] for line in downloads.CHECKSUMS.read_text().splitlines()}
    assert listed == {f"{name.lower()}.txt" for name in samples.sizes() if not samples.is_bundled(name)}
