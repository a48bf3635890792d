"""Planning on roads, with a stand-in for the router. `test_real_roads.py` has OSRM itself."""

import importlib.util
import json
import platform
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from packaging.requirements import Requirement

import edfa
from edfa.cli import main
from edfa.io import services
from edfa.io.roads.fetching import Fetcher
from edfa.io.write.gpx import gpx
from edfa.planning import edits, roads
from edfa.planning.documents import day_file, parse_day_file
from edfa.planning.handing_out import handout_of
from edfa.planning.late_orders import add_order
from edfa.planning.situation import Situation
from tests.days import day_of, planned
from tests.stand_ins import ISLAND, SHORE, cells_asked, metres

FAULTS = [
    ("time-out", "did not answer within 0.3 s"),
    (429, "too many requests"),
    (500, "has failed \\(status 500\\)"),
    ("<html>Please log in</html>", "not .*JSON"),
    (302, "points to"),
    (403, "refused the request"),
]


def table(stops, **others):
    points = (np.random.default_rng(1).uniform(0, 0.1, (stops + 1, 2)) + np.array([9.5, 47.1])).round(5).tolist()
    places = dict(zip(["depot", *range(1, stops + 1)], points, strict=True)) | others
    return "id,lon,lat\n" + "".join(f"{name},{lon},{lat}\n" for name, (lon, lat) in places.items())


def assert_on_the_grid(instance, factor=1):
    points = instance.coordinates.tolist()
    expected = np.array([[metres(start, end) for end in points] for start in points])
    assert instance.distance == pytest.approx(expected / 1000)
    assert instance.travel_time == pytest.approx(expected / 600 * factor, abs=1e-3 * factor)


@pytest.mark.parametrize("limit", [100 * 100, 7 * 7])
def test_a_large_table_comes_in_blocks_and_a_late_order_costs_a_row_and_a_column(read, service, limit):
    stops, service.limit = 130 if limit > 100 else 12, limit
    assert_on_the_grid(read(table(stops), roads=service.url))
    assert len(service.requests) > 3
    service.requests.clear()
    assert_on_the_grid(read(table(stops), roads=service.url, road_factor=1.5), 1.5)
    assert not service.requests
    service.limit = 100 * 100
    assert_on_the_grid(read(table(stops, late=(9.7, 47.3)), roads=f"{service.url}/table/v1/driving/"))
    assert cells_asked(service) == 2 * (stops + 1) + 1
    assert {one["agent"] for one in service.requests} == {services.USER_AGENT}


@pytest.mark.parametrize(("fault", "message"), [*FAULTS, ('{"code": "Ok"}', "without times and distances")])
def test_a_failure_is_told_and_loses_no_block(read, service, monkeypatch, fault, message):
    monkeypatch.setattr(services, "TIMEOUT", 0.3 if fault == "time-out" else 30)
    service.fault, service.good = fault, 1
    with pytest.raises(edfa.InstanceError, match=f"The road router at {service.url} .*{message}"):
        read(table(104), roads=service.url)
    assert {one["service"] for one in service.requests} == {"table"}
    del service.requests[1:]
    service.fault = None
    monkeypatch.setattr(services, "TIMEOUT", 30)
    assert_on_the_grid(read(table(104), roads=service.url))
    assert cells_asked(service) == 105**2


def test_a_passing_failure_is_tried_again(read, service):
    service.fault, service.times_failing = 503, 2
    assert_on_the_grid(read(table(3), roads=service.url))


def test_stops_far_from_a_road_or_cut_off_are_named_and_marked(read, service):
    stops = table(3, Isle=(ISLAND, 47.1), Hut=(SHORE, 47.1), Paris=(2.35, 48.86))
    result = edfa.solve(read(stops, roads=service.url), successors=300)
    assert result.unserved == dict.fromkeys(["Isle", "Paris"], "Impossible: no road leads to this stop and back.")
    warnings = " ".join(result.warnings)
    assert all(text in warnings for text in ("Hut by 900 m", "serves Isle and Paris, 600.0 km from the map"))
    (marked,) = (trace for trace in edfa.plots.routes(result).data if trace.name == "Check the position")
    assert marked.customdata == (4, 5, 6)
    assert "no road leads there" in edfa.check(result.instance, [[1, 2, 3, 4, 5]], unserved=[6]).violations[0]
    assert edfa.solve(read(stops, roads=service.url, skip_unservable=True), "I1").instance.left_out == ("Isle", "Paris")


@pytest.mark.parametrize(
    ("stops", "options", "message"),
    [
        (table(2, depot=(2.35, 48.86)), {}, "The depot depot lies 600.0 km from the nearest road"),
        (table(2, depot=(ISLAND, 47.1)), {}, "No road leads from the depot"),
        ("id,x,y\ndepot,0,0\nA,3,4\n", {}, "need stops with latitude and longitude"),
        (table(1), {"matrix": "0,1\n1,0\n"}, "both roads and a matrix"),
        (table(1), {"roads": "localhost:5000"}, "neither a server's address"),
        (table(1), {"roads": "ftp://localhost"}, "not a server's address"),
        (table(1), {"roads": "nowhere.osm.pbf"}, "There is no file"),
    ],
)
def test_what_cannot_be_planned_on_roads(read, service, stops, options, message):
    with pytest.raises(edfa.InstanceError, match=message):
        read(stops, **{"roads": service.url} | options)


def test_without_the_extra_the_other_way_is_named(read, tmp_path, monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda _: None)
    (tmp_path / "region.osm.pbf").touch()
    with pytest.raises(edfa.InstanceError, match=r"Routing on a map's file needs .* Or run an OSRM server"):
        read(table(1), roads=tmp_path / "region.osm.pbf")


@pytest.mark.parametrize(
    ("system", "machine", "kernel", "has_wheel"),
    [
        ("Darwin", "arm64", "20.6.0", False),
        ("Darwin", "arm64", "23.6.0", False),
        ("Darwin", "x86_64", "24.1.0", False),
        ("Darwin", "arm64", "24.1.0", True),
        ("Linux", "x86_64", "6.1.0-18-amd64", True),
    ],
)
def test_the_extra_is_installed_and_advised_only_on_a_mac_that_has_a_wheel(
    read, tmp_path, monkeypatch, system, machine, kernel, has_wheel
):
    project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
    environment = {
        "python_version": "3.12",
        "sys_platform": system.lower(),
        "platform_machine": machine,
        "platform_release": kernel,
        "platform_version": f"{system} Kernel Version {kernel}: Mon Jul 29 21:14:30 PDT 2024",
    }
    assert Requirement(*project["optional-dependencies"]["roads"]).marker.evaluate(environment) == has_wheel
    for name, value in {"system": system, "machine": machine, "release": kernel}.items():
        monkeypatch.setattr(platform, name, lambda value=value: value)
    monkeypatch.setattr(importlib.util, "find_spec", lambda _: None)
    (tmp_path / "region.osm.pbf").touch()
    with pytest.raises(edfa.InstanceError, match="pip install" if has_wheel else "macOS 15 or later"):
        read(table(1), roads=tmp_path / "region.osm.pbf")


def follows_the_grid(line):
    steps = np.diff(np.array(line, float), axis=0)
    return len(steps) > 0 and (np.abs(steps).min(axis=1) < 1e-6).all()


def test_the_map_geojson_and_gpx_follow_the_roads_and_all_say_so(read, service, tmp_path, capsys):
    (tmp_path / "stops.csv").write_text(table(6))
    command = ["solve", str(tmp_path / "stops.csv"), "--algorithm", "I1"]
    for ending in ("geojson", "gpx", "html"):
        assert main([*command, "--roads", service.url, "--out", str(tmp_path / f"plan.{ending}")]) == 0
        assert "Times come from roads" in capsys.readouterr().out
    plan = json.loads((tmp_path / "plan.geojson").read_text())
    assert (plan["times_from"], follows_the_grid(plan["features"][0]["geometry"]["coordinates"])) == ("roads", True)
    points = ElementTree.parse(tmp_path / "plan.gpx").findall(".//{*}trkpt")
    assert follows_the_grid([(point.get("lon"), point.get("lat")) for point in points])
    assert "times from roads" in (tmp_path / "plan.html").read_text(encoding="utf-8")
    line = edfa.plots.routes(edfa.solve(read(table(6), roads=service.url), "I1")).data[0]
    assert follows_the_grid([*zip(line.x, line.y, strict=True)])
    assert [one["service"] for one in service.requests] == ["table", "route"]
    main([*command, "--speed", "30", "--json"])
    assert json.loads(capsys.readouterr().out)["times_from"] == "straight lines"


def test_a_router_that_fails_in_the_end_costs_only_the_shapes(read, service, tmp_path):
    result = edfa.solve(read(table(3), roads=service.url), "I1")
    service.fault = 500
    result.save(tmp_path / "plan.geojson")
    assert "4 legs as straight" in json.loads((tmp_path / "plan.geojson").read_text())["warnings"][-1]


def test_a_saved_day_keeps_its_times_and_shapes_without_the_router(service, tmp_path, monkeypatch):
    day, fetcher = day_of(table(8)), Fetcher(service.url)
    day = day.with_source("", roads.with_road_times(roads.on_roads(day.source, service.url), fetcher))
    service.requests.clear()
    day, key = add_order(planned(day, 300), {}, "47.25, 9.65", lambda source: roads.with_road_times(source, fetcher))
    assert cells_asked(service) == 2 * 9 + 1
    for after in [0, *range(3, 11)] * 3:  # until the shapes' pieces have been joined
        day = roads.with_shapes(edits.move(day, key if after % 2 else 3 + (after + 2) % 8, "1", after), fetcher)
    service.requests.clear()
    monkeypatch.setenv("EDFA_CACHE", str(tmp_path / "elsewhere"))
    situation = Situation(parse_day_file(day_file(day).encode(), 6000))
    assert_on_the_grid(situation.instance)
    points = ElementTree.fromstring(gpx(handout_of(situation))).findall(".//{*}trkpt")
    assert follows_the_grid([(point.get("lon"), point.get("lat")) for point in points])
    assert not service.requests


@pytest.mark.parametrize("ending", ["csv", "xlsx", "html", "geojson", "gpx", "json"])
def test_every_file_with_times_from_roads_credits_openstreetmap(read, service, tmp_path, ending):
    path = tmp_path / f"plan.{ending}"
    edfa.solve(read(table(3), roads=service.url), "I1").save(path)
    text = pd.read_excel(path).to_csv() if ending == "xlsx" else path.read_text(encoding="utf-8")
    assert "OpenStreetMap contributors, https://www.openstreetmap.org/copyright" in text
