"""Another program's file means what it means there, or is called foreign."""

import pytest

import edfa
from edfa.io.reader import parse
from edfa.io.reader.options import Options

DEPOTS = "0 30\n90 20\n1 0 9 5 7 1 2 1 2\n2 40 9 5 12 1 2 1 2\n3 44 0 5 4 1 2 1 2\n4 0 0 0 0 0 0\n5 40 0 0 0 0 0\n"


@pytest.mark.parametrize("head", ["2 2 3 2\n", "2 3 2\n"])
def test_cordeaus_several_depots_each_have_their_own_vehicles(read, head):
    instance = read(head + DEPOTS)
    fleet = [(instance.ids[one.start], one.capacity, one.max_duration) for one in instance.rules.vehicles]
    assert fleet == [("4", 30, float("inf"))] * 2 + [("5", 20, 90)] * 2
    assert (instance.customers, instance.demand.sum(), instance.service[1], instance.warnings) == (3, 23, 5, ())
    assert edfa.solve(instance, successors=300).best.distance == pytest.approx(18 + 9 + 97**0.5 + 4)


def test_cordeaus_several_depots_with_windows(read):
    instance = read("6 1 1 2\n0 9\n0 9\n1 3 4 2 7 1 2 1 2 10 20\n2 0 0 0 0 0 0 0 99\n3 9 9 0 0 0 0 0 99\n")
    assert (instance.ready[1], instance.due.tolist()) == (10, [99, 20, 99])


@pytest.mark.parametrize(
    "text",
    [
        "TITLE: small\nN_HUBS: 1\nN_SHOPS: 2\n\nHUBS [name x y]:\nh 0 0\n\nSHOPS [name x y load]:\na 1 2 3\nb 4 5 6\n",
        "Id Type x y demand\nD d 0 0 0\nS f 5 5 0\nC c 9 9 3\n\nQ tank /70.0/\nC load /50.0/\nv speed /1.0/\n",
    ],
)
def test_a_file_in_no_known_format_is_called_that(read, text):
    with pytest.raises(edfa.InstanceError, match=r"EDFA cannot read this format\. It reads tables .* VRPLIB"):
        read(text)


def test_keywords_above_a_table_do_not_make_it_foreign(read):
    assert (
        read("NAME: Monday run\nMADE: by hand\nAREA: north side\nid x y\n0 0 0\n1 3 4\n2 6 8\n3 1 1\n").customers == 3
    )


def test_a_title_about_addresses_does_not_make_a_table_one_column(read):
    assert read("Customer addresses\nWeek 12\nid,x,y\n0,0,0\n1,3,4\n2,5,5\n").customers == 2


@pytest.mark.parametrize(("title", "quote"), [("", '"'), ("", ""), ("Round 7, Monday\n\n", '"')])
def test_a_list_of_addresses_is_one_column(title, quote):
    addresses = ["3 Elm Row, Westby, WB 12", "Old Mill, Eastby"]
    text = "\n".join([title + "Delivery address", *(quote + one + quote for one in addresses)])
    sheet = parse([("stops", text.encode())], Options())
    assert (sheet.header, [row.cells for row in sheet.rows]) == (["Delivery address"], [[one] for one in addresses])


def test_slots_in_words(read):
    rows = "".join(f"{slot},52.{k},5,{slot}\n" for k, slot in enumerate(["AM", "p.m.", "Any", "Before 11"], start=1))
    instance = read("id,lat,lon,slot\ndepot,52,5,6:00-18:00\n" + rows, speed=50)
    assert (instance.ready[1:].tolist(), instance.due[[1, 4]].tolist()) == ([360, 720, 360, 360], [720, 660])
    assert instance.due[2] == instance.due[3] == float("inf")
