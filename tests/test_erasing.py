"""Erasing a day erases its addresses and positions from the caches of the geocoders and the routers."""

import time

import pytest

from edfa.io import services
from edfa.io.addresses.geocoder import Geocoder
from edfa.io.roads.fetching import Fetcher
from edfa.io.roads.network import legs_of
from edfa.io.roads.pieces import points_of
from edfa.io.sqlite_file import SqliteFile
from edfa.planning import addresses, roads
from edfa.planning.store import FILE, Days, Owner
from edfa.ui.upload.store import UploadStore
from tests.days import day_of

STOPS = "name,address\nDepot,1 Yard Lane\nMill,2 Mill Road\n"
POINTS = [(9.5, 47.1), (9.52, 47.11)]
TRACES = [b"Yard Lane", b"Mill Road", b"47.11", *(point.tobytes() for point in points_of(POINTS))]
OTHER_STOPS = "name,address\nDepot,3 High Street\nBoat,6 Quay\n"


@pytest.fixture
def file(tmp_path):
    return SqliteFile(tmp_path / "days.sqlite", FILE)


def day_on_roads(stops, service):
    day = day_of(stops)
    matches = dict(Geocoder(service.url).look_up(addresses.unknown_addresses(day.source)))
    source = roads.on_roads(addresses.with_matches(day.source, matches), service.url)
    Fetcher(service.url).shapes(legs_of([match.position[::-1] for match in matches.values()]))
    return day.with_source("", roads.with_road_times(source, Fetcher(service.url)))


def in_the_cache(traces):
    content = b"".join(path.read_bytes() for path in services.cache_folder().rglob("*") if path.is_file())
    return [trace for trace in traces if trace in content]


def erase(days, day_id):
    days.set_deleted(day_id, True)
    days.erase(day_id)


def test_removing_an_upload_clears_the_caches_too(service, tmp_path):
    uploads = UploadStore(tmp_path / "uploads.sqlite")
    upload_id = uploads.add(day_on_roads(STOPS, service).source)
    assert in_the_cache(TRACES) == TRACES
    uploads.remove(upload_id)
    assert not in_the_cache(TRACES)


@pytest.mark.parametrize("way", ["erased now", "deleted a week ago", "a guest's old day", "to make room"])
def test_each_way_of_erasing_a_day_clears_the_caches_of_that_day_only(file, service, monkeypatch, way):
    days = Days(file, Owner("guest", most_days=1)) if way in ("a guest's old day", "to make room") else Days(file)
    day_id = days.add(day_on_roads(STOPS, service))
    day_on_roads(OTHER_STOPS, service)
    days.set_deleted(day_id, way != "a guest's old day")
    assert in_the_cache(TRACES) == TRACES
    if way == "erased now":
        days.erase(day_id)
    elif way == "to make room":
        days.add(day_of(OTHER_STOPS))
    else:
        later = time.time() + 8 * 24 * 3600
        monkeypatch.setattr(time, "time", lambda: later)
        days.listed()
    assert not in_the_cache(TRACES)
    service.requests.clear()
    day_on_roads(OTHER_STOPS, service)
    assert not service.requests


def test_what_only_an_undone_step_holds_is_erased(file, service):
    days = Days(file)
    day_id = days.add(day_of(STOPS))
    days.change(day_id, lambda _: day_on_roads(STOPS, service))
    days.go(day_id, -1, days.revision(day_id))
    erase(days, day_id)
    assert not in_the_cache(TRACES)


def test_a_table_that_the_command_line_has_located_and_routed_is_erased(file, service, read):
    read(STOPS, geocoder=f"photon:{service.url}", roads=service.url)
    days = Days(file)
    erase(days, days.add(day_of("name,address,lat,lon\nDepot,1 Yard Lane,47.1,9.5\nMill,2 Mill Road,47.11,9.52\n")))
    assert not in_the_cache(TRACES)


def test_an_address_that_was_looked_up_for_a_day_but_never_used_is_erased(file, service):
    days, day = Days(file), day_of(STOPS)
    list(Geocoder(service.url, day.source.files["stops"].digest).look_up(["5 Long Road"]))
    assert in_the_cache([b"Long Road"])
    erase(days, days.add(day))
    assert not in_the_cache([b"Long Road"])


def test_damaged_caches_and_the_cache_of_an_earlier_release_are_deleted(file, service):
    days = Days(file)
    day_id = days.add(day_on_roads(STOPS, service))
    for path in [*services.cache_folder().rglob("*.sqlite"), services.cache_folder() / "addresses.sqlite"]:
        if path.name != "turns.sqlite":
            path.write_bytes(b"2 Mill Road" * 100)
    erase(days, day_id)
    assert (in_the_cache(TRACES), days.listed()) == ([], [])
