"""Looking up addresses, with stand-ins for Nominatim and Photon."""

import csv
import datetime
import json
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

import edfa
from edfa.cli import main
from edfa.io import services
from edfa.io.addresses.geocoder import Geocoder
from edfa.io.addresses.matches import LEFT_OUT, Match, best_match, matches_from
from edfa.planning import addresses, roads
from edfa.planning.day import PlanError
from edfa.planning.documents import day_file, parse_day_file
from edfa.planning.handing_out import handout_of
from edfa.planning.late_orders import add_order
from edfa.planning.new_day import new_day
from edfa.planning.reading import instance_of, matches_of
from edfa.planning.situation import Situation
from edfa.planning.source import Source
from edfa.planning.store import Saved
from edfa.ui.planner.board_data import board_data
from tests.days import day_of, planned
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
        instance = read(STOPS, geocoder=kind + service.url, speed=30)
    assert instance.coordinates[:4].tolist() == [[9.5, 47.1], [9.52, 47.11], [9.52, 47.11], [9.51, 47.13]]
    assert asked(service) == ["1 Yard Lane, Exton", "2 Mill Road, Exton", "3 High Street, Exton"]
    assert {one["agent"] for one in service.requests} == {services.USER_AGENT}


@pytest.mark.parametrize("kind", ["nominatim:", "photon:"])
def test_load_refuses_doubtful_matches_and_names_their_rows(read, service, kind):
    with pytest.raises(edfa.InstanceError, match="No plan is made") as refusal:
        read(DOUBTFUL, geocoder=kind + service.url, speed=30)
    assert str(refusal.value).splitlines()[1:3] == [
        "Row 6 is doubtful. Only the centre of a town or an area was found.",
        "Row 7 is doubtful. Only the street was found, and not the house.",
    ]


def test_load_refuses_a_doubtful_depot_and_gives_the_position_that_confirms_it(read, service):
    stops = 'name,address\nMill,"2 Mill Road, Exton"\n'
    with pytest.raises(edfa.InstanceError, match=r'(?s)The depot is doubtful.*found at "47.140000, 9.540000"'):
        read(stops, geocoder=service.url, speed=30, depot="5 Long Road, Exton")
    assert read(stops, geocoder=service.url, speed=30, depot="47.140000, 9.540000").coordinates[0, 1] == 47.14


def test_the_command_line_plans_a_located_table_only_after_its_doubts_are_cleared(service, tmp_path, capsys):
    stops, located, again = (tmp_path / f"{name}.csv" for name in ("stops", "located", "again"))
    stops.write_text(DOUBTFUL)
    solve = ["solve", "--speed", "30", "--algorithm", "I1"]
    assert main([*solve, str(stops), "--geocoder", service.url]) != 0
    assert main(["locate", str(stops), "--geocoder", service.url, "--out", str(located)]) == 1
    capsys.readouterr()
    assert main([*solve, str(located)]) != 0
    assert "Row 7 is doubtful" in capsys.readouterr().err
    # The user confirms one row. In the other row, the user corrects the address and clears only the position.
    text = located.read_text().replace('"Only the street was found, and not the house."', "")
    located.write_text(text.replace("4 New Close,Exton,,47.120000,9.530000", "6 Quay,Exton,,,"))
    assert main(["locate", str(located), "--geocoder", service.url, "--out", str(again)]) == 0
    assert main([*solve, str(again)]) == 0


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
    assert len(service.requests) == 6


def test_nothing_is_looked_up_unless_a_geocoder_is_named(read, service):
    with pytest.raises(edfa.InstanceError, match="geocoder="):
        read(STOPS, roads=service.url)
    assert not service.requests


@pytest.fixture
def waits(monkeypatch):
    """The clock stands still, and each wait is noted in this list."""
    waits, now = [], float(round(time.time()))
    monkeypatch.setattr(services, "time", SimpleNamespace(time=lambda: now, monotonic=lambda: now, sleep=waits.append))
    return waits


def without_network(service):
    """A geocoder that finds nothing and contacts nobody, and the list of the addresses that it would have sent."""
    geocoder, sent = Geocoder(service), []
    geocoder._client = SimpleNamespace(geocode=lambda address, **_: sent.append(address))
    return geocoder, sent


def test_requests_keep_their_pace(service, monkeypatch, waits):
    monkeypatch.delenv("EDFA_GEOCODER_RATE")
    for address in "abc":  # as for three viewers
        list(Geocoder(service.url).look_up([address]))
    assert waits == [0, 1, 2]


def test_the_public_nominatim_gets_four_requests_a_minute_under_any_of_its_names(monkeypatch, waits):
    monkeypatch.setenv("EDFA_GEOCODER_RATE", "50")
    names = ["nominatim", "https://nominatim.openstreetmap.org./search", "nominatim:https://nominatim.osm.org"]
    for name in names:
        list(without_network(name)[0].look_up(["1 Yard Lane"]))
    assert (waits, Geocoder("photon").seconds_apart) == ([0, 15, 30], 1)


def test_a_second_program_waits_for_the_turn_that_the_first_has_taken():
    script = "import time; time.sleep = print; from edfa.io.services import wait_for_turn; wait_for_turn('host', 500)"
    first, second = (float(subprocess.check_output([sys.executable, "-c", script])) for _ in range(2))
    assert first == 0 < second


def test_the_public_nominatim_is_sent_no_large_table(waits):
    geocoder, sent = without_network("nominatim")
    many = [f"{number} Mill Road" for number in range(101)]
    with pytest.raises(edfa.InstanceError, match=r"at most 100 new addresses.*osmfoundation.org/policies/nominatim"):
        list(geocoder.look_up(many))
    assert not sent
    list(geocoder.look_up(many[:1]))
    assert len(list(geocoder.look_up(many))) == len(sent) == 101  # since a cached address does not count


def nominatim(latitude=47, rank=30, name="", **address):
    raw = {"place_rank": rank, "name": name, "address": address}
    return SimpleNamespace(latitude=latitude, longitude=9.5, address=f"at {latitude}", raw=raw)


def photon(latitude=47, **properties):
    raw = {"properties": {"type": "house"} | properties}
    return SimpleNamespace(latitude=latitude, longitude=9.5, address=f"at {latitude}", raw=raw)


def house(number="12", street="Mill Lane", city="Otley", **others):
    return photon(housenumber=number, street=street, city=city, **others)


@pytest.mark.parametrize(
    ("address", "results", "doubt"),
    [
        ("Calle Mayor, 12, Madrid", [nominatim(rank=26, road="Calle Mayor", city="Madrid")], "Only the street"),
        ("Rose Cottage, Mill Lane, Otley", [photon(type="street", name="Mill Lane")], "Only the street"),
        ("12 Mill Lane, Otley", [nominatim(rank=16, town="Otley")], "centre of a town"),
        ("LS21 1AB", [photon(osm_key="place", osm_value="postcode", type="other")], "centre of a town"),
        ("12 Mill Lane, Otley", [house(street="Hill Lane", city="Ilkley")], "another street: Hill Lane"),
        ("12 Mill Lane, Otley", [house(street="Mill Road")], "another street"),
        ("12 Old Mill Lane, Otley", [house()], "another street"),
        ("12 Mill Lane East, Otley", [house()], "another street"),
        ("12 Mill Lane, Otley", [house(city="Ilkley")], "another town: Ilkley"),
        ("12 Mill Lane, North Shields", [house(city="South Shields")], "another town"),
        ("12 Mill Lane, East Horsley", [house(city="Horsley")], "another town"),
        ("12 Mill Lane, Bury", [house(city="Bury St Edmunds")], "another town"),
        ("Otley, 12 Mill Lane", [house(city="Ilkley")], "another town"),
        ("12 Mill Lane, Otley, Leeds", [house(city="Leeds", district="Pudsey")], "another town"),
        ("12 Mill Lane, Otley", [nominatim(house_number="12", road="Mill Lane", town="Ilkley")], "another town"),
        ("Calle Mayor, 12, Madrid", [house("12", "Calle Mayor", "Getafe", state="Madrid")], "another town"),
        ("12 Mill Lane, Otley, LS21 1AB", [house(postcode="LS6 2CD")], "another postcode"),
        ("12 Mill Lane, Otley", [house("21")], "house number 21"),
        ("12a Mill Lane, Otley", [house("12b")], "house number 12b"),
        ("Flat 2, 14 Mill Lane, Otley", [house("2")], "house number 2"),
        ("12 Mill Lane, Otley LS21 3AB", [house("3")], "house number 3"),
        ("12 River Road", [photon(name="River Wharfe", osm_key="waterway", osm_value="river")], "an area"),
        ("12 River Road", [photon(name="River Road", osm_key="amenity", osm_value="parking")], "house was not found"),
        ("Mill Lane, Otley", [photon(name="Ada's Café", street="Mill Lane", city="Otley")], "house was not found"),
        ("12 Mill Lane", [house(), house(city="Ilkley", latitude=48)], "may also be at 48"),
    ],
)
def test_a_match_that_differs_from_its_address_is_doubtful(address, results, doubt):
    assert doubt in best_match(address, results).doubt


@pytest.mark.parametrize(
    ("address", "results"),
    [
        ("12 MILL LN., otley", [house("12a")]),
        ("12 Mill Lane Otley LS21 1AB", [house(postcode="LS21 1XY")]),
        ("Flat 2, 12 Mill Lane, LS21 1AB, Otley, UK", [house("10-12", city="Leeds", district="Otley")]),
        ("Ada's Café, 12 St John's Rd, Otley", [house(street="Saint Johns Road")]),
        ("Calle Alcala, 12, Madrid", [nominatim(house_number="12", road="Calle de Alcalá", city="Madrid")]),
        ("Hauptstr. 12, Muenchen", [house(street="Hauptstraße", city="München")]),
        ("Hauptstraße 12, 80331 Munich", [house(street="Hauptstraße", city="München", postcode="80331")]),
        ("Rue Haute 12, Bruxelles", [house(street="Rue Haute - Hoogstraat", city="Bruxelles - Brussel")]),
        ("350 5th Ave, New York, NY 10118", [house("350", "5th Avenue", "New York", postcode="10118")]),
        ("Town Hall, Otley", [house(name="Town Hall")]),
        ("Rose Cottage, Mill Lane, Otley", [nominatim(name="Rose Cottage", road="Mill Lane", town="Otley")]),
        ("12 Mill Lane, Otley", [house(street="Hill Lane", latitude=48), house()]),
        ("12 Mill Lane, 9490", [house(postcode="9490"), house(latitude=48)]),
    ],
)
def test_a_match_that_differs_only_in_spelling_is_not_doubtful(address, results):
    match = best_match(address, results)
    assert (match.position, match.doubt) == ((47, 9.5), "")


@pytest.fixture
def look_up(service):
    """Gives a source the matches for its unknown addresses."""

    def with_matches(source):
        return addresses.with_matches(source, dict(Geocoder(service.url).look_up(addresses.unknown_addresses(source))))

    return with_matches


def located_day(stops, look_up):
    day = day_of(stops, speed=30.0)
    return day.with_source("", look_up(day.source))


def next_day(stops, earlier):
    return new_day(Source.of("next", stops.encode()), [earlier], datetime.date(2031, 3, 5))


def corrected(day, row, cells, look_up):
    """As the page corrects the address of a row."""
    place = next(place for place in addresses.places_of(day.source) if row in place.rows)
    correction = addresses.correction_of(day.source, place, cells)
    match = matches_of(look_up(day_of(f'name,address\nA,"{correction.address}"\n').source))[correction.address]
    return day.with_source("", addresses.with_new_address(day.source, place, correction, match))


def test_a_day_has_no_plan_until_each_doubt_is_settled_and_the_next_day_does_not_ask_again(look_up):
    day = located_day(DOUBTFUL + LOST, look_up)
    settled = {
        "9 Nowhere, Exton": Match((47.2, 9.6)),
        "4 New Close, Exton": Match((47.21, 9.61)),
        "5 Long Road, Exton": Match((47.14, 9.54)),
    }
    for address, match in settled.items():
        with pytest.raises(edfa.InstanceError, match="Row 7 is doubtful"):
            Situation(day)
        day = day.with_source("", addresses.with_matches(day.source, {address: match}))
    for one in (day, next_day(DOUBTFUL + LOST, day)):
        assert instance_of(one.source).coordinates[4:].tolist() == [[9.61, 47.21], [9.54, 47.14], [9.6, 47.2]]


def test_a_day_waits_for_a_doubtful_depot_and_for_the_doubts_in_a_saved_table(look_up):
    with pytest.raises(edfa.InstanceError, match="The depot is doubtful"):
        instance_of(look_up(day_of(STOPS, speed=30.0, depot="5 Long Road, Exton").source))
    saved = "name,lat,lon,Doubt\nDepot,47.1,9.5,\nFarm,47.14,9.54,Only the street was found.\n"
    with pytest.raises(edfa.InstanceError, match=r"(?s)Row 3 is doubtful.*clear its cell"):
        instance_of(day_of(saved, speed=30.0).source)


def test_a_late_order_is_looked_up(look_up):
    day = located_day(STOPS, look_up)
    later = Situation(add_order(day, {0: "Mill", 1: "6 Quay", 2: "Exton"}, "", look_up)[0])
    assert later.instance.coordinates[-1].tolist() == [9.52, 47.15]
    with pytest.raises(PlanError, match="address was not found"):
        add_order(day, {0: "Ghost", 1: "0 Void"}, "", look_up)


@pytest.mark.parametrize(("address", "position"), [("5 Long Road", (47.14, 9.54)), ("8 Far Way", (52.5, 13.4))])
def test_a_doubtful_late_order_waits_until_its_position_is_typed(look_up, address, position):
    day = day_of("name,address,lat,lon\nDepot,,47.1,9.5\nMill,,47.11,9.52\nShop,,47.13,9.51\n", speed=30.0)
    text = "{:.6f}, {:.6f}".format(*position)
    with pytest.raises(PlanError, match=f"doubtful.*type {text} as the position"):
        add_order(day, {0: "Late", 1: address}, "", look_up)
    later = Situation(add_order(day, {0: "Late", 1: address}, text, look_up)[0])
    assert tuple(later.instance.coordinates[-1, ::-1]) == position


WITH_POSTCODES = """name,address,postcode,town
Depot,1 Yard Lane,EX1 1AA,Exton
Mill,2 Mill Road,EX1 2BB,Exton
"""
MISSPELLED = "Boat,6 Key,EX1 6CC,Exton\n"


def last_stop(day):
    """Its latitude, and its address as the driver's sheet prints it."""
    situation = Situation(day)
    stop = situation.instance.customers
    return situation.instance.coordinates[stop, 1], ", ".join(handout_of(situation).details(stop).values())


def test_a_correction_keeps_postcode_and_town_and_is_printed_on_later_days_and_late_orders(look_up):
    day = corrected(located_day(WITH_POSTCODES + MISSPELLED, look_up), 4, {"address": "6 Quay"}, look_up)
    day_without_it = next_day(WITH_POSTCODES, day)
    later_days = [
        next_day(WITH_POSTCODES + MISSPELLED, day),
        next_day(WITH_POSTCODES + MISSPELLED, parse_day_file(day_file(day_without_it).encode(), 6000)),
        add_order(day_without_it, {0: "Boat", 1: "6 Key", 2: "EX1 6CC", 3: "Exton"}, "")[0],
    ]
    assert [last_stop(one) for one in (day, *later_days)] == [(47.15, "6 Quay, EX1 6CC, Exton")] * 4


def test_a_correction_keeps_a_second_column_with_the_same_header(look_up):
    day = located_day("name,address,address\nDepot,1 Yard Lane,Exton\nBoat,6 Key,Exton\n", look_up)
    day = corrected(day, 3, {"address": "6 Quay"}, look_up)
    assert addresses.unlocated(day.source).rows[3] == "6 Quay, Exton"


def test_the_next_day_takes_the_last_of_two_corrections(look_up):
    day = located_day(WITH_POSTCODES + MISSPELLED, look_up)
    for address in ("5 Long Road", "6 Quay"):
        day = corrected(day, 4, {"address": address}, look_up)
    assert last_stop(next_day(WITH_POSTCODES + MISSPELLED, day)) == (47.15, "6 Quay, EX1 6CC, Exton")


def test_an_order_that_is_left_out_is_counted_and_listed_as_not_served(look_up):
    day = located_day(STOPS + LOST, look_up)
    day = day.with_source("", addresses.with_matches(day.source, {"9 Nowhere, Exton": LEFT_OUT}))
    later, key = add_order(day, {0: "Late"}, "47.1, 9.6")
    instance = Situation(later).instance
    assert (key, instance.ids[-2:]) == (7, ("Shop", "Late"))
    assert "because their address was not found: Lost, 9 Nowhere, Exton." in " ".join(instance.warnings)
    situation = Situation(planned(later, 300))
    assert situation.figures.stops == situation.figures.served + 1 == instance.customers + 1
    assert handout_of(situation).unserved == {"Lost": "Its address was not found."}
    assert edfa.solve(instance_of(later.source), "I1").unserved == {"Lost": "Its address was not found."}


def test_leaving_out_a_planned_order_is_no_saving(look_up):
    before = planned(located_day(STOPS, look_up), 300)
    address = addresses.unlocated(before.source).rows[3]
    day = before.with_source("Leave it out", addresses.with_matches(before.source, {address: LEFT_OUT}))
    news = board_data(Saved("day", 0, day, before, None, {}), Situation(day), None)["news"]
    assert news[0] == "Leave it out: 2 stops are no longer served."  # Both have that address.


def stored_day_with_doubts(**changes):
    """Release 0.3.0 planned this day with two doubtful matches."""
    document = json.loads((Path(__file__).parent / "stored" / "days-1" / "on-roads.edfa-day.json").read_bytes())
    document["day"] |= changes
    return parse_day_file(json.dumps(document).encode(), 6000)


def test_a_stored_day_keeps_a_plan_with_doubtful_matches_but_gets_no_first_plan_with_them():
    saved_again = parse_day_file(day_file(stored_day_with_doubts()).encode(), 6000)
    assert (Situation(saved_again).figures.served, set(instance_of(saved_again.source).origin.doubts)) == (
        5,
        {"New", "Farm"},
    )
    with pytest.raises(edfa.InstanceError, match="Row 6 is doubtful"):
        Situation(stored_day_with_doubts(duties={}))


def test_a_new_doubt_waits_on_a_stored_day_and_its_matches_are_not_taken_for_the_next_day(look_up):
    day = stored_day_with_doubts()
    assert len(addresses.unknown_addresses(next_day(DOUBTFUL, day).source)) == 5
    day = day.with_source("", roads.on_roads(day.source, "").answered(speed=30.0))
    assert Situation(corrected(day, 6, {"address": "6 Quay"}, look_up)).figures.served == 5
    with pytest.raises(edfa.InstanceError, match="Row 5 is doubtful"):
        Situation(corrected(day, 5, {"town": "Otley"}, look_up))


def test_stored_matches_tell_which_positions_the_user_chose_and_name_any_damage():
    stored = b'{"1 Quay": [[47, 9], "the place that you chose", ""], "2 Quay": [null, "", "Any words."]}'
    chosen, left_out = matches_from(stored).values()
    assert (chosen, chosen.is_left_out, left_out.is_left_out) == (Match((47, 9)), False, True)
    with pytest.raises(edfa.InstanceError, match=r"damaged: .*, at 1 Quay"):
        matches_from(stored.replace(b"47", b"NaN"))
