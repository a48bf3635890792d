"""A user's own plan is checked whole, in their words and by their file's numbers."""

import pytest

import edfa
from edfa.cli import main
from edfa.io.instance_json import instance_json
from edfa.io.parse.plans import parse_plan

STOPS = "id,x,y,demand,capacity\nhome,0,0,0,10\nP,0,3,4,\nHeavy,0,4,25,\nQ,4,0,5,\nR,5,0,6,\n"
READING = ["--depot", "home", "--skip-unservable"]


@pytest.fixture
def check(tmp_path, capsys):
    (tmp_path / "stops.csv").write_text(STOPS)

    def run(plan, *flags, stops="stops.csv", reading=READING):
        (tmp_path / "plan").write_text(plan)
        status = main(["check", str(tmp_path / stops), str(tmp_path / "plan"), *reading, *flags])
        return status, "".join(capsys.readouterr())

    return run


def test_a_stop_that_no_vehicle_can_carry_still_overloads_the_van_that_does(check):
    status, said = check("van,stop\nAnn,P\nAnn,Heavy\nBo,Q\nCy,R\n")
    assert (status, "Ann carries 29" in said) == (1, True)
    status, said = check("van,stop\nAnn,P\nBo,Q\nCy,R\n")
    assert (status, "leaves out Heavy" in said) == (0, True)


@pytest.mark.parametrize("plan", ["Route #3: 3 4\nRoute #1: 1\n", "vehicle,stop\n3,Q\n3,R\n1,P\n"])
def test_a_violation_names_the_users_vehicle(check, plan, tmp_path, capsys):
    assert "Vehicle 3 carries 11" in check(plan)[1]
    start = ["--start-from", str(tmp_path / "plan"), "--algorithm", "I1"]
    assert main(["solve", str(tmp_path / "stops.csv"), *READING, *start]) == 0
    assert "such as: Vehicle 3 carries 11" in capsys.readouterr().err


def test_the_user_chooses_the_plans_columns(check):
    plan = "Fahrer;Folge;Kunde\nAnn;2;P\nANN;1;q\nBo;1;R\nTotal;4;\n"
    assert check(plan)[0] == 2
    unordered = check(plan.removesuffix("Total;4;\n"), "--plan-columns", "vehicle=Fahrer", "stop=Kunde")
    assert "order = Folge" in unordered[1]
    status, said = check(plan, "--plan-columns", "vehicle=Fahrer", "stop=kunde", "order=Folge")
    assert (status, "2 vehicles, distance 22.00" in said) == (0, True)


def test_numbers_follow_the_file_when_a_stop_is_left_out(check, tmp_path):
    instance = edfa.load(tmp_path / "stops.csv", depot="home", skip_unservable=True)
    (tmp_path / "saved.json").write_text(instance_json(instance))
    for one in (instance, edfa.load(tmp_path / "saved.json")):
        edfa.solve(one, generations=3).save(tmp_path / "found.sol")
        found = (tmp_path / "found.sol").read_text()
        assert sorted(word for line in found.splitlines()[:-1] for word in line.split()[2:]) == ["1", "3", "4"]
    assert check(found)[0] == check(found, stops="saved.json", reading=[])[0] == 0
    status, said = check(found + "Route #9: 2\n", stops="saved.json", reading=[])
    assert (status, "Stop number 2 is visited, but the instance leaves it out." in said) == (1, True)


def test_a_plan_may_call_its_stops_by_name(read):
    instance = read("id,name,x,y\n0,Yard,0,0\n1,Mill,1,1\n2,Inn,2,2\n3,Inn,3,3\n")
    assert parse_plan(b"van,stop\nA,Mill\nA,3\n", instance).routes == [[1, 3]]
    with pytest.raises(edfa.InstanceError, match="nor the name of exactly one stop"):
        parse_plan(b"van,stop\nA,Inn\n", instance)


ORDERS = "Order,Customer,x,y\n{}1,Mill,1,0\n{}2,Farm,2,0\n{}3,Inn,0,5\n"


@pytest.mark.parametrize("columns", [{}, {"stop": "name"}])
def test_yesterdays_workbook_is_a_plan_for_todays_orders_of_the_same_customers(read, tmp_path, columns):
    yesterday, today = (read(ORDERS.format(*[day] * 3), depot="0,0") for day in ("Mon-", "Tue-"))
    result = edfa.solve(yesterday, "I1")
    result.save(tmp_path / "plan.xlsx")
    assert parse_plan((tmp_path / "plan.xlsx").read_bytes(), today, columns).routes == result.best.routes


@pytest.mark.parametrize(
    "plan",
    [
        "Van,Order,Sequence\nA,1,2\nA,2,1\nB,3,1\n",
        "Van,Order,Customer,Sequence\nA,1,Mill,2\nA,2,Farm,1\nB,3,Inn,1\n",
        "Van,Order,Customer\nA,2,Mill\nA,1,Farm\nB,1,Inn\n",
        "Van,Customer,Order\nA,Farm,1\nA,Mill,2\nB,Inn,3\n",
        "vehicle,stop,name\nA,1,Farm\nA,3,Mill\nB,2,Inn\n",  # from a day on which the ids were other customers'
    ],
)
def test_a_plans_stops_are_found_by_the_right_column(read, plan):
    assert parse_plan(plan.encode(), read(ORDERS.format("", "", ""), depot="0,0")).routes == [[2, 1], [3]]


@pytest.mark.parametrize("table", ["van,stop,n\nAnn,Q,2\nAnn,P,1\n", "stop,van,n\nQ,Ann,2\nP,Ann,1\n"])
def test_a_remark_under_a_plan_is_no_visit_and_does_not_hide_their_order(read, table):
    plan = parse_plan(f"{table}\nPrinted on 14 March\n".encode(), read(STOPS, depot="home"))
    assert (plan.routes, plan.vehicles) == ([[1, 3]], ["Ann"])


@pytest.mark.parametrize("line", ["Cost\t12.5", "  Cost 12.5", "Cost:\xa012.5 "])
def test_a_sol_files_cost_may_have_any_spaces(read, line):
    assert parse_plan(f"Route #1: 1 3\n{line}\n".encode(), read(STOPS, depot="home")).stated_cost == 12.5
