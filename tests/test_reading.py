"""Files as people keep them give the right instance, a question, or an error that names the place."""

import datetime
import io
import json
import logging
import math
import zipfile

import numpy as np
import openpyxl
import pytest

import edfa
from edfa.io.generator import random_table
from edfa.io.instance_json import instance_json
from edfa.io.parse.plans import parse_plan
from edfa.io.reader import interpret, parse
from edfa.io.reader.options import Options
from edfa.io.text.files import decode
from edfa.io.write.geojson import geojson
from edfa.io.write.route_sheets import route_sheets
from edfa.io.write.summary import sol_text
from edfa.io.write.tables import schedule_csv
from edfa.model.problem.fleet_bound import fewest_vehicles
from tests.instances import SOLOMON_TEXT, random_instance, tiny

ROWS = SOLOMON_TEXT[SOLOMON_TEXT.index("    0 ") :]
VRPLIB = """NAME: EOF test
TYPE : VRPTW
DIMENSION : 4
CAPACITY : 10
EDGE_WEIGHT_TYPE : EXACT_2D
NODE_COORD_SECTION
1 0 0
3 6 8
2 3 4
4 0 -7.5
DEMAND_SECTION
1 0
2 4
3 5
4 6
TIME_WINDOW_SECTION
1 0 100
2 10 20
3 0 18
4 0 50
SERVICE_TIME_SECTION
1 0
2 2
3 1
4 3
DEPOT_SECTION
1
-1
EOF
"""
CORDEAU = "4 3 3 1\n0 10\n0 0 0 0 0 0 0 0 100\n1 3 4 2 4 1 1 1 10 20\n2 6 8 1 5 1 1 1 0 18\n3 0 -7.5 3 6 1 1 1 0 50\n"
CITY = """Order ID,Customer Name,Lat,Lng,Weight (kg),Window start,Window end,dwell_mins,Notes
007,Café Ost,52.1,5.125,1250.5,8:00,10:30,5,ring twice
K2,"Bell, Book",52.05,5.2,3,13:15,14:00,7.5,
K3,Mühle,52.125,5.05,40,,,10,
"""
ANSWERS = {"capacity": 2000, "depot": "52.08,5.1", "speed": 30}
PLAIN = "id,x,y,demand,opens,closes\n0,0,0,0,0,99\na,3,4,1,0,50\nb,6,8,1,0,50\n"


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Stops")
    for row in rows:
        sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        SOLOMON_TEXT,
        SOLOMON_TEXT.replace("\n", "\r\n").replace("-7.5", "-7,5") + "EOF\n",
        "Made-up test\nVEHICLE CAPACITY = 10\n" + ROWS,
        "!! t 16.5 391\nCapacity: 10\n\nCUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME\n"
        + ROWS
        + "999 0.00 0 0 0 0 0\n",
        "NUMBER\tCAPACITY\n3\t10\n" + "\n".join("\t".join(line.split()) for line in ROWS.splitlines()),
        CORDEAU,
        VRPLIB,
        "capacity 10\n#NUM,X,Y,DEMAND,READY TIME,DUETIME,SERVICE\n"
        + "\n".join(",".join(line.split()) for line in ROWS.splitlines()),
        "capacity 10\nx;y;type;demand;tw_early;tw_late;duration\n"
        "3;4;stop;4;10;20;2\n6;8;stop;5;0;18;1\n0;0;Depot;0;0;100;0\n0;-7,5;stop;6;0;50;3",
    ],
    ids=range(9),
)
def test_every_format_gives_the_same_problem(read, text):
    assert read(text, vehicles=3).digest == tiny().digest


def test_vrplib_rounds_as_its_type_states_and_a_matrix_wins(read):
    assert [read(VRPLIB.replace("EXACT_2D", kind)).distance[1, 3] for kind in ("EUC_2D", "FLOOR_2D")] == [12, 11]
    for layout, numbers, row in (
        ("FULL_MATRIX", " ".join(map(str, range(16))), [4, 0, 6, 7]),
        ("LOWER_ROW", "1\n2 3\n4 5 6", [1, 0, 3, 5]),
    ):
        text = VRPLIB.replace("EXACT_2D", f"EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}")
        assert np.delete(read(text).travel_time[1], 1).tolist() == np.delete(row, 1).tolist()


def test_a_geographic_table_and_how_it_was_read(read, caplog):
    with caplog.at_level(logging.INFO):
        instance = read(CITY, **ANSWERS, detour=1.5)
    assert (instance.ids, instance.names[2]) == (("depot", "007", "K2", "K3"), "Bell, Book")
    assert instance.due.tolist() == [math.inf, 630, 840, math.inf]
    assert (instance.ready[1:3].tolist(), instance.service[2], instance.demand[1]) == ([480, 795], 7.5, 1250.5)
    assert instance.distance[1, 2] == pytest.approx(7.562 * 1.5, abs=0.005)
    assert instance.travel_time[1, 2] == pytest.approx(2 * instance.distance[1, 2])
    for note in ("Weight (kg) as demand", "affect the routes: Notes", "Vehicles leave at 7:45", "read as minutes"):
        assert note in caplog.text


SEMICOLONS = CITY.replace(",", ";").replace("Bell;", "Bell,").replace(".", ",")
CELLS = [
    CITY.split("\n")[0].split(","),
    ["007", "Café Ost", 52.1, 5.125, 1250.5, datetime.time(8), datetime.time(10, 30), 5],
    ["K2", "Bell, Book", 52.05, 5.2, 3, datetime.time(13, 15), "14:00", 7.5],
    ["K3", "Mühle", 52.125, 5.05, 40, None, None, 10],
]


@pytest.mark.parametrize(
    "content",
    [
        SEMICOLONS,
        SEMICOLONS.replace("1250,5", "1.250,5").encode("cp1252"),
        "Deliveries, Monday\n\n" + CITY.replace("\n", "\n,,,\n") + "Total,,,,1293.5\n",
        CITY.encode("utf-8-sig"),
        SEMICOLONS.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"),
        CITY.replace("8:00,10:30", "8 AM,10:30 am").replace("13:15,14:00", "1:15 PM,14h00").replace(",5,", ",0:05,"),
        CITY.replace("8:00,10:30", "2031-03-04T08:00,2031-03-04 10:30").replace(
            "13:15,14:00", "2031-03-04T13:15,14:00"
        ),
        CITY.replace("Window start,Window end", "Time window")
        .replace("0,10:30", "0-10:30")
        .replace("5,14", "5 to 14")
        .replace(",,,", ",,"),
        "```csv\n"
        + CITY.replace("dwell_mins,Notes\n", "dwell,Notes\n,,deg,deg,kg,hh:mm,hh:mm,min,\n").replace("40", "４０")
        + "```\n",
        workbook([["Monday"], [], *CELLS]),
    ],
    ids=range(10),
)
def test_the_same_table_however_it_was_saved(read, content):
    assert instance_json(read(content, **ANSWERS)) == instance_json(read(CITY, **ANSWERS))


def test_the_encoding_is_stated_and_another_can_be_named(read, caplog):
    data = "id;name;x;y\n0;Depot;0;0\n1;Склад номер 2;3;4\n2;Shop;5;4\n".encode("cp1251")
    with caplog.at_level(logging.INFO):
        assert read(CITY.encode("cp1252"), **ANSWERS).names[3] == "Mühle"
    assert "read as cp1252" in caplog.text
    assert read(data, encoding="cp1251").names[1] == "Склад номер 2"
    assert read(CITY.encode("utf-8-sig"), **ANSWERS, encoding="utf-8").ids[1] == "007"
    for encoding, message in (("utf-8", "not text in utf-8"), ("klingon", "no encoding"), ("base64", "no encoding")):
        with pytest.raises(edfa.InstanceError, match=message):
            read(data, encoding=encoding)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-16-le"])
def test_a_table_full_of_accents_is_text(read, encoding):
    text = "id;name;x;y\n" + "".join(f"{stop};Ação;{stop};7\n" for stop in range(6))
    assert read(text.encode(encoding)).names == ("Ação",) * 6


def test_windows_across_midnight(read):
    text = "id,lat,lon,opens,closes\ndepot,50,8,21:00,6:00\na,50.1,8,22:00,2:00\nb,50,8.1,1:00,3:00\n"
    instance = read(text, speed=40)
    assert (instance.ready.tolist(), instance.due.tolist()) == ([1260, 1320, 1500], [1800, 1560, 1620])
    assert "1:00 (+1 d)" in schedule_csv(edfa.solve(instance, "I1"))


@pytest.mark.parametrize(
    ("text", "flags", "answers"),
    [
        (CITY, ["depot=", "capacity=", "speed="], ANSWERS),
        (ROWS, ["capacity="], {"capacity": 10}),
        (
            "id,lat,lon,ready,due\n0,50,8,8,18\n1,50.1,8,9,12.5\n",
            ["time_unit='hours'"],
            {"time_unit": "hours", "speed": 9},
        ),
        ("id,x,y\n0,8.01,50.1\n1,8.02,50.2\n", ["coordinates='lon-lat'"], {"coordinates": "plane"}),
        (
            PLAIN.replace("demand", "Menge"),
            ["columns={'demand': 'Menge'}", "capacity="],
            {"columns": {"demand": "menge"}, "capacity": 5},
        ),
        (
            CITY.replace("Window start,Window end", "von,bis"),
            ["columns={'opens': 'von', 'closes': 'bis'}"],
            {"columns": {"opens": "von", "closes": "bis"}, **ANSWERS},
        ),
        ("id,x,y,pickup\n0,0,0,no\n1,1,1,yes\n", ["looks like pickups", "ignore="], {"ignore": ["pickup"]}),
        ("id,x,y,tw3_start\n0,0,0,\n1,1,1,3\n", ["one more window"], {"ignore": ["tw3_start"]}),
        ("id,x,y,capacity\n0,0,0,9\n1,1,1,8\n", ["8 in row 3 and 9 in row 2", "capacity="], {"capacity": 9}),
        ("id;x;y;demand\n0;0;0;0\n1;1;1;1,250\n", ["Row 3", "decimal="], {"decimal": ",", "capacity": 2}),
        (PLAIN.replace("0,0,0,0,0", "1,0,0,2,0"), ["No row is a depot"], {"depot": 1, "capacity": 2}),
    ],
    ids=range(11),
)
def test_what_a_file_leaves_out_is_asked_for(read, text, flags, answers):
    with pytest.raises(edfa.InstanceError) as error:
        read(text)
    assert [flag for flag in flags if flag not in str(error.value)] == []
    assert read(text, **answers).customers


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace("3,4,1", "3,4,-1"), r"Row 3 \(stop a\), column 'demand': a load cannot be negative"),
        (PLAIN.replace("3,4,1", "NaN,4,1"), "Row 3.*'NaN' is not a number"),
        (PLAIN.replace("8,1,0,50", "8,1,0,1e999"), "Row 4.*not a number"),
        (PLAIN.replace("b,", "a,"), "Row 4.*repeated from row 3"),
        (PLAIN.replace("1,0,50\nb", "1,60,50\nb"), "Row 3.*closes before it opens"),
        (PLAIN.replace("a,3,4", "a,3,5,4"), "Row 3 has more cells"),
        (PLAIN + "c,,,,,\n", "Row 5.*empty"),
        ("id,x,y,type\n1,0,0,depot\n2,1,1,depot\n3,2,2,\n", "Rows 2 and 3 are depots"),
        ("id,x,y,window\n0,0,0,\n1,1,1,8:00-9:00-14:00\n", "Row 3.*is not one window"),
        ("id,lat,lon\n0,120,30\n1,121,30\n", "Row 2.*swapped"),
        (SOLOMON_TEXT.replace("    18     1", ""), "Line 12: expected seven"),
        (CORDEAU.replace("4 3", "5 3", 1), "periodic"),
        (CORDEAU.replace("0 10\n", "30 10\n"), "limit on a route's duration"),
        (VRPLIB.replace(": VRPTW", ": VRPB"), "deliver before they collect"),
        (VRPLIB.replace("SERVICE_TIME_", "RELEASE_TIME_"), "release times are not supported"),
        ("id,x,y\n" + "".join(f"{n},1,1\n" for n in range(7000)), "limit is 6,000"),
        (workbook([*CELLS, ["K4", "", 52, 5, 1, "=A1"]]), "F5 has a formula but no value"),
    ],
    ids=range(17),
)
def test_faults_are_named_with_their_place(read, text, message):
    with pytest.raises(edfa.InstanceError, match=message):
        read(text, capacity=10)


@pytest.mark.parametrize("text", [SOLOMON_TEXT, VRPLIB, CORDEAU, CITY, instance_json(tiny())], ids=range(5))
def test_a_lower_limit_holds_for_every_format_and_for_that_reading_alone(read, text):
    answers = ANSWERS if text is CITY else {}
    options = Options(answers, most_customers=2)
    with pytest.raises(edfa.InstanceError, match="There are 3 customers, and the limit is 2"):
        raise interpret(parse([("stops", text.encode())], options), "stops", options).error
    assert read(text, **answers).customers == 3


def test_a_workbook_that_unpacks_too_large_is_refused(read):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sheet.xml", bytes(60 * 2**20))
    with pytest.raises(edfa.InstanceError, match="Unpacked"):
        read(file.getvalue())


MATRICES = [
    "0 1 2\n3 0 4.5\n5 6 0\n",
    "from/to,b,z,0,a\na,4.5,9,3,0\nb,0,9,5,6\n0,2,9,0,1\nz,9,0,9,9\n",
    "Minutes\n0;a;b\n0;1;2\n3;;4,5\n5;6;0\n",
    "from,to,duration\n0.0,a,1\n0,b,2\na,0,3\na,b,4.5\nb,0,5\nb,a,6\n",
]


@pytest.mark.parametrize("matrix", MATRICES)
def test_each_form_of_matrix(read, matrix):
    instance = read(PLAIN, capacity=5, matrix=matrix, distance_matrix="0 7 7\n7 0 7\n8 7 0")
    assert (instance.travel_time.tolist(), instance.distance[2, 0]) == ([[0, 1, 2], [3, 0, 4.5], [5, 6, 0]], 8)


def test_a_matrix_follows_the_file_when_the_depot_is_not_first_and_its_gaps_are_named(read):
    text = "id,type\na,\nb,\nhome,depot\n"
    assert read(text, matrix=MATRICES[0]).distance[0].tolist() == [0, 5, 6]
    with pytest.raises(edfa.InstanceError, match="no entry from b to a"):
        read(PLAIN, capacity=5, matrix=MATRICES[3].removesuffix("b,a,6\n"))
    routed = "from,to,time_s,distance_m\n" + "".join(f"{a},{b},120,1500\n" for a in "0a" for b in "0a")
    instance = read("id,opens,closes\n0,8:00,17:00\na,9:00,10:00\n", matrix=routed)
    assert (instance.travel_time[0, 1], instance.distance[0, 1], instance.units.distance) == (2, 1.5, "km")


def test_unservable_stops_can_be_left_out_and_the_result_says_so(read):
    text = CITY.replace("8:00,10:30", "8:00,8:04")
    with pytest.raises(edfa.InstanceError, match=r"007 \(Café Ost\).*closes at 8:04, but the earliest arrival is 8:05"):
        edfa.solve(read(text, **ANSWERS, depot_hours="8:00-18:00"))
    result = edfa.solve(read(text, **ANSWERS, depot_hours="8:00-18:00", skip_unservable=True), "I1")
    assert result.warnings == ["This plan leaves out the stops 007."]
    with pytest.raises(edfa.InstanceError, match=r"depot lies far.*look swapped.*accept=\['positions'\]"):
        read(CITY, **ANSWERS | {"depot": (5.1, 52.08)})
    assert read(CITY, **ANSWERS | {"depot": (54, 9)}).warnings == ()


def test_exports_speak_the_users_language(read):
    result = edfa.solve(read(CITY.replace("Mühle", "=<b>x"), **ANSWERS), "I1")
    assert ",K3,'=<b>x," in schedule_csv(result)
    assert "K3 (=&lt;b&gt;x)" in route_sheets(result)
    line = json.loads(geojson(result))["features"][0]["geometry"]
    assert (line["type"], line["coordinates"][0]) == ("LineString", [5.1, 52.08])
    assert parse_plan(schedule_csv(result).encode(), result.instance).routes == result.best.routes
    assert parse_plan(b"driver;stop id;seq\nAnn;K2;2\nAnn;007;1\n", result.instance).routes == [[1, 2]]


@pytest.mark.parametrize("seed", range(12))
def test_writing_then_reading_changes_nothing(read, seed):
    instance = read(random_table(9, seed / 12, 1 - seed / 12, seed)) if seed % 3 else random_instance(seed)
    again = read(instance_json(instance))
    assert (again.digest, instance_json(again)) == (instance.digest, instance_json(instance))
    best = edfa.solve(instance, "I1").best
    assert parse_plan(sol_text(instance, best).encode(), again).routes == best.routes
    assert fewest_vehicles(instance) <= best.vehicles


@pytest.mark.parametrize("kind", range(9))
def test_a_damaged_file_gives_an_instance_or_an_instance_error(read, kind):
    whole = [SOLOMON_TEXT, VRPLIB, CORDEAU, CITY, SEMICOLONS, instance_json(tiny()), workbook(CELLS), *MATRICES[1::2]][
        kind
    ]
    whole = whole if isinstance(whole, bytes) else whole.encode()
    junk = [
        b"",
        b"\n",
        b",",
        b";",
        b'"',
        b"-",
        b":",
        b" ",
        b"0",
        b"9" * 30,
        b"nan",
        b"1e308",
        b"\xff",
        b"\t",
        b"x",
        b".",
        b"[]",
    ]
    rng, outcomes = np.random.default_rng(kind), set()
    for _ in range(250):
        data = whole
        for _ in range(rng.integers(1, 4)):
            at = rng.integers(len(data) + 1)
            data = data[:at] + junk[rng.integers(len(junk))] + data[at + rng.choice([0, 1, 1, 5, 40, 9999]) :]
        try:
            if kind > 6:
                read(PLAIN, capacity=5, matrix=data.decode("ascii", "ignore"))
            else:
                read(data, **(ANSWERS if kind in (3, 4, 6) else {}))
            outcomes.add("read")
        except edfa.InstanceError:
            outcomes.add("refused")
    assert "refused" in outcomes


def test_valid_utf_8_is_never_taken_for_a_code_page():
    text = "instance,vehicles,distance\nR101,19,1650.8\nC101,10,828.94\n驰燎墩绰,13,1629.44\n"
    assert decode(text.encode()) == (text, "utf_8")
