"""Looking up addresses, with stand-ins for Nominatim and Photon."""

import csv
import datetime
from types import SimpleNamespace

import pytest

import edfa
from edfa.cli import main
from edfa.io import services
from edfa.io.addresses.geocoder import Geocoder
from edfa.io.addresses.matches import LEFT_OUT, Match, judged
from edfa.planning import addresses
from edfa.planning.day import PlanError
from edfa.planning.handing_out import handout_of
from edfa.planning.late_orders import add_order
from edfa.planning.new_day import new_day
from edfa.planning.reading import instance_of
from edfa.planning.situation import Situation
from edfa.planning.source import Source
from tests.days import day_of
from tests.test_roads import FAULTS

STOPS = """name,address,town,phone
Depot,1 Yard Lane,Exton,
Mill,2 Mill Road,Exton,01632 960001
Twin,2 Mill Road,Exton,01632 960002
Shop,3 High Street,Exton,01632 960003
"""
DOUBTFUL = f"{STOPS}New,4 New Close,Exton,\nFarm,5 Long Road,Exton,\n"
LOST = "Lost,9 Nowhere,Exton,\n"


def asked(service):
    return [one["q"] for one in service.requests]


@pytest.mark.parametrize("kind", ["", "nominatim:", "photon:"])
def test_each_address_is_sent_once_and_nothing_else_is(read, service, kind):
    for _ in range(2):
        instance = read(DOUBTFUL, geocoder=kind + service.url, speed=30)
    assert instance.coordinates[:4].tolist() == [[9.5, 47.1], [9.52, 47.11], [9.52, 47.11], [9.51, 47.13]]
    assert asked(service)[:3] == ["1 Yard Lane, Exton", "2 Mill Road, Exton", "3 High Street, Exton"]
    assert (len(service.requests), {one["agent"] for one in service.requests}) == (5, {services.USER_AGENT})
    assert [warning for warning in instance.warnings if warning.startswith("Check")] == [
        "Check the position of New. Only the centre of a town or an area was found.",
        "Check the position of Farm. Only the street was found, and not the house.",
    ]


@pytest.mark.parametrize(
    ("stops", "options"),
    [
        ("name,City,Street,House no,Email address\nDepot,Exton,Yard Lane,1,\nMill,Exton,Mill Road,2,a@b.c\n", {}),
        ('name;Adresse;Ort\nDepot;1 Yard Lane;Exton\nMill;"2 Mill Road\nExton";\n', {}),
        ('name,address,lat,lon\nDepot,,47.1,9.5\nMill,"2 Mill Road, Exton",#N/A,#N/A\n', {}),
        ("name,street,town,zip\nDepot,1 Yard Lane,,9\nMill,2 Mill Road,Exton,\nTotal,,,9\n", {}),
        ('name,address\nMill,"2 Mill Road, Exton"\n', {"depot": "1 Yard Lane, Exton"}),
    ],
)
def test_addresses_as_people_keep_them(read, service, stops, options):
    assert read(stops, geocoder=service.url, speed=30, **options).coordinates.tolist() == [[9.5, 47.1], [9.52, 47.11]]
    assert asked(service)[-1] == "2 Mill Road, Exton"


@pytest.mark.parametrize("kind", ["nominatim:", "photon:"])
@pytest.mark.parametrize(("fault", "message"), FAULTS)
def test_a_failure_is_told_and_the_next_try_goes_on_from_there(read, service, monkeypatch, kind, fault, message):
    monkeypatch.setattr(services, "TIMEOUT", 0.3 if fault == "time-out" else 30)
    service.fault, service.good = fault, 2
    with pytest.raises(edfa.InstanceError, match=f"The geocoder at {service.url} .*{message}"):
        read(STOPS, geocoder=kind + service.url, speed=30)
    assert "elsewhere" not in {one["service"] for one in service.requests}
    service.fault, service.requests = None, []
    read(STOPS, geocoder=kind + service.url, speed=30)
    assert asked(service) == ["3 High Street, Exton"]


def test_no_match_is_named_and_the_table_is_saved_with_the_others(read, service, tmp_path, capsys):
    with pytest.raises(edfa.InstanceError, match="Row 8 was not found: 9 Nowhere, Exton"):
        read(DOUBTFUL + LOST, geocoder=service.url, speed=30)
    out = tmp_path / "located.csv"
    assert main(["locate", str(tmp_path / "stops"), "--geocoder", service.url, "--out", str(out)]) == 1
    assert "Row 6 is doubtful" in capsys.readouterr().err
    rows = list(csv.DictReader(out.read_text().splitlines()))
    assert [(row["Latitude"], bool(row["Doubt"])) for row in rows[3:]] == [
        ("47.130000", False),
        ("47.120000", True),
        ("47.140000", True),
        ("", False),
    ]
    assert read(out.read_text().replace("Exton,,,,", "Exton,,47.2,9.6,"), speed=30).coordinates[6].tolist() == [
        9.6,
        47.2,
    ]
    assert set(read(out.read_text().replace("Exton,,,,", "Exton,,47.2,9.6,"), speed=30)._doubts) == {"New", "Farm"}
    assert len(service.requests) == 6


def test_nothing_is_looked_up_unless_a_geocoder_is_named(read, service):
    with pytest.raises(edfa.InstanceError, match="give geocoder= or --geocoder"):
        read(STOPS, roads=service.url)
    assert not service.requests


def test_requests_keep_their_pace(service, monkeypatch):
    waits = []
    monkeypatch.setattr(services, "time", SimpleNamespace(monotonic=lambda: 1e9, sleep=waits.append))
    monkeypatch.setattr(services, "_turns", {})
    assert Geocoder("nominatim").seconds_apart == Geocoder("photon").seconds_apart == 1  # whatever the variable says
    monkeypatch.delenv("EDFA_GEOCODER_RATE")
    for address in "abc":  # as for three viewers
        list(Geocoder(service.url).look_up([address]))
    assert waits == [0, 1, 2]


def place(latitude, **raw):
    return SimpleNamespace(latitude=latitude, longitude=9.5, address=f"at {latitude}", raw=raw)


@pytest.mark.parametrize(
    ("results", "doubt"),
    [
        ([place(47, place_rank=30, address={"house_number": "12a"})], ""),
        ([place(47, place_rank=30, address={"house_number": "21"})], "house number 21"),
        ([place(47, place_rank=30), place(48, place_rank=30)], "may also be at 48"),
        ([place(47, place_rank=30, address={"postcode": "9490"}), place(48, place_rank=30)], ""),
        ([place(47, **{"class": "boundary", "type": "administrative"})], "centre of a town"),
        ([place(47, properties={"osm_key": "place", "osm_value": "postcode", "type": "other"})], "centre of a town"),
    ],
)
def test_doubts(results, doubt):
    found = judged("12 Mill Road, 9490 Exton", results).doubt
    assert doubt in found if doubt else not found


def test_corrections_stay_for_the_next_day_and_late_orders_are_looked_up(service):
    geocoder = Geocoder(service.url)

    def look_up(source):
        return addresses.with_matches(source, dict(geocoder.look_up(addresses.unknown_addresses(source))))

    day = day_of(DOUBTFUL + LOST, speed=30.0)
    by_hand = {"9 Nowhere, Exton": Match((47.2, 9.6)), "4 New Close, Exton": Match((47.21, 9.61))}
    day = day.with_source("", addresses.with_matches(look_up(day.source), by_hand))
    assert set(instance_of(day.source)._doubts) == {"Farm"}
    later = Situation(add_order(day, {0: "Mill", 1: "6 Quay", 2: "Exton"}, "", look_up)[0])
    assert later.instance.coordinates[-1].tolist() == [9.52, 47.15]
    with pytest.raises(PlanError, match="address was not found"):
        add_order(day, {0: "Ghost", 1: "0 Void"}, "", look_up)
    tomorrow = new_day(Source.of("next", (STOPS + LOST).encode()), [day], datetime.date(2031, 3, 5))
    assert instance_of(tomorrow.source).coordinates[-1].tolist() == [9.6, 47.2]


def test_a_stop_that_is_left_out_stays_a_warning_and_a_better_address_reaches_the_table(service):
    day = day_of(DOUBTFUL + LOST, speed=30.0)
    found = dict(Geocoder(service.url).look_up([*addresses.unknown_addresses(day.source), "6 Quay, Exton"]))
    source = addresses.with_matches(day.source, found | {"9 Nowhere, Exton": LEFT_OUT})
    new = next(place for place in addresses.places_of(source) if place.rows == [6])
    source = addresses.readdressed(source, new, "6 Quay, Exton", found["6 Quay, Exton"])
    later, key = add_order(day.with_source("", source), {0: "Late"}, "47.1, 9.6")
    situation = Situation(later)
    assert (key, situation.instance.ids[-3:]) == (9, ("New", "Farm", "Late"))
    assert (handout_of(situation).details(4), situation.instance.coordinates[4, 1]) == (
        {"address": "6 Quay, Exton"},
        47.15,
    )
    assert "since the address was not found: Lost, 9 Nowhere, Exton." in " ".join(situation.instance.warnings)
