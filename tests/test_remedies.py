"""An error says how to solve it where it is shown: a page names a control, Python an argument, and a shell a flag."""

import pickle
import re
import shlex

import pytest

import edfa
from edfa.cli import main
from edfa.io.instance_json import instance_json
from edfa.io.reader.options import LISTS, PAIRS, RULES
from edfa.model.errors import CellError, InputError
from edfa.planning.day import PlanError
from edfa.planning.late_orders import add_order
from edfa.planning.reading import plan_of, read
from edfa.planning.source import Attachment, Source
from edfa.ui.reading.forms import as_answer
from tests.days import day_of
from tests.instances import SOLOMON_TEXT, tiny
from tests.test_reading import CITY, CORDEAU, PLAIN, VRPLIB

OPTIONS = [*RULES, *PAIRS, *LISTS, "matrix", "distance_matrix", "fleet", "roads", "plan_columns", "skip_unservable"]
FLAG_OR_ARGUMENT = re.compile(
    rf"(?<![\w-])--[a-z]|edfa\.load|\b({'|'.join(OPTIONS)})=|\b({'|'.join(one for one in OPTIONS if '_' in one)})\b"
)

REPEATED_ID = PLAIN.replace("b,6", "a,6")
PAIRED = "id,x,y,pickup_x,pickup_y\n0,0,0,,\na,3,4,1,1\nb,6,8,2,2\n"
CYRILLIC = "id,x,y\n0,0,0\nЂѓЌќђ,3,4\n".encode("cp1251")
FILES = [
    *(PLAIN, CITY, VRPLIB, CORDEAU, SOLOMON_TEXT, REPEATED_ID, PAIRED, CYRILLIC, instance_json(tiny())),
    PLAIN.replace("demand", "Menge"),
    PLAIN.replace("x,y", "east,north"),
    "id;x;y;demand\n0;0;0;0\n1;1;1;1,250\n",
    "id,x,y,status,day,priority,traffic\n0,0,0,,,,\nP,0,3,On hold,Mon,1,2\nQ,0,9,open,Tue,2,3\n",
    "id,lat,lon,slot,service\ndepot,11,48,,\nP,48.1,11,First,12:30\nQ,48,11.1,11:00-1:00,5\nR,48,11,16:00-14:00,5\n",
    "id,address\n1,Main Street 1\n2,High Street 2\n",
    '{"code": "Ok", "durations": [[0, 1], [1, 0]]}',
    "Route #1: 1 2\n",
]
ANSWERS = [{}, {"max_late": 5}, {"time_unit": "hours", "depot_hours": "soon"}, {"encoding": "ascii"}, {"day": "Sun"}]
OTHER_FILES = {"plan": "who,where\nAnn,a\n", "matrix": "0,1\n1,0\n", "distance_matrix": "from,to,km\n0,a,1\n"}


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()


def damaged(content):
    """Yield the file as it is, and then with each of its first numbers spoilt in turn."""
    yield content
    for number in list(re.finditer(rb"\d+", content))[:15]:
        for wrong in (b"", b"-7", b"many"):
            yield content[: number.start()] + wrong + content[number.end() :]


def shown_on_a_page(source):
    """Yield all that a page says about a source, before and after the likely answers are given."""
    for _ in range(2):
        reading, answers = read(source), source.answers
        yield from (*reading.describe(), *reading.warnings, *(question.text for question in reading.questions))
        if reading.error:
            yield reading.error.for_page()
        if reading.instance and "plan" in source.files:
            with pytest.raises(InputError) as raised:
                plan_of(source, reading.instance)
            yield raised.value.for_page()
        for question in reading.questions:
            likely = {"capacity": 2000, "depot": "52.08,5.1"}.get(question.option, question.likely)
            answers = answers if likely is None else question.answered(answers, likely)
        source = source.answered(**answers)


def test_no_page_names_a_flag_or_an_argument():
    sources = []
    for content in map(as_bytes, FILES):
        whole = Source.of("stops", content)
        sources += [Source.of("stops", one) for one in damaged(content)]
        sources += [whole.answered(**answers) for answers in ANSWERS]
        sources += [whole.with_file(role, Attachment.of(role, text.encode())) for role, text in OTHER_FILES.items()]
    texts = {text for source in sources for text in shown_on_a_page(source)}
    assert [text for text in texts if FLAG_OR_ARGUMENT.search(text)] == []
    for part in ("is repeated", "pairs of pickup", "is not text in UTF-8", "is complete", "delay", "plan's columns"):
        assert any(part in text for text in texts), part


def test_a_refused_answer_is_called_by_its_label():
    with pytest.raises(InputError, match=r"^Cost of a minute late must be at least 0"):
        as_answer(RULES["late_cost"], "-1")


@pytest.mark.parametrize(
    ("content", "answers", "arguments", "flags", "control"),
    [
        (REPEATED_ID, {"capacity": 9}, "columns={'id': None}", "give --columns id=none", "in the tab Columns"),
        (PAIRED, {"ignore": ["pickup_y"]}, "ignore=['pickup_x']", "give --ignore pickup_x", "in the tab Columns"),
        (PLAIN, {"capacity": 9, "max_late": 5}, "late_cost=1", "give --late-cost 1", "in the tab Vehicles"),
        (CYRILLIC, {}, "encoding='cp1251'", "give --encoding cp1251", "Save it as UTF-8"),
        (instance_json(tiny()), {"time_unit": "hours"}, "time_unit=None", "leave out --time-unit", "max late"),
    ],
    ids=["ids", "pairs", "lateness", "encoding", "complete"],
)
def test_a_remedy_is_worded_for_each_place(content, answers, arguments, flags, control, tmp_path):
    (path := tmp_path / "stops").write_bytes(as_bytes(content))
    with pytest.raises(edfa.InstanceError) as raised:
        edfa.load(path, **answers)
    error = pickle.loads(pickle.dumps(raised.value))  # as it comes back from another process
    assert [note.partition(", give ")[2] for note in error.__notes__] == [f"{arguments} to edfa.load."]
    assert error.for_command_line().endswith(f", {flags}.")
    assert control in error.for_page()

    remedy = eval(f"dict({arguments})")
    remedy["ignore"] = [*answers.get("ignore", ()), *remedy.get("ignore", ())]
    assert edfa.load(path, **answers | remedy).customers


def test_the_likely_answers_can_be_pasted_into_python_and_into_a_shell(tmp_path, capsys):
    path = tmp_path / "stops.csv"
    path.write_text(
        "id,lat,lon,von,bis,status\ndepot,48,11,,,\nP,48.1,11,8:00,9:00,On hold\nQ,48,11.1,8:00,12:00,open\n"
    )
    with pytest.raises(edfa.InstanceError) as raised:
        edfa.load(path)
    assert "--" not in str(raised.value)
    arguments = re.search("likely answers: (.*)", str(raised.value))[1]
    assert edfa.load(path, **eval(f"dict({arguments})")).ids == ("depot", "Q")

    command = ["solve", str(path), "--algorithm", "I1"]
    assert main(command) == 2
    said = capsys.readouterr().err
    assert "edfa.load" not in said
    assert main([*command, *shlex.split(re.search("likely answers: (.*)", said)[1])]) == 0


def test_a_faulty_cell_is_a_fact(tmp_path):
    (stops := tmp_path / "stops.csv").write_text(PLAIN.replace("3,4,1", "3,4,"))
    (vans := tmp_path / "vans.csv").write_text("vehicle,capacity,count\nVan,9,-1\n")
    with pytest.raises(CellError) as raised:
        edfa.load(stops, capacity=9)
    error = raised.value
    assert (error.sheet, error.row, error.column, error.stop, error.cause) == (
        "",
        3,
        "demand",
        "a",
        "the cell is empty",
    )

    stops.write_text(PLAIN)
    with pytest.raises(CellError, match=r"^Row 2 \(Van\) of the file vans, column 'count': a count is") as raised:
        edfa.load(stops, vans)
    assert (raised.value.sheet, raised.value.stop) == ("the file vans", "Van")


def test_a_late_order_names_the_faulty_column_whatever_its_id_is():
    """The id looks like a part of the message."""
    with pytest.raises(PlanError) as raised:
        add_order(day_of(PLAIN, capacity=9), {0: "x), c", 3: "lots"}, "1, 2")
    assert str(raised.value) == "The order was not added. Column 'demand': 'lots' is not a number."
