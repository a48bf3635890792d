"""What a file says is honoured, and what could mean two things is asked before any plan is made."""

import json
import math
import shlex

import pytest

import edfa
from edfa.cli import main
from tests.test_workbooks import workbook

ONE_VAN = "vehicle,capacity\nVan,8\n"


@pytest.fixture
def load(tmp_path):
    """`edfa.load` of several files, which are given by their names and contents."""

    def load(files, **answers):
        files = files if isinstance(files, dict) else {"stops": files}
        for name, content in files.items():
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return edfa.load(*(tmp_path / name for name in files), **answers)

    return load


def served(instance):
    return sorted(stop for trip in edfa.solve(instance, generations=3).trips for stop in trip.stops)


@pytest.mark.parametrize(
    ("marks", "answers", "expected"),
    [
        (("high", ""), {}, "Far"),
        (("", "low"), {}, "Far"),
        (("3", ""), {}, "Far"),
        (("P2", ""), {}, "Far"),
        (("", "urgent"), {}, "Near"),
    ],
)
def test_a_blank_priority_is_normal_among_words_and_last_among_numbers(load, marks, answers, expected):
    stops = "id,x,y,demand,priority\n0,0,0,0,\nFar,0,8,5,{}\nNear,0,2,5,{}\n".format(*marks)
    assert served(load({"stops": stops, "vans": ONE_VAN}, **answers)) == [expected]


def test_a_blank_capacity_beside_another_is_asked_about(load):
    files = {"stops": "id,x,y,demand\n0,0,0,0\nP,0,8,5\n", "vans": ONE_VAN + "Trike,\nTruck,30\n"}
    with pytest.raises(edfa.InstanceError, match=r"blank for vehicle Trike.*blank_capacity='smallest'"):
        load(files)
    answers = ("smallest", "nothing", "unlimited")
    assert [load(files, blank_capacity=answer).vehicle(2).capacity for answer in answers] == [8, 0, math.inf]


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("Order status", ("confirmed", "CANCELED", "")),
        ("Cancelled?", ("no", "yes", "")),
        ("Cancelled on", ("", "2031-03-01", "")),
        ("active", ("1", "0", "1")),
        ("Remarks", ("ring twice", "void", "back door")),
        ("status,cancelled", ("open,N", "open,Y", "new,N")),
    ],
)
def test_a_cancelled_order_is_not_driven_to_and_is_named(load, titles, cells):
    instance = load("id,x,y,{}\n0,0,0\nP,0,3,{}\nQ,0,90,{}\nR,0,6,{}\n".format(titles, *cells))
    assert (instance.ids, "row 4 (Q)" in instance.warnings[0]) == (("0", "P", "R"), True)


def test_an_unknown_status_is_asked_about_once(load):
    text = "id,x,y,status\n0,0,0\nP,0,3,On hold\nQ,0,9,on hold\nR,0,6,B2B\n"
    with pytest.raises(edfa.InstanceError, match=r"statuses={'on hold': 'leave-out', 'b2b': 'plan'}$"):
        load(text)
    assert load(text, statuses={"On Hold": "leave-out", "B2B": "plan"}).ids == ("0", "R")


def test_a_bare_matrix_may_have_entries_for_the_rows_that_are_left_out(read):
    text = "id,status\n0,\nP,cancelled\nQ,open\n"
    for matrix in ("0 1 7\n1 0 3\n8 3 0\n", "0 7\n8 0\n"):
        assert read(text, matrix=matrix).travel_time.tolist() == [[0, 7], [8, 0]]


def test_a_vehicle_that_is_not_available_is_left_out(load):
    vans = "vehicle,capacity,available\nOld,8,no\nNew,8,yes\n"
    instance = load({"stops": "id,x,y,demand\n0,0,0,0\nP,0,8,5\n", "vans": vans})
    assert [vehicle.name for vehicle in instance.rules.vehicles] == ["New"]


def test_the_time_to_unload_counts(load):
    text = "id,x,y,opens,closes,Offloading (min)\n0,0,0,7:00,17:00,\nP,1,0,8:00,8:20,40\nQ,2,0,8:00,8:20,40\n"
    assert edfa.solve(load(text, speed=30), generations=3).best.vehicles == 2


def test_a_window_that_closes_before_it_opens_is_asked_about(load):
    text = "id,lat,lon,opens,closes\n0,48,11,6:00,19:00\nP,48.01,11,15:30,13:00\n"
    with pytest.raises(edfa.InstanceError, match=r"P is open from 15:30 until 13:00.*reversed_windows='swap'"):
        load(text, speed=30)
    swapped, overnight = (load(text, speed=30, reversed_windows=answer) for answer in ("swap", "overnight"))
    assert [(one.ready[1], one.due[1]) for one in (swapped, overnight)] == [(780, 930), (930, 2220)]


def test_an_unknown_word_for_a_window_is_asked_about_once(load):
    text = "id,lat,lon,slot\n0,48,11,6:00-19:00\nP,48.01,11,School run\nQ,48.02,11,school run\nR,48.03,11,AM\n"
    with pytest.raises(edfa.InstanceError) as error:
        load(text, speed=30)
    assert str(error.value).count("When is") == 1
    assert load(text, speed=30, slots={"School run": "8:00-8:45"}).due[1:].tolist() == [525, 525, 720]


def test_the_origins_of_a_matrix_from_pandas_are_asked_about(read):
    stops, matrix = "id,note\n0,a\nP,b\n", json.dumps({"0": {"0": 0, "P": 9}, "P": {"0": 2, "P": 0}})
    with pytest.raises(edfa.InstanceError, match="matrix_origins='inner'"):
        read(stops, matrix=matrix)
    assert [read(stops, matrix=matrix, matrix_origins=keys).travel_time[0, 1] for keys in ("inner", "outer")] == [2, 9]


@pytest.mark.parametrize(
    "text",
    [
        "load,kg,origin town,destination town\nL1,30,Ash,Elm\nL2,45,Elm,Oak\n",
        "ride,Pickup lat,Pickup lon,Drop lat,Drop lon\nR1,48.1,11,48.2,11\nR2,48.3,11,48.2,11\n",
        "id,trip,task,x,y\n1,T1,pickup,1,1\n2,T1,delivery,5,5\n3,T2,pickup,2,1\n4,T2,delivery,5,5\n",
        "id,order,task,x,y\n1,K,pickup,1,1\n2,K,delivery,5,5\n3,L,delivery,2,1\n4,M,delivery,3,5\n5,N,delivery,4,4\n",
        "id,task,x,y\n0,,0,0\nT1-P,pickup,1,1\nT1-D,delivery,5,5\n",
    ],
    ids=range(5),
)
def test_pairs_of_pickup_and_delivery_are_refused_by_name(load, text):
    with pytest.raises(edfa.InstanceError, match="pairs of pickup and delivery, which EDFA cannot plan yet"):
        load(text)


def test_a_delivery_and_a_collection_at_one_customer_are_no_pair(load):
    text = "id,customer,task,x,y,demand\n0,,,0,0,0\n1,Mill,pickup,1,1,2\n2,Mill,delivery,1,1,3\n"
    assert load(text, capacity=9).customers == 2


NIGHT = "id,lat,lon,demand,window\ndepot,48,11,0,{}\nP,48.01,11,4,23:00-23:45\nQ,48.02,11,4,2:30-3:30\n"


@pytest.mark.parametrize(
    ("depot", "vans", "shifts"),
    [
        ("21:00-7:00", "A,4,21:30,0:30\nB,4,0:30,6:00", [(21.5, 24.5), (24.5, 30)]),
        ("", "A,4,21:30,0:30\nB,4,0:30,6:00", [(21.5, 24.5), (24.5, 30)]),
        ("21:00-7:00", "A,8,,4:30", [(21, 28.5)]),
        ("0:00-24:00", "A,8,22:00,5:00", [(22, 29)]),
        ("0:00-23:59", "A,8,22:00,5:00", [(22, 29)]),
        ("from 21:00", "A,8,,", [(21, math.inf)]),
    ],
)
def test_windows_and_shifts_lie_on_one_clock_across_midnight(load, depot, vans, shifts):
    instance = load({"stops": NIGHT.format(depot), "vans": f"van,capacity,shift_start,shift_end\n{vans}\n"}, speed=30)
    assert [(one.shift_start / 60, one.shift_end / 60) for one in instance.rules.vehicles] == shifts
    assert (instance.due[2], served(instance)) == (27.5 * 60, ["P", "Q"])


@pytest.mark.parametrize("hours", ["", "0:00-24:00"])
def test_a_night_without_hours_or_shifts_asks_when_the_depot_is_open(load, hours):
    with pytest.raises(edfa.InstanceError, match="depot_hours='22:00-8:00'"):
        load(NIGHT.format(hours), speed=30, capacity=8)


def test_a_window_through_the_night_is_open_in_the_morning(load):
    instance = load("id,lat,lon,window\ndepot,48,11,4:00-12:00\nP,48.01,11,22:00-6:00\n", speed=30)
    assert (instance.ready[1], instance.due[1]) == (240, 360)


@pytest.mark.parametrize(
    ("window", "vans"),
    [
        ("5:00-6:00", "van,shift_start,shift_end\nA,9:00,13:00\nB,,\n"),
        ("", "van,shift_end\nA,7:00\n"),
        ("", "van,break\nA,30 min 4:00-5:00\n"),
    ],
)
def test_an_assumed_start_cancels_nothing_that_is_stated(load, window, vans):
    instance = load({"stops": f"id,lat,lon,window\ndepot,48,11,\nP,48.1,11,{window}\n", "vans": vans}, speed=30)
    assert served(instance) == ["P"]
    assert bool(instance.vehicle(1).rest) == ("break" in vans)


YARD = [["id", "lat", "lon", "kg", "Pallets"], ["depot", 48, 11, 0, 0], ["P", 48.1, 11, 700, 2], ["Q", 48.2, 11, 90, 3]]


@pytest.mark.parametrize("sheet", ["Lorries", "Vehicles"])
def test_vehicles_whose_capacities_are_headed_like_the_loads(load, sheet):
    lorries = [["ID", "WEIGHT(KG)", "Pallets", "FIXED COST(SEK)"], [1, 800, 4, 500], [2, 1500, 6, 900]]
    instance = load(workbook(Deliveries=YARD, **{sheet: lorries}), speed=30)
    assert [(one.capacities, one.fixed_cost) for one in instance.rules.vehicles] == [((800, 4), 500), ((1500, 6), 900)]


def test_any_sheet_can_have_any_role_and_any_column_any_field(load):
    stops = [[title.replace("Pallets", "Paletten") for title in YARD[0]], *YARD[1:]]
    data = workbook(Blad1=stops, Wagens=[["Naam", "Laadvermogen", "Plaatsen"], ["Daf", 800, 6]])
    chosen = {
        "columns": {"demand_2": "Paletten"},
        "fleet_columns": {"capacity": "Laadvermogen", "capacity_2": "Plaatsen"},
    }
    instance = load(data, speed=30, roles={"wagens": "vehicles"}, **chosen)
    assert (instance.vehicle(1).capacities, instance.rules.needs[2].other_demands) == ((800, 6), (3,))


SITES = "id,x,y\n0,0,0\n1,4,0\n2,0,3\n3,9,9\n"


def test_loads_on_another_sheet_are_joined_by_id(load):
    sites = [line.split(",") for line in SITES.split()]
    instance = load(
        workbook(Sites=sites, Loads=[["id", "demand", "service"], [3, 2, 5], [0, 0, 0], [1, 7, 5], [2, 4, 5]]),
        capacity=9,
    )
    assert dict(zip(instance.ids, zip(instance.demand, instance.coordinates[:, 0], strict=True), strict=True)) == {
        "0": (0, 0), "1": (7, 4), "2": (4, 0), "3": (2, 9),
    }  # fmt: skip


@pytest.mark.parametrize("order", [("orders", "customers"), ("customers", "orders")])
def test_orders_name_their_customers_and_a_customer_without_one_is_no_stop(load, order):
    files = {"customers": SITES, "orders": "id,customer_id,quantity\n1,2,5\n2,2,1\n3,1,4\n"}
    instance = load({name: files[name] for name in order}, capacity=9)
    assert (instance.demand.tolist(), instance.coordinates.tolist()) == ([0, 5, 1, 4], [[0, 0], [0, 3], [0, 3], [4, 0]])


def test_a_matrix_between_customers_serves_their_orders(load):
    matrix = "0,1,2,3\n4,0,5,6\n7,8,0,9\n1,1,1,0\n"
    files = {"orders": "order,customer,kg\nA,2,5\nB,2,1\nC,1,4\n", "customers": SITES, "distances": matrix}
    assert load(files, capacity=9).distance.tolist() == [[0, 2, 2, 1], [7, 0, 0, 8], [7, 0, 0, 8], [4, 5, 5, 0]]


def test_an_order_of_an_unknown_customer_is_named(load):
    with pytest.raises(edfa.InstanceError, match=r"Row 4 \(stop C\).*the file customers has no '8'"):
        load({"orders": "order,customer,kg\nA,2,5\nB,1,1\nC,8,4\n", "customers": SITES}, capacity=9)


def test_a_table_that_has_only_some_stops_adds_to_those(load):
    instance = load({"sites": SITES, "windows": "id,opens,closes\n2,10,20\n"})
    assert (instance.ids, instance.due.tolist()) == (("0", "1", "2", "3"), [math.inf, math.inf, 20, math.inf])


def test_the_command_line_takes_several_files_and_names_every_flag_at_once(tmp_path, capsys):
    files = {
        "orders.csv": "ref,lat,lon,Menge,Minutes,slot,status,price\n"
        "P,48.1,11,4,5,First,open,9\nQ,48.2,11,4,5,AM,parked,7\n",
        "day_depot.csv": "name,lat,lon\nYard,48,11\n",
        "trucks.csv": ONE_VAN + "Trike,\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    command = ["solve", *(str(tmp_path / name) for name in files), "--generations", "3", "--json"]
    assert main(command) == 2
    flags = shlex.split(capsys.readouterr().err.partition("likely answers: ")[2].partition("\n")[0])
    assert [flag for flag in flags if flag.startswith("--")] == [
        *("--columns", "--statuses", "--blank-capacity", "--slots", "--speed")
    ]
    assert main([*command, *flags]) == 0
    assert json.loads(capsys.readouterr().out)["vehicles"] == 1


def test_a_table_past_the_limit_is_refused_before_its_cells_are_read(load, monkeypatch):
    data = workbook(Stops=[["id", "x", "y"], *([number, 1, 1] for number in range(6300))])
    monkeypatch.delattr("edfa.io.parse.workbook.Workbook.read")
    with pytest.raises(edfa.InstanceError, match="6,301 rows, and the limit is 6,000"):
        load(data)


def test_a_vehicles_unknown_cost_is_asked_about(load):
    with pytest.raises(edfa.InstanceError, match=r"fleet_columns={'fixed_cost': 'day hire \(EUR\)'}"):
        load({"stops": SITES, "vans": "van,capacity,day hire (EUR),purchase price\nA,9,80,31000\n"})


def test_an_order_keeps_its_own_id_even_on_a_day_when_no_customer_repeats(load):
    instance = load({"orders": "customer id,order id,kg\n1,901,1\n2,902,1\n", "customers": SITES}, capacity=9)
    assert instance.ids[1:] == ("901", "902")


@pytest.mark.parametrize("title", ["client", "ship_to", "client_id"])
def test_an_orders_own_id_is_not_taken_for_its_customers(load, title):
    files = {"orders": f"id,{title},qty\n1,3,4\n2,3,5\n", "customers": SITES}
    with pytest.raises(edfa.InstanceError, match=f"keys={{'customers': '{title}'}}"):
        load(files, capacity=9)
    assert load(files, capacity=9, keys={"customers": title}).coordinates[1:].tolist() == [[9, 9], [9, 9]]


@pytest.mark.parametrize("vans", [{}, {"vans": "van,capacity,depot\nA,9,1\n"}])
def test_a_depot_and_a_customer_may_have_the_same_id(load, vans):
    instance = load({"stops": "id,x,y\n1,4,0\n2,0,3\n", "depot": "id,x,y\n1,9,9\n"} | vans)
    assert (instance.ids[1:], instance.coordinates[0].tolist()) == (("1", "2"), [9, 9])


@pytest.mark.parametrize(("shift", "flag"), [("11:00-01:00", "small_hours"), ("16:00-14:00", "reversed_windows")])
def test_a_shift_that_could_mean_two_things_is_asked_about(load, shift, flag):
    files = {"stops": SITES, "vans": f"van,shift\nA,{shift}\n"}
    with pytest.raises(edfa.InstanceError, match=flag):
        load(files, speed=30)
    van = load(files, speed=30, small_hours="night", reversed_windows="swap").vehicle(1)
    assert (van.shift_start / 60, van.shift_end / 60) == ((11, 25) if flag == "small_hours" else (14, 16))


@pytest.mark.parametrize(("cell", "rest"), [("30 min 1:00-2:00", (30, 780, 840)), ("12:30-1:00", (30, 750, 750))])
def test_a_break_on_a_clock_of_twelve_hours(load, cell, rest):
    assert load({"stops": SITES, "vans": f"van,shift,break\nA,9:00-5:00,{cell}\n"}, speed=30).vehicle(1).rest == rest


@pytest.mark.parametrize(
    ("title", "cell", "likely"),
    [
        ("Stage", "Cancelled by customer", "leave-out"),
        ("State", "On hold", "leave-out"),
        ("Delivered", "yes", "leave-out"),
        ("Status", "Not delivered", "plan"),
        ("Status", "Ready for delivery", "plan"),
    ],
)
def test_the_likely_meaning_of_a_status(load, title, cell, likely):
    with pytest.raises(edfa.InstanceError, match=f"'{cell.lower()}': '{likely}'"):
        load(f"id,x,y,{title}\n0,0,0,\nP,1,1,{cell}\nQ,2,2,\n")


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Loyalty card", ("inactive", "active")),
        ("State", ("OH", "NY")),
        ("Order total", ("12.50", "9.95")),
        ("Delivery date", ("2031-03-01 09:00", "2031-03-01 10:00")),
    ],
)
def test_a_column_that_plainly_does_not_matter_is_not_asked_about(load, title, cells):
    assert load("id,x,y,{}\n0,0,0,\nP,1,1,{}\nQ,2,2,{}\n".format(title, *cells)).customers == 2


def test_a_sheet_that_has_rows_for_the_stops_is_asked_about(load):
    data = workbook(Sites=[line.split(",") for line in SITES.split()], More=[["id", "status"], [2, "cancelled"]])
    with pytest.raises(edfa.InstanceError, match=r"roles={'More': 'details'}"):
        load(data)
    assert load(data, roles={"More": "details"}).ids == ("0", "1", "3")
