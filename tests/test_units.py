"""Units, orders and clocks are shown or asked, and never assumed."""

import logging
from pathlib import Path

import pytest

import edfa
from edfa.io.instance_json import instance_json
from edfa.io.write.route_sheets import route_sheets
from edfa.io.write.tables import schedule_csv


def day(opens, closes, service="5", depot=",", titles="opens,closes,service"):
    return f"id,lat,lon,{titles}\n0,48,11,{depot},\nP,48.01,11,{opens},{closes},{service}\n"


@pytest.mark.parametrize(
    ("text", "demands", "capacity"),
    [
        ("id,x,y,load (t),capacity (kg)\n0,0,0,0,2500\nP,1,0,1.4,\nQ,2,0,1.2,\n", [1.4, 1.2], 2.5),
        ("id,x,y,weight_kg,payload_tonnes\n0,0,0,0,1.1\nP,1,0,700,\nQ,2,0,400,\n", [700, 400], 1100),
        ("Capacity: 2 t\nid,x,y,weight\n0,0,0,0\nP,1,0,900 kg\nQ,2,0,1.5 t\n", [900, 1500], 2000),
        ("id,x,y,weight,volume,capacity_m3\n0,0,0,0,0,12\nP,1,0,300,7,\nQ,2,0,200,6,\n", [7, 6], 12),
        ("id,x,y,kg,capacity_l,capacity_kg\n0,0,0,0,9000,450\nP,1,0,300,,\nQ,2,0,200,,\n", [300, 200], 450),
    ],
    ids=range(5),
)
def test_demands_and_capacity_come_to_one_unit(read, text, demands, capacity):
    instance = read(text)
    assert (instance.demand[1:].tolist(), instance.capacity) == (demands, capacity)


def test_a_weight_is_not_held_against_a_volume(read):
    with pytest.raises(edfa.InstanceError, match=r"by weight, but the capacity in row 2 is by volume.*capacity="):
        read("id,x,y,weight,capacity_m3\n0,0,0,0,12\nP,1,0,3,\n")


@pytest.mark.parametrize(
    ("title", "cell", "answers"),
    [
        ("coords", "[11.5, 48.0]", {"coordinates": "lon-lat"}),
        ("lng_lat", "11.5 48.0", {}),
        ("gps", "POINT (11.5 48.0)", {}),
        ("lat/lon", "48.0, 11.5", {}),
        ("coords", "48.0, 11.5", {}),
    ],
)
def test_the_order_of_a_position_in_one_cell(read, title, cell, answers):
    instance = read(f'id,{title}\nP,"{cell}"\n', depot="48.1,11.5", speed=30, service=0, **answers)
    assert instance.coordinates.tolist() == [[11.5, 48.1], [11.5, 48]]
    assert instance.warnings == ()


def test_a_position_in_square_brackets_may_have_either_order(read):
    with pytest.raises(edfa.InstanceError, match=r"Which comes first.*coordinates='lon-lat'"):
        read('id,where\n0,"[11.5, 48.0]"\nP,"[11.6, 48.0]"\n', speed=30)


@pytest.mark.parametrize(
    ("opens", "closes", "answers"),
    [
        ("09.30", "11.15", {}),
        ("0930", "1115", {}),
        ("9.3", "11.15", {"time_unit": "hhmm"}),
        ("9.5", "11.25", {"time_unit": "hours"}),
    ],
)
def test_clock_times_without_a_colon(read, caplog, opens, closes, answers):
    with caplog.at_level(logging.INFO):
        instance = read(day(opens, closes), speed=30, service_unit="minutes", **answers)
    assert (instance.ready[1], instance.due[1], instance.warnings) == (570, 675, ())
    assert "Windows were read as" in caplog.text


@pytest.mark.parametrize(("opens", "closes"), [("9.30", "11.15"), ("930", "1100")])
def test_without_a_leading_zero_they_are_asked_about(read, opens, closes):
    with pytest.raises(edfa.InstanceError, match="time_unit='hhmm'"):
        read(day(opens, closes), speed=30)
    with pytest.raises(edfa.InstanceError, match="The header says hours"):
        read(day("9.30", "11.15", "0", titles="opens (h),closes (h),service"), speed=30)


def test_a_window_that_ends_at_one(read):
    for text in (day("10:30", "1:30"), day("10:30", "1:30", depot="8:00,17:00"), day("", "", depot="8:00,5:00")):
        with pytest.raises(edfa.InstanceError, match=r"in the afternoon, or at night\?.*small_hours='afternoon'"):
            read(text, speed=30)
    assert read(day("10:30", "1:30"), speed=30, small_hours="afternoon").due[1] == 13.5 * 60
    assert read(day("10:30", "1:30", depot="8:00,3:00"), speed=30, small_hours="night").due[1] == 25.5 * 60
    assert read(day("10:30", "1:30 am", depot="18:00,3:00"), speed=30).due[1] == 25.5 * 60
    later = day("9:00", "11:00") + "Q,48.02,11,2:00,4:00,5\n"
    mixed = later + "R,48.03,11,15:00,17:00,5\n"
    for text in (later, mixed):
        with pytest.raises(edfa.InstanceError, match=r"Q is open from 2:00 until 4:00. Is that 16:00 in the afternoon"):
            read(text, speed=30)
    assert read(mixed, speed=30, small_hours="afternoon").due[1:].tolist() == [660, 960, 1020]
    assert read(later, speed=30, small_hours="afternoon").ready[1:].tolist() == [540, 840]


def test_a_service_time_in_two_parts(read):
    with pytest.raises(edfa.InstanceError, match=r"'12:30' begin with minutes.*service_unit='minutes'"):
        read(day("9:00", "11:00", "12:30"), speed=30)
    for cell, unit, minutes in (("12:30", "minutes", 12.5), ("6:00", "hours", 360), ("0:15", "minutes", 15)):
        assert read(day("9:00", "11:00", cell), speed=30, service_unit=unit).service[1] == minutes
    assert read(day("9:00", "11:00", "1:30", titles="from,to,service (mm:ss)"), speed=30).service[1] == 1.5
    assert read(day("9:00", "11:00", "1:30"), speed=30).service[1] == 90


@pytest.mark.parametrize(
    ("opens", "closes", "unit"),
    [
        (1935826200, 1935831600, "seconds"),
        (1935826200000, 1935831600000, "seconds"),
        (47974.3958333333, 47974.4583333333, "days"),
    ],
)
def test_times_that_hold_a_date_are_times_of_that_day(read, opens, closes, unit):
    instance = read(instance_json(read(day(opens, closes, "0"), speed=30, time_unit=unit)))
    assert (instance.ready[1], instance.due[1], instance.units.date) == (570, 660, "2031-05-06")
    assert ",9:30,9:30,0.0,2031-05-06" in schedule_csv(edfa.solve(instance, "I1"))


def test_one_huge_closing_time_is_no_date(read):
    assert read(day(0, 2**31 - 1, "0"), speed=30, time_unit="seconds").units.date == ""


@pytest.mark.parametrize(
    "text",
    [
        "id,x,y\n0,0,0\n1,{},1\n",
        "id,x,y,window\n0,0,0,\n1,1,1,{}\n",
        "id,x,y,opens,service\n0,0,0,8:00,\n1,1,1,8:00,{}\n",
        "{}\n0 0 0 0 0 9 0\n1 1 1 1 0 9 {}\n2 1 1 1 0 9 0\n",
        "DIMENSION : {}\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n",
    ],
    ids=range(5),
)
@pytest.mark.parametrize("cell", ["7" * 100_000 + "x", "1" + " " * 100_000 + "x"], ids=["digits", "spaces"])
def test_a_huge_cell_is_refused_in_few_words(read, text, cell):
    """With a pattern that backtracks, this would not end."""
    with pytest.raises(edfa.InstanceError) as error:
        read(text.replace("{}", cell), speed=9)
    assert len(str(error.value)) < 1000


def test_the_limit_on_a_cell_is_stated_and_spares_remarks(read):
    with pytest.raises(edfa.InstanceError, match=r"Row 3.*has 1,001 characters, and the limit is 1,000"):
        read(f"id,x,y\n0,0,0\n1,{'7' * 1001},1\n")
    assert read(f"id,x,y,remark\n0,0,0,\n1,1,1,{'long ' * 5000}\n").customers == 1


def test_several_time_zones_become_one(read, said):
    instance = read(day("2031-05-06T10:00+01:00", "2031-05-06T12:00+01:00", depot="2031-05-06T08:00Z,"), speed=30)
    assert (instance.ready[1], "several time zones" in said()) == (540, True)


def test_windows_as_people_type_them(read):
    text = "id,x,y,slot\n0,0,0,\nP,1,0,before 10\nQ,2,0,after 2 pm\nR,3,0,9.30-11.00\n"
    with pytest.raises(edfa.InstanceError, match="time_unit='hhmm'"):
        read(text, speed=30)
    instance = read(text, speed=30, time_unit="hhmm")
    assert (instance.due[1], instance.ready[2], instance.ready[3]) == (600, 840, 570)


def test_a_closing_time_near_the_largest_number_is_no_limit(read):
    instance = read(day(0, "1e308", depot="0,1e308"), speed=30, time_unit="minutes")
    assert "from 0:00" in route_sheets(edfa.solve(instance, "I1"))


@pytest.mark.filterwarnings("error")
def test_an_infinite_coordinate_is_refused_without_noise(read):
    document = (Path(__file__).parent / "stored/6c4e9e6/harbour.json").read_text()
    with pytest.raises(edfa.InstanceError, match="not a number"):
        read(document.replace("[10.13,", "[1e999,"))
