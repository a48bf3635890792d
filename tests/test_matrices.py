"""Matrices as routers give them."""

import json

import pytest

import edfa

STOPS = "id,opens,closes,service\nYard,8:00,17:00,0\nP,9:00,12:00,5\nQ,9:00,12:00,5\n"
PLACED = "id,lat,lon,service\nP,48.02,11,5\ndepot,48,11,0\nQ,48.02,11.03,5\n"
MINUTES = [[0, 4, 7], [5, 0, 2], [8, 3, 0]]
SECONDS = [[60 * value for value in row] for row in MINUTES]
KM = [[0, 2, 3.5], [2.5, 0, 1], [4, 1.5, 0]]
METRES = [[1000 * value for value in row] for row in KM]
PAIRS = [[{"time": t, "distance": d} for t, d in zip(*rows, strict=True)] for rows in zip(SECONDS, KM, strict=True)]
ELEMENTS = [
    [{"duration": {"value": p["time"]}, "distance": {"value": p["distance"] * 1000}} for p in row] for row in PAIRS
]
LEGS = [
    (a, b, MINUTES[i][j], KM[i][j]) for i, a in enumerate(["Yard", "P", "Q"]) for j, b in enumerate(["Yard", "P", "Q"])
]


@pytest.mark.parametrize(
    "matrix",
    [
        json.dumps({"code": "Ok", "durations": SECONDS, "distances": METRES}),
        json.dumps({"durations": SECONDS, "distances": KM, "metadata": {"query": {"units": "km"}}}),
        json.dumps({"sources_to_targets": PAIRS, "units": "kilometers"}),
        json.dumps({"sources_to_targets": {"durations": SECONDS, "distances": KM}}),
        json.dumps({"times": SECONDS, "distances": METRES}),
        json.dumps({"rows": [{"elements": row} for row in ELEMENTS]}),
        "OriginID,DestinationID,Shape_Length,Total_Minutes,Total_Kilometers\n"
        + "".join(f"{a},{b},0.01,{minutes},{km}\n" for a, b, minutes, km in LEGS),
    ],
    ids=["OSRM", "openrouteservice", "Valhalla", "Valhalla, concise", "GraphHopper", "Google", "ArcGIS"],
)
def test_a_routers_times_and_distances(read, matrix):
    instance = read(STOPS, depot="Yard", matrix=matrix)
    assert (instance.travel_time.round(9).tolist(), instance.distance.round(9).tolist()) == (MINUTES, KM)
    assert (instance.units.distance, instance.warnings) == ("km", ())


def test_a_routers_seconds_are_minutes_even_without_a_clock_in_the_table(read):
    instance = read("id,demand\n0,0\nP,1\nQ,1\n", capacity=5, matrix=json.dumps({"durations": SECONDS}))
    assert edfa.solve(instance, generations=3).best.distance == pytest.approx(14)


def test_a_routers_positions_put_its_matrix_in_order(read):
    places = [{"location": point} for point in ([11, 48.0001], [11, 48.02], [11.03, 48.02])]
    instance = read(PLACED, matrix=json.dumps({"durations": SECONDS, "sources": places, "destinations": places}))
    assert instance.travel_time.round(9).tolist() == MINUTES


@pytest.mark.parametrize(
    "matrix",
    [
        ",0,1,2\n0,0.0,4.0,7.0\n1,5.0,0.0,2.0\n2,8.0,3.0,0.0\n",
        "0,1,2\n0,4,7\n5,0,2\n8,3,0\n",
        json.dumps(
            {"columns": ["Q", "P", "Yard"], "index": ["Yard", "P", "Q"], "data": [row[::-1] for row in MINUTES]}
        ),
        json.dumps(MINUTES),
        "Q,P,Yard,from\n7,4,0,Yard\n2,0,5,P\n0,3,8,Q\n",
        "Start,End,End,End\n,Yard,P,Q\nYard,0,4,7\nP,5,0,2\nQ,8,3,0\n",
        "to,p,q,Main depot\nMain depot,4,7,0\np,0,2,5\nq,3,0,8\n",
        "from,to,time\n" + "".join(f"{a},{b},{minutes}\n" for a, b, minutes, _ in LEGS).replace("Yard", "0"),
    ],
    ids=[
        "pandas",
        "pandas, no index",
        "pandas, split",
        "a list",
        "labels last",
        "two header rows",
        "another name",
        "another name, long",
    ],
)
def test_labels_that_are_not_quite_the_ids(read, matrix):
    assert read(STOPS, depot="Yard", matrix=matrix, matrix_unit="minutes").travel_time.tolist() == MINUTES


def test_an_id_written_with_a_point(read):
    legs = "from,to,minutes\n0,7,3\n7,0,4\n"
    assert read("id,opens\n0.0,8:00\n7.0,9:00\n", matrix=legs).travel_time.tolist() == [[0, 3], [4, 0]]


@pytest.mark.parametrize(
    "matrix",
    [
        "x,Yard,P,Q\nYard,0,,\nP,4,0,\nQ,7,2,0\n",
        ",Yard,P,Q\nYard,-,4,7\nP,,-,2\nQ,,,-\n",
        "0\n4 0\n7 2 0\n",
        ",P,Q\nYard,4,7\nP,,2\n",
        "0,4,7\n0,0,2\n0,0,0\n",
        "from,to,time\nYard,P,4\nQ,Yard,7\nP,Q,2\n",
    ],
)
def test_a_triangle_is_the_same_both_ways(read, matrix):
    assert read(STOPS, depot="Yard", matrix=matrix).travel_time.tolist() == [[0, 4, 7], [4, 0, 2], [7, 2, 0]]


def test_a_pair_with_no_road_is_driven_round_and_named(read, said):
    times, distances = ([[0, row[1], None], *rows] for row, *rows in (SECONDS, METRES))
    instance = read(STOPS, depot="Yard", matrix=json.dumps({"durations": times, "distances": distances}))
    assert (instance.travel_time[0, 2], instance.distance[0, 2]) == (6, 3)
    assert "from Yard to Q via P" in said()
    blank = "0,4,\n5,0,2\n8,3,0\n"
    with pytest.raises(edfa.InstanceError, match=r"no entry from Yard to Q.*missing_legs='no-road'"):
        read(STOPS, depot="Yard", matrix=blank)
    answered = [read(STOPS, depot="Yard", matrix=blank, missing_legs=answer) for answer in ("no-road", "way-back")]
    assert [one.travel_time[0, 2] for one in answered] == [6, 8]


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ("0,4,inf\n5,0,inf\n8,3,0\n", "no road that joins the depot and Q"),
        ('{"code": "TooBig", "message": "Too many table coordinates"}', "the router's error: Too many"),
        ('{"durations": [[0, 1], [1, 0]]}', "2 rows and 2 columns, but there are 3 stops"),
        (",Yard,P,Z\nYard,0,1,1\nP,1,0,1\nZ,1,1,0\n", "lacks the id Q"),
        ("0,4,7\n0,2\n0\n", "row 2: the row is too short"),
        ("0,400,700\n500,0,200\n800,300,0\n", "look like seconds"),
    ],
)
def test_a_matrix_that_does_not_fit_says_why(read, matrix, message):
    with pytest.raises(edfa.InstanceError, match=message):
        read(STOPS, depot="Yard", matrix=matrix)


def test_a_unit_that_nothing_confirms_is_minutes(read, said):
    square = "0,40,70\n50,0,20\n80,30,0\n"
    assert read(STOPS, depot="Yard", matrix=square).travel_time[0, 1] == 40
    assert "were read as minutes" in said()
    titled = read(STOPS, depot="Yard", matrix=f"Driving times in seconds\n{square}")
    assert (titled.travel_time[2, 1], titled.warnings) == (0.5, ())


def test_a_cell_may_repeat_the_unit_of_its_header_but_not_name_another(read):
    legs = "from,to,time (min),distance (km)\n" + "".join(f"{a},{b},{time} mins,{km} km\n" for a, b, time, km in LEGS)
    instance = read(STOPS, depot="Yard", matrix=legs)
    assert (instance.travel_time.round(9).tolist(), instance.distance.round(9).tolist()) == (MINUTES, KM)
    square = "minutes,Yard,P,Q\nYard,0,4 min,7 min\nP,5 min,0,2 min\nQ,8 min,3 min,0\n"
    assert read(STOPS, depot="Yard", matrix=square).travel_time.round(9).tolist() == MINUTES
    with pytest.raises(edfa.InstanceError, match="'2 h' is not a number"):
        read(STOPS, depot="Yard", matrix=square.replace("2 min", "2 h"))
