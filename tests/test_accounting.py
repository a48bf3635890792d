"""Every row and column of a table is used, asked about or noted, and any warnings travel with the result."""

import io
import json
import logging
import re

import numpy as np
import openpyxl
import pytest

import edfa
from edfa.cli import main
from edfa.io.instance_json import instance_json
from edfa.io.parse.grid import read_table
from edfa.io.parse.table import parse_table
from edfa.io.reader import interpret
from edfa.io.reader.options import Options
from edfa.io.write.route_sheets import route_sheets
from edfa.io.write.saving import WRITERS

ANSWERS = {"capacity": 20, "speed": 40}
HEADER = "id,lat,lon,demand,opens,closes,service"
ROWS = ["depot,48.0,11.0,0,7:00,19:00,0", "P,48.01,11.0,4,9:00,12:00,5", "Q,48.02,11.0,7,9:00,12:00,5"]
CLEAN = "\n".join([HEADER, *ROWS]) + "\n"
VRPLIB = (
    "NAME : t\nTYPE : CVRP\nDIMENSION : 3\nCAPACITY : 9\nEDGE_WEIGHT_TYPE : EUC_2D\n"
    "NODE_COORD_SECTION\n1 0 0\n2 0 6\n3 8 0\nDEMAND_SECTION\n1 0\n2 2\n3 2\nDEPOT_SECTION\n1\n-1\nEOF\n"
)


def with_column(title, *cells):
    return "".join(f"{line},{cell}\n" for line, cell in zip([HEADER, *ROWS], [title, *cells], strict=True))


def warned(instance):
    return " ".join(instance.warnings)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "Tuesday's round\n" + CLEAN + "Total,,,11,,,10\n",
        with_column("phone", "", "0891234", "0895678"),
        with_column("remarks", "", "pickup at the back door", "ring 2 times"),
        with_column("closed on", "", "Mon", "Tue"),
        with_column("tags", "a;b;c", "a;c;d", "b;c;d"),
        CLEAN.replace("opens,closes,service", "window,,service\n,,,,from,to,").replace("9:00", "9.00 Uhr"),
    ],
    ids=range(7),
)
def test_an_ordinary_table_has_no_warning_and_no_question(read, text):
    instance = read(text, **ANSWERS)
    assert (instance.ids, instance.warnings, instance.digest) == (
        ("depot", "P", "Q"),
        (),
        read(CLEAN, **ANSWERS).digest,
    )


def test_a_row_of_units_may_have_dashes_for_the_columns_without_a_unit(read):
    instance = read("id,x,y,demand,service\n,-,-,-,min\n0,0,0,0,0\nA,3,4,1,5\n", capacity=9)
    assert (instance.ids, instance.service.tolist()) == (("0", "A"), [0, 5])


def test_a_first_stop_with_dashes_and_a_size_is_not_taken_for_a_row_of_units():
    text = b"name,address,size,notes,phone\nBakery,High Street,M,-,-\nCafe,3 Quay,L,-,-\nInn,5 Quay,L,-,-\n"
    assert [row.cells[0] for row in parse_table(read_table(text)).rows] == ["Bakery", "Cafe", "Inn"]


def reading_of(text):
    return interpret(parse_table(read_table(text.encode())), "stops", Options({"capacity": 9}))


def test_a_row_of_units_is_noted():
    reading = reading_of("id,x,y,demand,service\n,,,kg,min\n0,0,0,0,0\nA,3,4,1,5\n")
    assert "Row 2 was read as the units of the columns: kg and min." in reading.notes
    assert not reading.warnings


def test_a_row_of_units_that_may_be_a_stop_gets_a_warning():
    reading = reading_of("name,address,size,x,y\nBakery,High Street,M,,\ndepot,,,0,0\nInn,5 Quay,L,3,4\n")
    assert reading.warnings[0].startswith("Row 2 (Bakery, High Street, M) was read as the units of the columns")


def test_a_row_with_a_position_is_neither_units_nor_a_total(read):
    text = 'name,gps,from,to\nMiles,"(48.03,11.0)",,\nTotal Wine,"(48.01,11.0)",,\n# 7,"(48.02,11.0)",9:00,11:00\n'
    instance = read(text, depot="48,11", speed=40)
    assert instance.ids[1:] == ("Miles", "Total Wine", "# 7")
    assert edfa.solve(instance, "I1").best.distance == pytest.approx(6.67, abs=0.01)


@pytest.mark.parametrize(
    ("text", "place"),
    [
        (CLEAN + "Total Wine,,,3,,,\n", "row 5 (Total Wine)"),
        (CLEAN + "Corner Shop\n", "row 5 (Corner Shop)"),
        (f"R,48.03,11.0,2,9:00,12:00,5\n{CLEAN}", "row 1 (R 48.03"),
    ],
    ids=range(3),
)
def test_a_row_that_may_be_a_stop_is_left_out_only_if_the_user_accepts_that(read, text, place):
    with pytest.raises(edfa.InstanceError, match=rf"{re.escape(place)}.*accept=\['file'\]"):
        read(text, **ANSWERS)
    instance = read(text, **ANSWERS, accept="file")
    assert (instance.customers, place in warned(instance)) == (2, True)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (CLEAN + "Gesamt,,,11,,,\n", "Row 5 (Gesamt) is a total"),
        (CLEAN + "Total,144.03,33,11,,,10\n", "Row 5 (Total) is a total"),
        (CLEAN + "Printed by the office\n", "not used: line 5"),
        (with_column("Invoice amount", 0, 45, 45).replace(",service", ",floor"), "service time of 0 min is used"),
        (with_column("Ladezeit", 0, 45, 45), "do not affect the routes: Ladezeit"),
    ],
    ids=range(5),
)
def test_what_has_one_meaning_is_only_noted(read, said, text, note):
    instance = read(text, **ANSWERS)
    assert (instance.customers, instance.warnings, note in said()) == (2, (), True)


@pytest.mark.parametrize(
    ("title", "cells", "flag"),
    [
        ("Ladezeit", (0, 17, 19), "columns={'service': 'Ladezeit'}"),
        ("stay", ("", "20 min", "1 h"), "columns={'service': 'stay'}"),
        ("nachmittags", ("", "14:00-16:00", ""), "columns={'window_2': 'nachmittags'}"),
        ("Alt from", ("", "14:00", ""), "columns={'opens_2': 'Alt from'}"),
        ("q7", (0, 17, 19), r"ignore=\['q7'\]"),
    ],
)
def test_a_column_that_could_change_the_plan_is_asked_about(read, title, cells, flag):
    text = with_column(title, *cells).replace(",service", ",floor")
    with pytest.raises(edfa.InstanceError, match=flag):
        read(text, **ANSWERS)
    assert read(text, **ANSWERS, ignore=[title]).warnings == ()


def test_a_warning_travels_with_the_result(read, tmp_path, capsys):
    instance = read(with_column("<b>", "", "cancelled", ""), **ANSWERS)
    result = edfa.solve(read(instance_json(instance)), "I1")
    (warning,) = result.warnings
    assert "'<b>'" in warning
    assert "&#x27;&lt;b&gt;&#x27;" in route_sheets(result)
    assert openpyxl.load_workbook(io.BytesIO(WRITERS[".xlsx"](result)))["Warnings"]["A2"].value == warning
    assert main(["solve", str(tmp_path / "stops"), "--algorithm", "I1", "--json"]) == 0
    printed = capsys.readouterr()
    assert (json.loads(printed.out)["warnings"], printed.err.count(f"Warning: {warning}")) == ([warning], 1)


@pytest.mark.parametrize(
    ("text", "question"),
    [
        (with_column("skills", "", "cold", "lift"), "'skills' looks like needs that only a table of vehicles"),
        ("id,name,x,y\n0,Depot West,0,0\n1,Depot East,9,0\n2,Home Depot,5,5\n", "Rows 2 and 3 are depots"),
        ("id,Ort\n0,West\n1,East\n", "Each stop needs a position"),
        (with_column("when", "", "Tuesday", "Fri"), "Which day.*day='Tuesday'"),
        (with_column("Lieferdatum", "", "2031-05-06", "2031-05-07"), "Which day"),
        (CLEAN + "Hub East,48.3,11.2,0,,,\n", "Rows 2 and 5 are depots.*depot="),
        ("shop,street address,opens\nA,3 Elm Row,9:00\nB,8 Oak Way,9:00\n", "To have the addresses looked up"),
        ('{"jobs": [{"id": 4, "location": [11, 48]}], "vehicles": []}', "VROOM"),
    ],
    ids=range(8),
)  # fmt: skip
def test_what_the_solver_cannot_do_is_asked_about(read, text, question):
    with pytest.raises(edfa.InstanceError, match=question):
        read(text, speed=40)


@pytest.mark.parametrize(
    "column", [("task", "", "drop", "Pick-up"), ("Auftrag", "", "Lieferung", "Abholung"), ("type", "depot", "D", "P")]
)
def test_a_row_that_is_marked_as_a_pickup_is_collected(read, column):
    instance = read(with_column(*column), **ANSWERS)
    assert (instance.demand[2], instance.rules.needs[2].pickups) == (0, (read(CLEAN, **ANSWERS).demand[2],))


def test_a_second_load_counts_if_it_can_fill_a_vehicle(read):
    table = "id,x,y,kg,cap kg,cap m3,volume\n0,0,0,0,90,5,0\n1,1,1,9,,,4\n2,2,2,9,,,4\n"
    assert read(table).vehicle(1).capacities == (90, 5)
    assert read(table.replace(",4\n", ",2\n")).is_plain


def test_the_answers_to_those_questions(read):
    days = with_column("when", "", "Mon-Wed", "Tue, Fri".join('""'))
    assert [read(days, **ANSWERS, day=day).ids[1:] for day in ("monday", "Tue", "fri")] == [("P",), ("P", "Q"), ("Q",)]
    assert "Left out of the plan for Fri: row 3" in warned(read(days, **ANSWERS, day="Fri"))
    assert "All rows are planned" in warned(read(days, **ANSWERS, ignore=["when"]))
    instance = read(CLEAN + "Hub East,48.3,11.2,0,,,\n", **ANSWERS, depot="Hub East")
    assert instance.ids == ("Hub East", "P", "Q")
    assert "pickups" in warned(read(with_column("task", "", "drop", "pickup"), **ANSWERS, ignore=["task"]))


def test_a_customer_with_two_orders_is_two_stops(read):
    instance = read("client_id,x,y,order no\n0,0,0,0\nC9,1,1,51\nC9,1,1,52\n")
    assert (instance.ids, instance.names[1:]) == (("0", "51", "52"), ("C9", "C9"))


@pytest.mark.parametrize("window", ["[]", "NaN", "[None, None]", "( )", "nan-nan", "NaT"])
def test_what_programs_write_for_no_window(read, window):
    instance = read(f"id,x,y,window\n0,0,0,\n1,1,1,\"{window}\"\n2,1,2,\"['9:00', '9:45']\"\n", speed=9)
    assert instance.due.tolist() == [np.inf, np.inf, 585]


def test_vrplibs_open_routes_and_scale(read):
    assert edfa.solve(read(VRPLIB), "I1").best.distance == 24
    assert edfa.solve(read(VRPLIB.replace("CVRP", "OVRP")), generations=3).best.distance == 16
    scaled = read(VRPLIB.replace("2 0 6", "2 1 2").replace("EUC_2D", "FLOOR_2D\nSCALE : 100"))
    assert scaled.distance[1].tolist() == [2.23, 0, 7.28]
    assert read(instance_json(scaled)).digest == scaled.digest


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("DEPOT_SECTION", "SERVICE_TIME : 3\nSERVICE_TIME_SECTION\n1 0\n2 5\n3 5\nDEPOT_SECTION", "Only the section"),
        ("1 0 0\n2 0 6\n3 8 0", "1 48.1 11.5\n2 48.2 11.5\n3 48.1 11.7", "makes them 0.*degrees.*rounding='none'"),
        ("CVRP", "TRP", "TYPE 'TRP' is not a problem that EDFA solves"),
        ("CVRP", "SDVRP", "TYPE 'SDVRP' is not a problem that EDFA solves"),
        ("NAME", "SALESMEN : 2\nNAME", "does not know SALESMEN"),
        ("NAME", "CAPACITY : 3\nNAME", "CAPACITY a second time"),
        ("3 8 0\n", "3 8 0\n# 4 5 5\n", "line 10"),
    ],
    ids=range(7),
)
def test_nothing_that_a_vrplib_file_says_is_passed_over(read, old, new, message):
    with pytest.raises(edfa.InstanceError, match=message):
        read(VRPLIB.replace(old, new))
    assert read(VRPLIB.replace("NAME", "BEST_KNOWN : 24\nNAME")).warnings == ()


AWKWARD = ["Total", "Total Oil", "Sum", "Average Joe's", "# 4", "kg", "Miles", "min", "T", "EOF", "End", "Capacity 40"]
AWKWARD += ["Vehicles 3", "Hub", "Depot 2", "id", "Subtotal", "-x-", "Mill Road 2", "n/a", "Truck Stop"]


def awkward_table(rng):
    """A table whose stops look like anything but stops. Returns its text, its answers, and each stop by its row."""
    titles = [["name", "lat", "lon"], ["name", "coordinates"], ["Kunde", "Breite", "Laenge"]][rng.integers(3)]
    optional = {"demand": "3", "opens": "9:00", "closes": "15:00", "remark": "ring twice", "type": "vehicle"}
    extras = [title for title in optional if rng.random() < 0.6]
    lines = [titles + extras]
    for name in rng.choice(AWKWARD, rng.integers(3, 7), replace=False):
        position = [f"{rng.uniform(48, 48.2):.4f}", f"{rng.uniform(11, 11.2):.4f}"]
        cells = [optional[title] if title == "demand" or rng.random() < 0.3 else "" for title in extras]
        lines.append([name, *(position if len(titles) == 3 else [f"({' '.join(position)})"]), *cells])
    for other in (["Week 12"], [], ["Total", *[""] * (len(titles) - 1)], ["checked by the office"]):
        if rng.random() < 0.4:
            lines.insert(rng.integers(len(lines) + 1), other)
    if rng.random() < 0.2 and titles[0] == "name":  # sorting has moved the header
        lines.insert(1, lines.pop(0))
    answers = {"depot": "48.1,11.1", "capacity": 50, "speed": 30}
    if titles[0] == "Kunde":
        answers["columns"] = {"name": "Kunde", "lat": "Breite", "lon": "Laenge"}
    placed = {number: line[0] for number, line in enumerate(lines, start=1) if re.search(r"48\.\d", str(line))}
    delimiter = ",;\t"[rng.integers(3)]
    return "\n".join(delimiter.join(line) for line in lines), answers, placed


def test_every_row_with_a_position_is_a_stop_a_depot_or_named(read, caplog):
    rng, loaded = np.random.default_rng(13), 0
    caplog.set_level(logging.INFO, "edfa")
    for _ in range(400):
        text, answers, placed = awkward_table(rng)
        try:
            caplog.clear()
            instance = read(text, **answers, accept="file")
        except edfa.InstanceError:  # which is no silent loss
            continue
        loaded += 1
        lists = re.findall(
            r"\b[Rr]ows? (.*)", "\n".join(line for line in caplog.messages if "depot" in line or "left out" in line)
        )
        warned_rows = {int(number) for rows in lists for number in re.findall(r"\d+", re.sub(r"\([^)]*\)", "", rows))}
        vehicles = () if instance.is_plain else instance.rules.vehicles
        known = [*instance.ids, *("n/a" if one.name.isdigit() else one.name for one in vehicles)]  # "n/a" is no name
        lost = [number for number, name in placed.items() if name not in known and number not in warned_rows]
        assert not lost, text
    assert loaded > 300


def test_a_line_with_two_numbers_is_no_stop_if_they_are_no_position(read):
    instance = read(CLEAN + "capacity,12,vehicles,3\n", speed=40)
    assert (instance.customers, instance.capacity, instance.max_vehicles, instance.warnings) == (2, 12, 3, ())


def test_a_named_row_becomes_the_given_depot_only_if_the_user_accepts_that(read):
    text = "name,x,y,demand\nHome Depot,5,5,0\nMill,1,1,2\n"
    with pytest.raises(edfa.InstanceError, match=r"may be a customer.*accept=\['file'\]"):
        read(text, capacity=9, depot="0,0")
    assert read(text, capacity=9, depot="5,5").warnings == ()
    instance = read(text, capacity=9, depot="0,0", accept="file")
    assert "stop Home Depot, serves as the depot" in warned(instance)
