"""OSRM itself, as a server on loopback and within this process, on a small map of our own.

   N ---- NE          The street from W to N is one-way. A river parts the west from the east, and the only
 /        |           bridge is from N to NE. The island has a street, and no way to it.
W    ~    E     I-J
 \\   ~
  SW ~
"""

import importlib.util
import json
import os
import signal
import subprocess
import sys
from itertools import pairwise

import numpy as np
import pytest

import edfa
from edfa.io import services
from edfa.model.explain.paths import path_of
from tests.browser.harness import free_port, require, wait_for_port

pytestmark = pytest.mark.osrm

NODES = {
    **{"W": (9.5, 47.1), "N": (9.51, 47.11), "SW": (9.51, 47.09), "NE": (9.53, 47.11), "E": (9.53, 47.1)},
    **{"I": (9.6, 47.1), "J": (9.61, 47.1)},
}
WAYS = [("W N", "oneway"), ("N SW W", None), ("N NE", "bridge"), ("NE E", None), ("I J", None)]


def map_xml():
    ids = {name: number for number, name in enumerate(NODES, start=1)}
    parts = [f'<node id="{ids[name]}" version="1" lon="{lon}" lat="{lat}"/>' for name, (lon, lat) in NODES.items()]
    for number, (names, mark) in enumerate(WAYS, start=1):
        nodes = "".join(f'<nd ref="{ids[name]}"/>' for name in names.split())
        tags = '<tag k="highway" v="residential"/>' + (f'<tag k="{mark}" v="yes"/>' if mark else "")
        parts.append(f'<way id="{number}" version="1">{nodes}{tags}</way>')
    return f'<?xml version="1.0"?><osm version="0.6">{"".join(parts)}</osm>'


def along(start, end, share):
    return tuple((np.array(NODES[start]) * (1 - share) + np.array(NODES[end]) * share).round(6).tolist())


def table(places):
    return "id,lon,lat\n" + "".join(f"{name},{lon},{lat}\n" for name, (lon, lat) in places.items())


PLACES = {
    "depot": along("W", "N", 0.2),
    "uphill": along("W", "N", 0.8),
    "west bank": along("N", "SW", 0.5),
    "east bank": along("NE", "E", 0.9),
}


@pytest.fixture(scope="module")
def extract(tmp_path_factory):
    require(importlib.util.find_spec("osrm"), "the roads extra")
    path = tmp_path_factory.mktemp("map") / "valley.osm"
    path.write_text(map_xml())
    return path


@pytest.fixture(scope="module")
def server(extract):
    import osrm

    run, graph, port = [sys.executable, "-m", "osrm"], extract.with_suffix(".osrm"), free_port()
    subprocess.run([*run, "extract", "-p", f"{osrm.__path__[0]}/share/profiles/car.lua", extract], check=True)
    subprocess.run([*run, "contract", graph], check=True)
    flags = ["-i", "127.0.0.1", "-p", str(port), "--max-table-size", "40", "-l", "WARNING"]
    process = subprocess.Popen([*run, "routed", *flags, graph], start_new_session=True)
    try:
        wait_for_port(port, process)
        yield f"http://127.0.0.1:{port}"
    finally:
        os.killpg(process.pid, signal.SIGKILL)  # with the server itself, which is its child
        process.wait()


@pytest.fixture(params=["server", "extract"])
def roads(request):
    return request.getfixturevalue(request.param)


def test_the_one_way_street_and_the_bridge(read, roads):
    instance = read(table(PLACES), roads=roads)
    assert instance.distance[0, 1] == pytest.approx(0.81, abs=0.01)
    assert instance.distance[1, 0] == pytest.approx(0.27 + 2.22 + 1.35 + 0.27, abs=0.03)
    assert instance.distance[2, 3] == pytest.approx(1.11 + 1.51 + 1.0, abs=0.03)
    line, lacking = path_of(instance, [2, 3, 0])
    assert (list(NODES["N"]), list(NODES["NE"])) in pairwise(line.tolist())
    assert not lacking


def test_the_island_and_paris_are_named(read, roads):
    places = PLACES | {"island": along("I", "J", 0.5), "Paris": (2.35, 48.86), "hut": (9.52, 47.115)}
    instance = read(table(places), roads=roads)
    assert instance.origin.cut_off == {"island", "Paris"}
    assert "hut by 55" in " ".join(instance.warnings)


def test_both_ways_give_the_same_matrix_past_the_servers_limit(read, server, extract):
    rng, legs = np.random.default_rng(1), [leg for names, _ in WAYS for leg in pairwise(names.split())]
    stops = table(PLACES | {k: along(*legs[k % len(legs)], rng.uniform(0.05, 0.95)) for k in range(130)})
    served, embedded = (read(stops, roads=roads) for roads in (server, extract))
    assert served.origin.cut_off == embedded.origin.cut_off
    assert len(served.origin.cut_off) == 130 // len(legs)
    assert np.array_equal(served.travel_time, embedded.travel_time)
    assert np.array_equal(served.distance, embedded.distance)


def test_the_graph_is_built_once_and_a_plan_follows_it(read, extract, tmp_path, monkeypatch):
    read(table(PLACES), roads=extract)
    monkeypatch.setattr(subprocess, "run", None)
    result = edfa.solve(read(table(PLACES | {"more": along("SW", "W", 0.5)}), roads=extract), "I1")
    result.save(tmp_path / "plan.geojson")
    line = json.loads((tmp_path / "plan.geojson").read_text())["features"][0]["geometry"]["coordinates"]
    km = np.hypot(*(np.diff(line, axis=0) * [111.2 * np.cos(np.radians(47.1)), 111.2]).T).sum()
    assert km == pytest.approx(result.best.distance, rel=0.01)


def test_a_file_that_is_no_map_leaves_no_graph(read, extract, tmp_path):
    (tmp_path / "broken.osm.pbf").write_bytes(b"no map")
    with pytest.raises(edfa.InstanceError, match=r"no road graph of broken\.osm\.pbf"):
        read(table(PLACES), roads=tmp_path / "broken.osm.pbf")
    assert not list((services.cache_folder() / "graphs").iterdir())
