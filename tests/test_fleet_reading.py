"""Fleets and their stops' needs, as people and programs write them."""

import json
import math

import pytest

import edfa
from edfa.io.instance_json import instance_json
from edfa.io.parse.plans import parse_plan
from edfa.model.problem.vehicles import Break
from tests.fleets import random_day
from tests.test_workbooks import workbook

STOPS = "id,lat,lon,demand,service\ndepot,48.2,16.4,0,\nA,48.3,16.3,4,5\nB,48.1,16.5,5,5\n"
NEEDS = """id,lat,lon,opens,closes,opens_2,closes_2,skills,driver,priority,prize
depot,48,16
A,48.1,16,14:00,16:00,8:00,10:00,Cold,ada,Low,
B,48.2,16,8:00,10:00,9:00,11:00,,Bike,HIGH,
C,48.3,16,,,,,,,,12
"""
VANS = """vehicle,driver,count,capacity,start,end,shift_start,shift_end,max_duration,max_distance,max_stops,\
break_minutes,break_window,skills,fixed_cost,distance_cost,hour_cost
Van,Ada,1,9,"48.0,16.0",none,7:00,15:30,6:30,80,12,30,11:00-12:30,Cold; lift,40,0.5,25
Bike,,2,3
"""
VRPLIB = """NAME: two yards
TYPE: MDVRPTW
EDGE_WEIGHT_TYPE: EUC_2D
DIMENSION: 4
VEHICLES: 2
VEHICLES_MAX_DURATION: 50
NODE_COORD_SECTION
1 0 0
2 10 0
3 1 1
4 10 4
DEMAND_SECTION
1 0
2 0
3 3
4 4
PRIZE_SECTION
1 0
2 0
3 0
4 7
CAPACITY_SECTION
1 5
2 6
VEHICLES_DEPOT_SECTION
1 2
2 1
VEHICLES_FIXED_COST_SECTION
1 10
2 20
VEHICLES_ALLOWED_CLIENTS_SECTION
1 4
2 3 4
DEPOT_SECTION
1
2
EOF
"""
VROOM = {
    "vehicles": [
        {"id": 1, "description": "Ape", "start_index": 0, "end_index": 0, "capacity": [4, 2], "skills": [7],
         "time_window": [28800, 43200], "breaks": [{"id": 1, "service": 900, "time_windows": [[36000, 37800]]}]},
        {"id": 2, "start_index": 1, "capacity": [9, 9], "max_tasks": 1},
    ],
    "jobs": [
        {"id": 5, "location_index": 2, "delivery": [1, 2], "service": 90, "skills": [7], "priority": 10},
        {"id": 6, "location_index": 1, "pickup": [3, 0], "time_windows": [[30000, 31000], [40020, 42000]]},
    ],
    "matrices": {"car": {"durations": [[0, 60, 120], [60, 0, 180], [120, 180, 0]]}},
}  # fmt: skip


@pytest.fixture
def with_fleet(read, tmp_path):
    def load(vans, stops=STOPS, **options):
        (tmp_path / "vans").write_bytes(vans if isinstance(vans, bytes) else vans.encode())
        return read(stops, fleet=tmp_path / "vans", speed=30, **options)

    return load


def test_every_column_of_the_fleet(with_fleet):
    day = with_fleet(VANS)
    van, *bikes = day.rules.vehicles
    assert (van.name, van.driver, van.capacity, van.start, van.end) == ("Van", "Ada", 9, 3, None)
    assert (van.shift_start, van.shift_end, van.rest, van.skills) == (420, 930, Break(30, 660, 750), ("cold", "lift"))
    assert (van.max_duration, van.max_distance, van.max_stops) == (390, 80, 12)
    assert (van.fixed_cost, van.distance_cost, van.hour_cost) == (40, 0.5, 25)
    assert [(bike.name, bike.start, bike.end, bike.shift_end) for bike in bikes] == [
        (f"Bike {k}", 0, 0, math.inf) for k in (1, 2)
    ]
    assert (day.customers, day.coordinates[3].tolist(), day.warnings) == (2, [16, 48], ())


@pytest.mark.parametrize(
    ("columns", "cells", "field", "value"),
    [
        ("Break", "30 min 11:00-12:30", "rest", (30, 660, 750)),
        ("Break", "11:00 - 12:30 (45 min)", "rest", (45, 660, 750)),
        ("Lunch", "12:00-12:30", "rest", (30, 720, 720)),
        ("break (min);break from;break until", "20;11 am;1 pm", "rest", (20, 660, 780)),
        ("Shift;Break", "22:00-06:00;30 min 02:00-03:00", "rest", (30, 1560, 1620)),
        ("Start;End", "07:00;15:00", "shift_end", 900),
        ("Working hours", "7-15", "shift_end", 900),
        ("shift_start;shift_end", "730;1545", "shift_end", 945),
        ("Max hours", "7,5", "max_duration", 450),
        ("max_duration", "480", "max_duration", 480),
        ("Range (miles)", "100", "max_distance", 160.9344),
        ("Cost per km", "€ 0,45", "distance_cost", 0.45),
        ("Hourly rate", "£21", "hour_cost", 21),
    ],
)
def test_other_ways_to_write_a_vehicle(with_fleet, columns, cells, field, value):
    day = with_fleet(f"Our vans\n\nVan;Payload;{columns}\nA;9;{cells}\nTotal;9\n")
    assert (getattr(day.vehicle(1), field), day.max_vehicles, day.warnings) == (pytest.approx(value), 1, ())


def test_loads_are_matched_by_unit_or_by_name(with_fleet):
    stops = "id,lat,lon,volume_m3,weight_kg,frozen,pickup_m3\ndepot,48,16,,,,\nA,48.1,16,2,300,1,\nB,48.2,16,,50,,4\n"
    day = with_fleet("vehicle,capacity_m3,capacity frozen,capacity (t)\nV,8,3,1.2\n", stops)
    assert (day.rules.load_names, day.vehicle(1).capacities) == (("kg", "m³", "frozen"), (1200, 8, 3))
    assert [(one.other_demands, one.pickups) for one in day.rules.needs[1:]] == [((2, 1), ()), ((), (0, 4, 0))]


def test_a_stops_needs(with_fleet):
    day = with_fleet("vehicle,driver,count\nVan,Ada,1\nBike,,2\n", NEEDS)
    a, b, c = day.rules.needs[1:]
    assert (a.windows, a.skills, a.vehicles, a.priority) == (((480, 600), (840, 960)), ("cold",), (1,), 2)
    assert (b.windows, day.due[2], b.vehicles, b.priority, c.prize) == ((), 660, (2, 3), 0, 12)


@pytest.mark.parametrize(
    "cell",
    ["8:00-10:00; 14:00-16:00", "8-10 am and 2-4 pm", "08:00-10:00, 14:00-16:00", "[[8:00, 10:00], [14:00, 16:00]]"],
)
def test_several_windows_in_one_cell(read, cell):
    day = read(f'id,lat,lon,window\ndepot,48,16,\nA,48.1,16,"{cell}"\n', speed=30)
    assert day.rules.needs[1].windows == ((480, 600), (840, 960))


def test_numbers_as_priorities_are_asked_about(with_fleet):
    stops = "id,lat,lon,priority\ndepot,48,16,\nA,48.1,16,1\nB,48.2,16,3\n"
    with pytest.raises(edfa.InstanceError, match="first_priority='lowest'"):
        with_fleet("vehicle,count\nV,1\n", stops)
    assert with_fleet("vehicle,count\nV,1\n", stops, first_priority="highest").rules.priorities == ("3", "1")


def test_without_a_fleet_a_file_stays_plain_unless_a_stop_needs_more(read):
    plain = read("id,x,y,demand,priority,driver\n0,0,0,0,,\n1,1,1,3,high,Ada\n", capacity=5)
    assert plain.is_plain
    marked = read("id,x,y,demand,task\n0,0,0,0,\n1,1,1,3,drop\n2,2,2,4,Pick-up\n", capacity=5)
    assert (marked.demand.tolist(), marked.rules.needs[2].pickups) == ([0, 3, 0], (4,))
    assert edfa.load("R101.25", late_cost=2, max_late=5).rules.special_rules() == [edfa.Rule.SOFT_WINDOWS]


def test_depots_in_rows_and_on_a_sheet_and_vehicles_in_rows(read):
    rows = "id,type,x,y,demand,start,shift_end\nN,depot,0,9,,,\n1,,1,1,2,,\nS,depot,0,-9,,,\nW,depot,5,5,,,\n"
    rows += "v,vehicle,,,7,S,90\nw,vehicle,,,8,N,\n"
    day = read(rows)
    assert (day.ids, [(one.name, one.capacity, one.start, one.shift_end) for one in day.rules.vehicles]) == (
        ("N", "1", "S"),
        [("v", 7, 2, 90), ("w", 8, 0, math.inf)],
    )
    yards = [
        ["name", "lat", "lon", "opens", "closes"],
        ["East", 48, 17, "6:00", "14:00"],
        ["West", 48, 16, "8:00", "18:00"],
    ]
    vans = [["van", "capacity", "depot"], ["a", 5, "west"], ["b", 5, "East"]]
    day = read(
        workbook(Orders=[["id", "lat", "lon", "demand", "service"], ["A", 48.1, 16.5, 2, 5]], Depots=yards, Vans=vans),
        speed=50,
    )
    assert (day.ids, day.ready.tolist(), day.due[2], day.warnings) == (("West", "A", "East"), [480, 360, 360], 840, ())


@pytest.mark.parametrize(
    ("vans", "stops", "message"),
    [
        ("van,capacity,break\nA,9,30\n", STOPS, r"Row 2 \(A\) of the fleet, column 'break': a break needs the window"),
        ("van,capacity,start\nA,9,Yard\n", STOPS, "'Yard' is neither a depot's id nor a position"),
        ("van,capacity\nA,-9\n", STOPS, "a capacity cannot be negative"),
        ("van,capacity,count\nA,9,7000\n", STOPS, "from 1 to 6,000 vehicles"),
        ("van,capacity,reloads\nA,9,2\n", STOPS, "looks like second trips"),
        ("van,capacity\nA,9\n", "id,lat,lon,driver\ndepot,48,16,\nA,48,17,Eve\n", "Row 3.*no vehicle or driver 'Eve'"),
        (
            "van,capacity\nA,9\n",
            "id,lat,lon,priority\ndepot,48,16,\nA,48,17,soonish\n",
            "'soonish' is not high, normal or low",
        ),
        (
            "van,capacity\nA,9\n",
            "id,lat,lon,pickup_lat\ndepot,48,16,\nA,48,17,47\nB,48,18,46\n",
            "pairs of pickup and delivery",
        ),
        ("van,capacity\nA,9\n", "id,lat,lon,traffic factor\ndepot,48,16,\nA,48,17,2\n", "traffic by the hour"),
    ],
    ids=range(9),
)
def test_faults_are_named(with_fleet, vans, stops, message):
    with pytest.raises(edfa.InstanceError, match=message):
        with_fleet(vans, stops)


def test_a_fleets_unknown_column_of_times_is_asked_about(with_fleet):
    with pytest.raises(edfa.InstanceError, match="What does the column 'Feierabend' hold"):
        with_fleet("van,capacity,colour,Feierabend\nA,9,red,15:00\n")
    day = with_fleet("van,capacity,Feierabend\nA,9,15:00\n", fleet_columns={"shift_end": "Feierabend"})
    assert (day.vehicle(1).shift_end, day.warnings) == (900, ())


def test_pyvrps_dialect_with_its_plan(read):
    day = read(VRPLIB)
    assert (day.ids, [(one.capacity, one.start, one.max_duration) for one in day.rules.vehicles]) == (
        ("1", "3", "4", "2"),
        [(5, 3, 50), (6, 0, 50)],
    )
    assert [(one.vehicles, one.prize) for one in day.rules.needs[1:3]] == [((2,), None), (None, 7)]
    plan = parse_plan(b"Route #1: 3\nRoute #2: 2\nCost: 40828\n", day)
    report = plan.check(day)
    assert (report.violations, report.cost) == ((), pytest.approx(10 + 8 + 20 + 2.828))
    assert plan.unit_of_stated_cost(report) == 0.001
    dear = read(VRPLIB.replace("2 20\n", "2 2000000\n"))
    for stated, unit in ((2_000_020_828 + 150, 0.001), (2_000_020_828 + 9000, None)):  # rounded legs, or a wrong cost
        plan = parse_plan(f"Route #1: 3\nRoute #2: 2\nCost: {stated}\n".encode(), dear)
        assert plan.unit_of_stated_cost(plan.check(dear)) == unit


@pytest.mark.parametrize(
    ("part", "feature"), [("VEHICLES_MAX_RELOADS: 2", "reloads"), ("TYPE: PDPTW", "pairs of pickup")]
)
def test_the_rest_of_that_dialect_is_refused_by_name(read, part, feature):
    with pytest.raises(edfa.InstanceError, match=feature):
        read(VRPLIB.replace("TYPE: MDVRPTW", part))


def test_vrooms_input(read):
    day = read(json.dumps(VROOM))
    ape, other = day.rules.vehicles
    assert (ape.name, ape.capacities, ape.shift_start, ape.rest, ape.skills) == (
        "Ape",
        (4, 2),
        480,
        (15, 600, 630),
        ("7",),
    )
    assert (other.start, other.end, other.max_stops, day.travel_time[3, 1], day.service[1]) == (3, None, 1, 3, 1.5)
    assert (day.rules.needs[2].pickups, day.rules.needs[2].windows[1], day.rules.priorities) == (
        (3, 0),
        (667, 700),
        ("10", "0"),
    )
    with pytest.raises(edfa.InstanceError, match="pairs of pickup and delivery are not supported"):
        read(json.dumps(VROOM | {"shipments": [{}]}))


@pytest.mark.parametrize("seed", range(12))
def test_an_instance_loads_again_unchanged(read, seed):
    day = random_day(seed)
    again = read(instance_json(day))
    assert (again.rules, again.digest) == (day.rules, day.digest)


def test_a_damaged_fleet_is_refused_before_any_kernel_sees_it(read):
    document = json.loads(instance_json(random_day(0)))
    document["rules"]["vehicles"][0]["start"] = 99
    with pytest.raises(edfa.InstanceError, match="must start and end at a depot"):
        read(json.dumps(document))


def test_a_row_of_units_under_the_fleets_header(with_fleet):
    day = with_fleet("van,capacity,max duration,distance cost,hour cost\n,-,h,€/mi,EUR/h\nT,9,30,1.609344,20\n")
    van = day.vehicle(1)
    assert (van.max_duration, van.distance_cost, van.hour_cost, day.max_vehicles, day.warnings) == (1800, 1, 20, 1, ())


def test_vrooms_input_as_a_script_writes_it(read):
    written = json.loads(json.dumps(VROOM), parse_int=float)
    written["jobs"][1] |= {"service": None, "skills": None}
    assert read(json.dumps(written)).digest == read(json.dumps(VROOM)).digest


MARKS = "id,lat,lon,service,Fridge van?,Urgent?,Must be driver\ndepot,48,16\nA,48.1,16,5,Y,,Ada\nB,48.2,16,5,N,Y,\n"


@pytest.mark.parametrize(
    ("vans", "options"),
    [
        ("van,driver,count,Fridge?\nV,Ada,1,yes\nW,Bo,1,no\n", {}),
        ("van,driver,count,skills\nV,Ada,1,Fridge\nW,Bo,1,\n", {}),
        (
            "van,driver,count,Cooled\nV,Ada,1,x\nW,Bo,1,\n",
            {"columns": {"skills": "Fridge van?"}, "fleet_columns": {"skills": "Cooled"}},
        ),
    ],
)
def test_columns_of_yes_and_no(with_fleet, vans, options):
    day = with_fleet(vans, MARKS, **options)
    a, b = day.rules.needs[1:]
    assert [one.skills for one in (a, b, *day.rules.vehicles)] == [("fridge",), (), ("fridge",), ()]
    assert (a.priority, b.priority, a.vehicles, day.warnings) == (1, 0, (1,), ())


def test_unknown_columns_of_marks_and_of_drivers_are_asked_about(with_fleet):
    stops = "id,lat,lon,service,Stairs,Wer\ndepot,48,16\nA,48.1,16,5,Y,Ada\nB,48.2,16,5,N,\n"
    with pytest.raises(edfa.InstanceError, match=r"ignore=\['Stairs'\], columns={'driver': 'Wer'}"):
        with_fleet("van,driver,count\nV,Ada,1\n", stops)


def test_a_dispatchers_own_headers(read):
    orders = [["Order no", "Lat", "Long", "Volume (m3)", "Deliver from", "Deliver by", "Drop time (min)"]]
    vans = [["Van", "Load space (m3)", "Starts at", "Finishes at", "Clock on", "Clock off", "£ per km", "£ per hour"]]
    book = workbook(
        Orders=[*orders, ["A", 48.1, 16.5, 2, "8:00", "9:00", 15]],
        Vans=[*vans, ["V", 3, "North", "Does not return", "7:00", "15:00", 0.5, 14]],
        Kitchens=[["Kitchen", "Lat", "Long"], ["North", 48, 16]],
    )
    day = read(book, speed=40)
    van = day.vehicle(1)
    assert (day.ids, day.ready[1], day.due[1], day.service[1], day.warnings) == (("North", "A"), 480, 540, 15, ())
    assert (van.capacity, van.end, van.shift_end, van.distance_cost, van.hour_cost) == (3, None, 900, 0.5, 14)


@pytest.mark.parametrize(
    "header",
    [
        "cost per day (EUR),cost per km (€/km),cost per hour (€/h)",
        "Cost per day (EUR/day),Cost per km (EUR per km),Cost per hour (EUR/hour)",
        "cost per vehicle,cost per km,cost per hour\n,,EUR,€/km,€/h",
    ],
)
def test_a_costs_header_may_end_in_its_unit(with_fleet, header):
    van = with_fleet(f"van,capacity,{header}\nT,9,80,0.5,20\n").vehicle(1)
    assert (van.fixed_cost, van.distance_cost, van.hour_cost) == (80, 0.5, 20)
