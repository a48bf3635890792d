"""Workbooks as Excel keeps them."""

import datetime
import io
import math
import re
import zipfile

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS

import edfa

ANSWERS = {"capacity": 9, "speed": 40}
STOPS = [
    ["id", "lat", "lon", "demand", "opens", "closes", "service"],
    ["depot", 48, 11, 0, "7:00", "19:00", 0],
    ["P", 48.01, 11, 6, "9:00", "10:00", 5],
    ["Q", 48.02, 11, 6, "9:00", "12:00", 5],
]
TIMES = [[None, "depot", "P", "Q"], ["depot", 0, 3, 5], ["P", 3, 0, 2], ["Q", 5, 2, 0]]
DISTANCES = [[None, "depot", "P", "Q"], ["depot", 0, 1.5, 2.5], ["P", 1.5, 0, 1], ["Q", 2.5, 1, 0]]


def workbook(change=None, **sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in (sheets or {"Stops": STOPS}).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book.worksheets[0])
    book.save(file)
    return file.getvalue()


def with_values(data, *values):
    """As a program would have stored the results of the formulas."""
    source, file, stored = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO(), iter(values)
    with zipfile.ZipFile(file, "w") as target:
        for name in source.namelist():
            part = re.sub(rb"</f><v ?/>|</f><v></v>", lambda _: b"</f><v>%d</v>" % next(stored), source.read(name))
            target.writestr(name, part)
    return file.getvalue()


def setting(**cells):
    return lambda sheet: [sheet.__setitem__(address, value) for address, value in cells.items()]


def test_a_merged_cell_holds_for_each_of_its_rows(read, said):
    def merge(sheet):
        sheet.merge_cells("F3:F4")
        sheet.merge_cells("A4:A5")  # over a row with nothing else in it

    instance = read(workbook(merge), **ANSWERS)
    assert instance.due.tolist() == [1140, 600, 600]
    assert "merged cell is used for each of its rows: F3:F4." in said()


def test_a_hidden_row_is_asked_about(read):
    data = workbook(lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))
    with pytest.raises(edfa.InstanceError, match=r"row 3 \(P\).*hidden_rows='leave-out'"):
        read(data, **ANSWERS)
    without = read(data, **ANSWERS, hidden_rows="leave-out")
    assert (without.ids, without.warnings) == (("depot", "Q"), ("Left out as hidden: row 3 (P).",))
    assert read(data, **ANSWERS, hidden_rows="plan").customers == 2


def test_an_error_is_named_by_its_cell_unless_its_column_is_not_used(read):
    with pytest.raises(edfa.InstanceError, match="cell F4 holds the error #N/A"):
        read(workbook(setting(F4="#N/A")), **ANSWERS)
    with pytest.raises(edfa.InstanceError, match=r"Row 3.*the error #REF!"):
        read("id,x,y,closes\n0,0,0,\n1,1,1,#REF!\n")
    assert read(workbook(setting(H1="phone", H3="#N/A", H4="=A4")), **ANSWERS).customers == 2


def test_formulas_that_were_never_calculated(read):
    formulas = workbook(setting(D3="=2*3", D4="=3*2"))
    for data in (formulas, with_values(formulas, 0, 0)):
        with pytest.raises(edfa.InstanceError, match="cell D3 has a formula but no value"):
            read(data, **ANSWERS)
    assert read(with_values(formulas, 0, 6), **ANSWERS).demand.tolist() == [0, 0, 6]


@pytest.mark.parametrize("mac", [False, True])
def test_a_night_shift_in_either_calendar(read, mac):
    def night(sheet):
        if mac:
            sheet.parent.epoch = CALENDAR_MAC_1904
        for row, hours in enumerate([(20, 29), (21, 24), (26, 27)], start=2):
            for column, hour in zip("EF", hours, strict=True):
                sheet[f"{column}{row}"] = hour / 24
                sheet[f"{column}{row}"].number_format = "h:mm"

    instance = read(workbook(night), **ANSWERS)
    assert ((instance.ready / 60).tolist(), (instance.due / 60).tolist()) == ([20, 21, 26], [29, 24, 27])


def test_a_matrix_sheet_is_not_the_stops_but_their_travel_times(read):
    stops = [row[:4] for row in STOPS]
    instance = read(workbook(Minutes=[*TIMES, *[[f"x{n}", 9, 9, 9] for n in range(9)]], Shops=stops), capacity=9)
    assert (instance.ids, instance.travel_time[0].tolist()) == (("depot", "P", "Q"), [0, 3, 5])


def test_a_matrixs_workbook_gives_times_and_distances_by_the_sheets_names(read):
    instance = read(workbook(), capacity=9, matrix=workbook(Distance_km=DISTANCES, Durations=TIMES))
    assert (instance.travel_time[0, 2], instance.distance[0, 2], instance.units.distance) == (5, 2.5, "km")


def test_the_depot_and_the_fleet_come_from_their_sheets(read):
    vans = [["van", "payload (t)", "count", "shift end"], ["small", 0.007, 2, "15:00"], ["spare", 0.007, 1, None]]
    depot = [["name", "latitude", "longitude", "opens", "closes"], ["Yard", 48.5, 11.25, datetime.time(6), "17:30"]]
    orders = [["id", "lat", "lon", "weight kg", "service"], ["P", 48.4, 11, 6, 5], ["Q", 48.3, 11, 6, 5]]
    instance = read(workbook(Vans=vans, Warehouse=depot, Orders=orders), speed=40)
    assert (instance.capacity, instance.max_vehicles, instance.coordinates[0].tolist()) == (7, 3, [11.25, 48.5])
    assert (instance.ready[0], instance.due[0]) == (360, 1050)
    assert [(one.name, one.shift_end) for one in instance.rules.vehicles[1:]] == [("small 2", 900), ("spare", math.inf)]
    assert instance.warnings == ()
    assert read(workbook(Vans=[["van", "capacity", "available"], ["A", 9, "yes"]], Stops=STOPS), speed=9).capacity == 9
    vans[2][1] = 0.009
    assert read(workbook(Vans=vans, Warehouse=depot, Orders=orders), speed=40).vehicle(3).capacity == 9


def test_another_sheet_of_stops_is_asked_about_and_one_of_text_is_not(read):
    data = workbook(Help=[["Fill in a row for each shop"]], Monday=STOPS, Friday=STOPS[:3])
    with pytest.raises(edfa.InstanceError, match=r"answers: sheet='Monday'$"):
        read(data, **ANSWERS)
    assert read(data, **ANSWERS, sheet="Friday").customers == 1


def with_shared_texts(data, prefix="", encoding="utf-8"):
    """As Excel stores texts: in one list, to which the cells refer by number."""
    source, file, texts = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO(), []

    def refer(cell):
        texts.append(f"<{prefix}si><{prefix}t>{cell[1].decode()}</{prefix}t></{prefix}si>")
        return b't="s"><v>%d</v>' % (len(texts) - 1)

    entry = f'<Override PartName="/xl/texts.xml" ContentType="{SHARED_STRINGS}"/></Types>'.encode()
    with zipfile.ZipFile(file, "w") as target:
        for name in source.namelist():
            part = re.sub(rb't="inlineStr"><is><t>(.*?)</t></is>', refer, source.read(name))
            target.writestr(name, part.replace(b"</Types>", entry))
        namespace = f'{"xmlns:x" if prefix else "xmlns"}="{SHEET_MAIN_NS}"'
        assert texts
        target.writestr("xl/texts.xml", f"<{prefix}sst {namespace}>{''.join(texts)}</{prefix}sst>".encode(encoding))
    return file.getvalue()


@pytest.mark.parametrize(("prefix", "encoding"), [("", "utf-8"), ("x:", "utf-8"), ("", "utf-16")])
def test_each_of_many_shared_texts_reaches_its_cell(read, prefix, encoding):
    rows = [[f"S{number}", f"Café {number}", number, 1] for number in range(600)]
    data = with_shared_texts(workbook(Stops=[["id", "name", "x", "y"], *rows]), prefix, encoding)
    instance = read(data, depot="S0")
    assert list(zip(instance.ids, instance.names, strict=True)) == [(row[0], row[1]) for row in rows]


def test_a_workbook_past_the_limit_is_refused_before_its_later_texts_are_parsed(read):
    """The last text is not valid XML, so parsing it would give another error."""
    rows = [[f"S{number}", 1, 1] for number in range(6300)]
    source, file = (
        zipfile.ZipFile(io.BytesIO(with_shared_texts(workbook(Stops=[["id", "x", "y"], *rows])))),
        io.BytesIO(),
    )
    with zipfile.ZipFile(file, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"S6299", b"&&"))
    with pytest.raises(edfa.InstanceError, match="6,301 rows, and the limit"):
        read(file.getvalue())
